using Nrho.Onboard.Cli.Pictures;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Plots.Legs;
using Nrho.Tooling.Presentation;
using Nrho.Tooling.Reports;

namespace Nrho.Onboard.Cli.Campaigns;

/// <summary>The page that takes a campaign to a review.</summary>
internal sealed class CampaignReport(CampaignResult result)
{
    private readonly Report _report = new($"Campaign of {result.Manifest.Package.Name}", CampaignSummary.Scope(result));
    private readonly CampaignPlots _plots = new(result);

    private FlightFacts Facts => result.Manifest.Facts;

    public static string ToHtml(CampaignResult result) => new CampaignReport(result).Write();

    private string Write()
    {
        Open();
        _report.Section("Overview");
        if (result.Entrants.Count > 1)
        {
            _report.Figures("The first runs, with the same errors for every controller.", _plots.Overview());
        }

        _report.Figures("The share of all runs that stay at or below each value.", _plots.Distributions());
        foreach (Entrant entrant in result.Entrants)
        {
            Action<Entrant> add = Facts.HasLegs ? AddLegs : AddWindow;
            add(entrant);
            AddWorstRuns(entrant);
        }

        List<string[]> steps = CampaignSummary.Steps(result);
        return _report.Section("Controller steps").Table(steps[0], steps.Skip(1)).Section("Record").Facts(
            ("package", result.Manifest.Package.ToString()),
            ("SHA-256", result.Manifest.Package.Sha256),
            ("interval", "Clopper-Pearson, two-sided"),
            ("made by", $"nrho-onboard {ToolHost.Version}"),
            ("to repeat", result.Manifest.Command + result.GateOptions)).ToHtml();
    }

    private void Open()
    {
        foreach (Verdict verdict in CampaignVerdicts.Of(result))
        {
            verdict.AddTo(_report);
        }

        List<string[]> table = CampaignSummary.SideBySide(result);
        _report.Description(Facts.Description.Select(fact => (fact.Label, fact.Text))).Table(table[0], table.Skip(1));
    }

    private void AddWindow(Entrant entrant)
    {
        ExampleFlights examples = entrant.Statistics.Examples;
        PathPlots bundle = _plots.Bundle(entrant);
        Trace[] traces = bundle.Traces(..);
        _report.Section(entrant.Name)
            .Figures(PathsNote(entrant) + bundle.Overview.AxesNote, bundle.Overview.Whole("Paths", traces))
            .Figures(
                "The same paths near the target.",
                bundle.Overview.NearTarget("Near the target", traces, entrant.Statistics.MissM.Percentiles[90]));
        if (entrant.Statistics.Format1Runs == 0)
        {
            _report.Figures(bundle.ClosingNote, bundle.Closing());
        }

        _report.Gallery(
            $"{Shown(examples.Scattered)} The marker tells whether the whole flight succeeded.",
            [.. _plots.DeltaVAgainstBias(entrant), .. _plots.Arrivals(entrant)]);
    }

    private void AddLegs(Entrant entrant)
    {
        ControllerStatistics of = entrant.Statistics;
        PathPlots bundle = _plots.Bundle(entrant);
        var sections =
            new LegSections(Facts, bundle, $"{Shown(of.Examples.Drawn)} Each one's nearest free drift is drawn.");
        sections.AddOverviewTo(_report, PathsNote(entrant));
        _report.Figures(bundle.ClosingNote, bundle.Closing())
            .Section("Rules")
            .Table(
                ["leg", "rule", "runs that broke it", "least margin", "worst run"],
                from leg in of.Legs
                from rule in leg.Rules
                select new[]
                {
                    leg.Leg.Name, rule.Rule.Demand(), $"{rule.BrokenRuns:N0}", rule.Rule.InUnit(rule.LeastMargin),
                    $"{rule.WorstRun}",
                },
                hasSecondName: true);
        LegSections.AddMarginsNote(_report, Facts);
        if (Facts.Legs.Count > 1)
        {
            AddCost(of);
        }

        if (Facts.Contact is { } port)
        {
            _report.Section("Contact").Figures(
                Shown(of.Examples.Scattered) +
                (of.ContactRuns < of.Runs ? $" In all, {of.Runs - of.ContactRuns:N0} never touched." : ""),
                ContactPlots.Of(Facts, port, [.. of.Examples.Scattered.Select(flight => flight.Metrics)]));
        }

        sections.AddTo(_report);
        _report.Section("Worst runs");
    }

    private void AddCost(ControllerStatistics of)
    {
        string[] header = ["leg", "Δv, m/s: mean (p99, max)", "propellant, kg: mean (p99, max)"];
        _report.Section("Cost")
            .Figures(
                "Over all runs. A leg pays for the impulse at its first node.",
                BudgetPlots.Of(Facts, of.Legs.Select(leg => leg.DeltaVMps), of.Legs.Select(leg => leg.PropellantKg)))
            .Table(
                of.PropellantKg is null ? header[..^1] : header,
                of.Legs.Select(leg => Row(leg.Leg.Name, leg.DeltaVMps, leg.PropellantKg))
                    .Append(Row("whole flight", of.DeltaVMps, of.PropellantKg)));

        static IEnumerable<string> Row(string name, params Distribution?[] costs) =>
            costs.Select(cost => CampaignSummary.Spread(cost)).OfType<string>().Prepend(name);
    }

    private void AddWorstRuns(Entrant entrant)
    {
        ExampleFlights examples = entrant.Statistics.Examples;
        List<(string Reason, FlightResult Flight)> worst =
            [.. examples.FirstFailures.Select(flight => ("failure", flight)), ("Δv", examples.MostDeltaV)];
        List<(string Name, Func<FlightMetrics, double> Value)> figures = [("Δv, m/s", of => of.DeltaVMps)];

        // With legs, the table of rules names the worst run of each.
        if (!Facts.HasLegs)
        {
            worst.AddRange(examples.Tightest.Select(flight => ("margin", flight)));
            worst.AddRange(("miss", examples.GreatestMiss), ("speed", examples.Fastest));
            figures.AddRange(
                ("margin, m", of => of.LeastMarginM),
                ("miss, m", of => of.MissM),
                ("speed, mm/s", of => 1e3 * of.SpeedMps));
        }

        _report.Table(
            ["picked for", "broken", "run", .. figures.Select(figure => figure.Name), "to fly it again"],
            worst.GroupBy(entry => entry.Flight, entry => entry.Reason).Select(string[] (same) =>
            [
                string.Join(", ", same),
                string.Join(", ", same.Key.Metrics.Broken.DefaultIfEmpty("–")),
                $"{same.Key.Run}",
                .. figures.Select(figure => Readable.Number(figure.Value(same.Key.Metrics))),
                result.Manifest.ReplayCommand(entrant.Kind, same.Key.Run),
            ]),
            endsInText: true,
            hasSecondName: true);
    }

    private string PathsNote(Entrant entrant) => Shown(entrant.Statistics.Examples.Drawn) +
        (entrant.Statistics.Success.Fraction < 1 ? " A cross marks where a rule was broken by most. " : " ");

    // A reader must not take the share of crosses for the rate of failure, if some were picked for being so.
    private string Shown(IReadOnlyList<FlightResult> flights)
    {
        int first = flights.TakeWhile((flight, i) => flight.Run == result.Manifest.ShardRuns.First + i).Count();
        return first == result.Runs ? "Every run."
            : first == flights.Count ? $"The first {first:N0} runs."
            : $"The first {first:N0} runs, and {flights.Count - first:N0} more that failed.";
    }
}
