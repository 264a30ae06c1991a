using System.Text.Json.Nodes;
using Nrho.Contracts.Packaging;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Dense;
using Nrho.Tooling.Output;
using Nrho.Tooling.Reports;
using static Nrho.Tooling.Presentation.Readable;

namespace Nrho.Onboard.Cli.Replays;

/// <summary>What --cross-check found, on stacks that the package carried or that were rebuilt.</summary>
internal sealed record CrossCheckResult(CrossCheck Check, StackForm Form, double TerminalWeight)
{
    // Rounding grows with this weight. From 10¹¹, one last bit of a row can move the optimum by the tolerance.
    private const double StiffWeight = 1e10;

    public Verdict Verdict => new(Check.Fails ? Outcome.Bad : Outcome.Good, "Cross-check: " + Check.Greatest switch
    {
        null => "no step was feasible, so nothing was compared. Try another start or run.",
        { Mps: double.NaN } worst => $"{Both} cannot be compared at step {worst.Node}: a command is not a number.",
        var worst when Check.Fails =>
            $"{Both} differ by {worst.Mps:0.0e0} m/s at step {worst.Node}, above {CrossCheck.ToleranceMps:0e0}." +
            (TerminalWeight >= StiffWeight ? StiffNote : ""),
        var worst => $"{Both} agree to {worst.Mps:0.0e0} m/s on {Count(Check.FeasibleSteps, "feasible step")}.",
    });

    private string StiffNote => $" A likely cause is the terminal_weight of {TerminalWeight:0.##e0}, which makes the " +
        "paper's program so ill-conditioned that rounding moves its optimum.";

    private string Both => $"the {Origin} stacks and the staged solver";

    private string Origin => Form == StackForm.Full ? "uplinked" : "rebuilt";

    /// <summary>Solves each step of a replay again, with the solver that did not fly it.</summary>
    public static CrossCheckResult Of(Replay replay, ValidatedPackage package) => new(
        new PaperSolvers(replay.Package.Flight, package.Stacks).Check(
            replay.Kind,
            replay.Solver == SolverKind.Stacks ? SolverKind.Staged : SolverKind.Stacks,
            [.. replay.Flight.Steps.Select(step => (step.Measurement, step.Command))]),
        package.Form,
        replay.Package.Flight.Tuning.TerminalWeight);

    public JsonObject ToJson() => new()
    {
        ["agree"] = Check.Greatest is null ? null : !Check.Fails,
        ["stacks"] = Origin,
        ["feasible_steps"] = Check.FeasibleSteps,
        ["greatest_difference_mps"] = Json.Number(Check.Greatest?.Mps ?? double.NaN),
        ["at_step"] = Check.Greatest?.Node,
        ["tolerance_mps"] = CrossCheck.ToleranceMps,
        ["greatest_relaxed_difference_mps"] = Json.Number(Check.GreatestRelaxed?.Mps ?? double.NaN),
    };
}
