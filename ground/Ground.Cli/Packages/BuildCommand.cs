using System.CommandLine;
using System.Text.Json.Nodes;
using Nrho.Contracts;
using Nrho.Contracts.Packaging;
using Nrho.Ground.Cli.Integrity;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Review;
using Nrho.Ground.Products.Scenarios;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;

namespace Nrho.Ground.Cli.Packages;

internal sealed class BuildCommand : ToolCommand
{
    private readonly ScenarioOptions _scenario = new();

    private readonly Option<string> _output =
        new("--output", "-o") { Description = "The package to write.", HelpName = "PKG", Required = true };

    private readonly Option<string> _stacks = new("--stacks")
    {
        Description = "Carry the stacks of every step of a single window, or only the one-step blocks.",
        HelpName = "full|factored",
        DefaultValueFactory = _ => "full",
    };

    private readonly Option<string> _sign =
        new("--sign") { Description = "Sign with this private ECDSA P-256 key in PEM.", HelpName = "KEY" };

    public BuildCommand()
        : base(
            "build",
            "Make an uplink package from a scenario.",
            "nrho-ground build approach.toml -o approach.uplink",
            "nrho-ground build approach.toml -o backup.uplink --set window.after_perilune_s=7200 --set sequence=2")
    {
        _scenario.AddTo(this);
        Add(_output);
        Add(_stacks);
        Add(_sign);
    }

    public override ExitCode Run(Invocation invocation)
    {
        (string source, IReadOnlyList<string> overrides) = _scenario.Of(invocation);
        string output = invocation.Get(_output)!;
        string? keyPath = invocation.Get(_sign);
        StackForm form = FormOf(invocation.Get(_stacks)!);
        using SigningKey? key = keyPath is null ? null : SigningKey.ReadFile(keyPath);
        Scenario scenario = Scenario.Load(source, overrides);
        string folder = Path.GetDirectoryName(source) ?? "";
        KeepInputs(output, [source, keyPath, .. scenario.Files]);

        invocation.Log.Debug("Building from the resolved scenario:\n{Scenario}", scenario.ToToml());
        BuildResult built = PackageBuilder.Build(scenario);

        // Only now are the files known that a meta-kernel lists.
        KeepInputs(output, built.Package.Provenance.Sources.Select(file => Path.Combine(folder, file.Path)));
        foreach (string warning in Warnings(built))
        {
            invocation.Log.Warning("{Warning}", warning);
        }

        byte[] bytes = PackageWriter.Write(built.Package, form);
        invocation.Log.Debug("Passing {Bytes} bytes through the onboard validator", bytes.Length);
        ValidatedPackage package = PackageBuilder.Validate(scenario, key?.Sign(bytes) ?? bytes);
        WholeFile.Write(output, stream => stream.Write(package.Bytes.Span));
        LeaveNote(invocation, output, SourceNote.TextFor(output, source, built.Package.Provenance.Sources));
        Report(invocation, output, package, built, keyPath);
        return ExitCode.Done;
    }

    private static IEnumerable<string> Warnings(BuildResult built) => built.Warnings.Concat(built.Plan.Value.Warnings);

    private static StackForm FormOf(string word) => word.ToLowerInvariant() switch
    {
        "full" => StackForm.Full,
        "factored" => StackForm.Factored,
        _ => throw new InputException($"--stacks {word}: there is no such form. Write full or factored."),
    };

    private static void KeepInputs(string output, IEnumerable<string?> inputs)
    {
        if (inputs.Any(input => input is not null && WholeFile.WouldReplace(output, input)))
        {
            throw new InputException($"-o {output}: the build reads this file. Give the package another name.");
        }
    }

    private static void LeaveNote(Invocation invocation, string output, string? note)
    {
        if (note is null)
        {
            return;
        }

        try
        {
            WholeFile.WriteText(SourceNote.PathFor(output), note);
        }
        catch (InputException failure)
        {
            invocation.Log.Warning("{Failure} Without it, verify --deep needs --sources.", failure.Message);
        }
    }

    private static void Report(
        Invocation invocation, string output, ValidatedPackage package, BuildResult built, string? keyPath)
    {
        JsonObject json = PackageOverview.ToJson(output, package);
        Summary summary = new Summary().Line($"Built {output}, and the onboard validator accepts it.");
        PackageOverview.AddIdentity(summary, package);
        var target = new JsonObject();
        foreach (BuildFact fact in built.Facts)
        {
            target[fact.Name] = Json.Number(fact.Value);
            summary.Row(fact.Label, fact.Text);
        }

        json["target"] = target;
        json["plan"] = Describe(built.Plan.Value, summary);
        json["warnings"] = Json.Array(Warnings(built), warning => warning);
        PackageOverview.AddFile(summary, package);
        invocation.Print(json, summary.Next(VerifyCommand.LineFor(output, keyPath)));
    }

    private static JsonObject Describe(PlanReport plan, Summary summary)
    {
        string guarded = plan.DeltaVMps is double mps ? $"Δv {mps:F3} m/s with margins" : "no plan with margins";
        string least = plan.LeastDeltaVMps is double leastMps ? $"{leastMps:F3} m/s" : "no plan";
        summary.Row("plan", $"{guarded}, and {least} without errors");
        return new()
        {
            ["feasible"] = plan.IsFeasible,
            ["delta_v_mps"] = plan.DeltaVMps,
            ["least_delta_v_mps"] = plan.LeastDeltaVMps,
        };
    }
}
