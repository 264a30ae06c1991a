using System.CommandLine;
using System.Text.Json.Nodes;
using Nrho.Contracts;
using Nrho.Ground.Cli.Packages;
using Nrho.Ground.Products.Surveys;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;

namespace Nrho.Ground.Cli.Planning;

internal sealed class SurveyCommand : ToolCommand
{
    private const string Page = "report.html", Table = "survey.csv", Facts = "survey.json", Picture = "survey.svg";
    private const int MostThreads = 1024;

    private readonly ScenarioOptions _scenario = new();

    private readonly Option<string[]> _vary = new("--vary")
    {
        Description = "Give a numeric or epoch key COUNT evenly spaced values, both ends included. Once or twice.",
        HelpName = "KEY=FROM..TO/COUNT",
        Required = true,
    };

    private readonly Option<int?> _threads = new("--threads")
    {
        Description = "How many cells are planned at once. [default: one for each core]",
        HelpName = "T",
    };

    private readonly Option<string> _out =
        new("--out") { Description = $"Write {Page}, {Table}, {Facts} and {Picture} here.", HelpName = "DIR" };

    public SurveyCommand()
        : base(
            "survey",
            "Plan a scenario over a range of one or two keys, to choose the window.",
            "nrho-ground survey approach.toml --vary window.after_perilune_s=0..567000/25 --out survey",
            "nrho-ground survey approach.toml --vary window.start=2028-03-01T00:00:00Z..2028-03-08T00:00:00Z/8 "
            + "--vary leg.far.duration_s=10800..43200/7")
    {
        _scenario.AddTo(this);
        Array.ForEach<Option>([_vary, _threads, _out], Add);
    }

    public override ExitCode Run(Invocation invocation)
    {
        (ScenarioCall call, string? folder) = (_scenario.Of(invocation), invocation.Get(_out));
        int threads = invocation.Get(_threads) ?? Math.Min(Environment.ProcessorCount, MostThreads);
        if (threads is < 1 or > MostThreads)
        {
            throw new InputException($"--threads {threads}: write a whole number from 1 to {MostThreads}.");
        }

        var survey = new Survey(call.Source, call.Overrides, invocation.Get(_vary)!);
        if (folder is not null)
        {
            call.Prepare(folder, survey.Scenario, [Page, Table, Facts, Picture]);
        }

        foreach (string warning in survey.Warnings)
        {
            invocation.Log.Warning("{Warning}", warning);
        }

        SurveyCell[] cells = [];
        using var interruption = new Interruption();
        ProgressDisplay.Run(
            invocation, "cells", 0, survey.Count, show => cells = survey.Run(threads, show, interruption.Token));
        if (cells.All(cell => cell.Outcome == CellOutcome.Refused))
        {
            throw new InputException($"No cell could be planned. The first: {cells[0].Reason}");
        }

        var result = new SurveyResult(call, survey, cells);
        if (cells.FirstOrDefault(cell => cell.Outcome == CellOutcome.Failed) is { } failed)
        {
            invocation.Log.Warning("At {Values}, planning ended in {Fault}", result.Values(failed), failed.Reason);
        }

        JsonObject json = result.ToJson();
        Summary summary = result.ToSummary();
        if (folder is not null)
        {
            result.WriteCsv(Path.Combine(folder, Table));
            WholeFile.WriteText(Path.Combine(folder, Facts), Json.Format(json));
            var page = new SurveyPage(result);
            WholeFile.WriteText(Path.Combine(folder, Picture), page.ToSvg());
            WholeFile.WriteText(Path.Combine(folder, Page), page.ToHtml());
            summary.Line().Line($"Wrote {Page}, {Table}, {Facts} and {Picture} in {folder}.");
        }

        invocation.Print(json, summary.Next(result.PlanLine()));
        return result.Count(CellOutcome.NotPlanned) > 0 ? ExitCode.Interrupted
            : result.Count(CellOutcome.Feasible) > 0 ? ExitCode.Done
            : ExitCode.CheckFailed;
    }
}
