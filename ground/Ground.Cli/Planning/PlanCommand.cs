using System.CommandLine;
using System.Text.Json.Nodes;
using Nrho.Ground.Cli.Packages;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Planning;
using Nrho.Ground.Products.Planning.Export;
using Nrho.Ground.Products.Scenarios;
using Nrho.Settings;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;
using Nrho.Tooling.Presentation;

namespace Nrho.Ground.Cli.Planning;

internal sealed class PlanCommand : ToolCommand
{
    private readonly ScenarioOptions _scenario = new();
    private readonly OemVersionOption _oemVersion = new();

    private readonly Option<string> _out = new("--out")
    {
        Description = "Write report.html, plan.json, burns.csv and path.csv here, and on a date plan.oem and plan.opm.",
        HelpName = "DIR",
    };

    public PlanCommand()
        : base(
            "plan",
            "Tell whether a scenario can be flown, on which burns, and how tightly.",
            "nrho-ground plan approach.toml --out plan",
            "nrho-ground plan approach.toml --set leg.far.duration_s=14400 --json")
    {
        _scenario.AddTo(this);
        Add(_out);
        Add(_oemVersion);
    }

    public override ExitCode Run(Invocation invocation)
    {
        (ScenarioCall call, string? folder) = (_scenario.Of(invocation), invocation.Get(_out));
        Scenario scenario = Scenario.Load(call.Source, call.Overrides);
        bool writesMessages = folder is not null && scenario.IsDated;
        _oemVersion.DemandUse(invocation, writesMessages, "--out and a scenario on a date");
        if (folder is not null)
        {
            call.Prepare(folder, scenario, PlanFiles.Names);
        }

        PlanResult result = Plan(call, scenario, writesMessages);
        foreach (string warning in result.Warnings)
        {
            invocation.Log.Warning("{Warning}", warning);
        }

        JsonObject json = PlanJson.Of(result);
        Summary summary = PlanSummary.Of(result);
        if (folder is not null)
        {
            IEnumerable<string> written = PlanFiles.Write(folder, result, json, _oemVersion.Of(invocation));
            summary.Line().Line($"Wrote {Readable.And(written)} in {folder}.");
        }

        if (result.Report.Refusal is { } refusal)
        {
            invocation.Log.Error("{Refusal}", refusal);
            invocation.Print(json, summary.Next(SurveyOfLongerFlights(call, scenario, result.Report)));
            return ExitCode.CheckFailed;
        }

        invocation.Print(json, summary.Next(call.BuildLine(call.Stem)));
        return ExitCode.Done;
    }

    private static PlanResult Plan(ScenarioCall call, Scenario scenario, bool writesMessages)
    {
        BuildResult built = PackageBuilder.Study(scenario);
        PlanReport report = built.Plan.Value;
        PlanStudy? study = report.IsFeasible ? new(built.Package, report.Search) : null;
        string?[] own =
            study is null ? [] : [.. study.Warnings(), writesMessages ? OpmWriter.Warning(study.Flown) : null];
        return new(call, built.Package, report, study)
        {
            Warnings =
            [
                .. built.Warnings,
                .. report.Warnings.Where(warning => warning != report.Refusal),
                .. own.OfType<string>().Select(warning => $"{call.Source}: {warning}"),
            ],
        };
    }

    private static string SurveyOfLongerFlights(ScenarioCall call, Scenario scenario, PlanReport report)
    {
        ScenarioKey<double> key = scenario.Legs
            .FirstOrDefault(leg => scenario.Get(leg.Name) == report.Search.Obstacle!.Leg)?.Duration ?? Keys.Duration;
        string range = Terminal.Quote($"{key.Name}={scenario.Get(key)}..{4 * scenario.Get(key)}/7");
        string[] others = [.. call.Overrides.Where(text => Assignment.Parse(text)?.Key != key.Name)];
        return $"{(call with { Overrides = others }).Line("survey")} --vary {range}";
    }
}
