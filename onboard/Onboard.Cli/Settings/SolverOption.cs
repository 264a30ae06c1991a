using System.CommandLine;
using Nrho.Contracts;
using Nrho.Contracts.Packaging;
using Nrho.Onboard.Dense;
using Nrho.Onboard.Flight;
using Nrho.Tooling.Hosting;

namespace Nrho.Onboard.Cli.Settings;

/// <summary>--solver, for every command that flies.</summary>
internal sealed class SolverOption : Option<SolverKind>
{
    // The dense program's time grows with the cube of the steps or faster, and its memory with their square.
    private const int ManySteps = 100;

    public SolverOption()
        : base("--solver")
    {
        Description = "How nominal and robust solve: staged is the flight code, and stacks is the paper's dense " +
            "program, formed from the package's F and G. It gives the same commands, slowly. [default: staged]";
        HelpName = "staged|stacks";
        CustomParser = result =>
        {
            string name = result.Tokens[0].Value;
            SolverKind[] named =
            [
                .. Enum.GetValues<SolverKind>()
                    .Where(solver => name.Equals(solver.Name(), StringComparison.OrdinalIgnoreCase)),
            ];
            if (named.Length == 0)
            {
                result.AddError($"--solver: '{name}' is not a solver. Use staged or stacks.");
            }

            return named.FirstOrDefault();
        };
    }

    /// <summary>Refuses a call that cannot use the stacks, and says what is unusual about one that can.</summary>
    public static void DemandStacks(
        Invocation invocation, string option, ValidatedPackage package, params IEnumerable<ControllerKind> kinds)
    {
        if (package.Content.Flight.HasLegs)
        {
            throw new InputException(
                $"{option}: this package has legs, and only a single window has stacks. Leave the option out.");
        }

        if (kinds.Contains(ControllerKind.Guarded))
        {
            throw new InputException(
                $"{option}: guarded, the default, reads no stacks: they are for the paper's controllers. " +
                "Use --controller robust or --controller nominal.");
        }

        if (package.Form == StackForm.Factored)
        {
            invocation.Log.Warning(
                "This package is factored, so the stacks are rebuilt from its factors. " +
                "To fly uplinked stacks, build it with --stacks full.");
        }

        if (package.Content.Flight.Steps > ManySteps)
        {
            invocation.Log.Warning(
                "With {Steps} steps, each dense program can take many seconds.", package.Content.Flight.Steps);
        }
    }

    /// <exception cref="InputException">One of the controllers cannot fly this package with that solver.</exception>
    public SolverKind Of(Invocation invocation, ValidatedPackage package, params IEnumerable<ControllerKind> kinds)
    {
        SolverKind solver = invocation.Get(this);
        if (solver == SolverKind.Stacks)
        {
            DemandStacks(invocation, "--solver stacks", package, kinds);
        }

        return solver;
    }
}
