using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Contracts.Time;
using Nrho.Ground.Products.Building;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;

namespace Nrho.Ground.Cli.Packages;

internal sealed class InspectCommand : ToolCommand
{
    private readonly Argument<string> _package = new("PKG") { Description = "The package." };

    private readonly Option<bool> _matrices =
        new("--matrices") { Description = "Print the blocks of each step and of the drifts as JSON." };

    private readonly Option<string> _stack =
        new("--stack") { Description = "Print the dense F, G_dv, G_xi and G_delta of step K as JSON.", HelpName = "K" };

    private readonly Option<bool> _scenario =
        new("--scenario") { Description = "Print the resolved scenario. With the same --stacks, it builds PKG again." };

    private readonly Option<bool> _oem =
        new("--oem") { Description = "Print the target's trajectory as a CCSDS OEM, if the package has a date." };

    private readonly OemVersionOption _oemVersion = new();

    public InspectCommand()
        : base(
            "inspect",
            "Say what a package holds.",
            "nrho-ground inspect approach.uplink",
            "nrho-ground inspect approach.uplink --stack 0 > stack0.json")
    {
        Add(_package);
        Add(_matrices);
        Add(_stack);
        Add(_scenario);
        Add(_oem);
        Add(_oemVersion);
    }

    public override ExitCode Run(Invocation invocation)
    {
        bool[] views =
        [
            invocation.Get(_matrices),
            invocation.Get(_stack) is not null,
            invocation.Get(_scenario),
            invocation.Get(_oem),
        ];
        if (views.Count(asked => asked) > 1)
        {
            throw new InputException("Each of these options prints a document of its own. Give one at a time.");
        }

        _oemVersion.DemandUse(invocation, invocation.Get(_oem), "--oem");
        string path = invocation.Get(_package);
        ValidatedPackage package = PackageReader.ReadFile(path);
        if (invocation.Get(_matrices))
        {
            MatrixJson.WriteFactors(invocation.Output, package.Content.Flight);
        }
        else if (invocation.Get(_stack) is { } step)
        {
            MatrixJson.WriteStacks(invocation.Output, package.Stacks.At(StepOf(step, package.Content.Flight)));
        }
        else if (invocation.Get(_oem))
        {
            PrintOem(invocation, path, package.Content);
        }
        else if (invocation.Get(_scenario) && !invocation.WantsJson)
        {
            PrintScenario(invocation, package);
        }
        else
        {
            Describe(invocation, path, package);
        }

        return ExitCode.Done;
    }

    private static int StepOf(string text, FlightSection flight) =>
        flight.HasLegs ? throw new InputException($"--stack {text}: a flight in legs has no stacks. Use --matrices.")
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int step) && step <= flight.Steps
            ? step
        : throw new InputException(
            $"--stack {text}: the package has no such step. Choose one from 0 to {flight.Steps}.");

    // The form of the stacks is an option of the build and no key, so the scenario alone does not tell it.
    private static void PrintScenario(Invocation invocation, ValidatedPackage package)
    {
        invocation.Output.Write(package.Content.Provenance.Scenario);
        if (!package.Content.Flight.HasLegs && package.Form == StackForm.Factored)
        {
            invocation.Log.Warning("To get the same digest, build this scenario with --stacks factored.");
        }
    }

    private void PrintOem(Invocation invocation, string path, UplinkPackage package)
    {
        using var oem = new StringWriter();
        Epoch start = package.Simulation.Start ?? throw new InputException(
            $"--oem: {path} has no date, and an OEM needs one. Build it with model = \"ephemeris\".");
        TargetOem.Write(oem, package, start, _oemVersion.Of(invocation));
        invocation.Output.Write(
            invocation.WantsJson ? new JsonObject { ["oem"] = oem.ToString() }.ToJsonString() + "\n" : oem.ToString());
    }

    private static void Describe(Invocation invocation, string path, ValidatedPackage package)
    {
        Summary summary = new Summary().Line($"{path} is a valid uplink package.");
        PackageOverview.AddIdentity(summary, package);
        PackageOverview.AddSettings(summary, package.Content);
        PackageOverview.AddFile(summary, package);
        invocation.Print(
            PackageOverview.ToJson(path, package), summary.Next($"nrho-onboard replay {Terminal.Quote(path)}"));
    }
}
