using Nrho.Contracts.Model;
using Nrho.Onboard.Cli.Pictures;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Cli.Settings;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Plots;
using Nrho.Tooling.Plots.Legs;
using Nrho.Tooling.Reports;

namespace Nrho.Onboard.Cli.Replays;

/// <summary>The page that tells the story of one flight.</summary>
internal static class ReplayReport
{
    public static string ToHtml(Replay replay)
    {
        var report = new Report(
            $"Replay of {replay.Label.Name}",
            $"{replay.Kind.Name()}{replay.Solver.InWords()}, seed {replay.Seed}, run {replay.Run}");
        foreach (Verdict verdict in ReplayVerdicts.Of(replay))
        {
            verdict.AddTo(report);
        }

        report.KeyFigures(ReplaySummary.KeyFigures(replay))
            .Description(replay.Facts.Description.Select(fact => (fact.Label, fact.Text)));
        var history = new HistoryPlots(replay);
        var paths = new PathPlots(
            replay.Facts, [new(new(Mark.Line, Colour.Blue, "path"), replay.Paths(), replay.Flight.Metrics)]);
        Action<Report, Replay, HistoryPlots, PathPlots> addPath = replay.Facts.HasLegs ? AddLegs : AddWindow;
        addPath(report, replay, history, paths);
        AddThrusters(report, replay.Package.Flight, history);
        AddController(report, replay, history);

        List<string[]> burns = ReplaySummary.BurnTable(replay, replay.Burns);
        return report.Section("Burns").Table(burns[0], burns.Skip(1)).Section("Record").Facts(
            ("package", replay.Label.ToString()),
            ("SHA-256", replay.Label.Sha256),
            ("made by", $"nrho-onboard {ToolHost.Version}"),
            ("to repeat", replay.Command)).ToHtml();
    }

    private static void AddWindow(Report report, Replay replay, HistoryPlots history, PathPlots paths)
    {
        Trace[] traces =
        [
            new(
                new(Mark.Dots, Colour.Blue) { Weight = 0.7 },
                [.. replay.Steps.Select(node => replay.Flight.States[node * Replay.Tenths].PositionM)]),
            .. paths.Traces(..),
        ];
        LegPlots plots = paths.Overview;
        report.Section("Path")
            .Figures("The true motion. Dots mark the nodes.", plots.InSpace("Path", traces), history.Range())
            .Figures(plots.AxesNote, plots.Whole("Path", traces))
            .Figures(
                "The same planes near the target.", plots.NearTarget("Arrival", traces, replay.Flight.Metrics.MissM))
            .Figures(paths.ClosingNote, paths.Closing())
            .Section("Corridor margin")
            .Figures(
                "The distance to the nearest face of the corridor, at every tenth of a step. Below zero is outside.",
                history.Margin(),
                history.MarginWhereLeast());
    }

    private static void AddLegs(Report report, Replay replay, HistoryPlots history, PathPlots paths)
    {
        (FlightFacts facts, FlightMetrics metrics) = (replay.Facts, replay.Flight.Metrics);
        var sections =
            new LegSections(facts, paths, "The fan is the free drift from each node, were thrust lost there.");
        sections.AddOverviewTo(report.Section("Overview"), "");
        report.Figures(paths.ClosingNote, history.Range(), paths.Closing())
            .Section("Rules")
            .Table(
                ["leg", "rule", "least margin", "result"],
                from leg in facts.Legs.Zip(metrics.Legs)
                from rule in leg.Second.Rules
                select new[]
                {
                    leg.First.Name, rule.Rule.Demand(), rule.Rule.InUnit(rule.LeastMargin),
                    rule.Kept ? "kept" : $"{Outcome.Bad.Sign()} broken",
                },
                hasSecondName: true);
        LegSections.AddMarginsNote(report, facts);
        if (facts.Legs.Count > 1)
        {
            AddCost(report, replay);
        }

        if (facts.Contact is { } port && metrics.Contact is { } contact)
        {
            report.Section("Contact").Figures(
                $"The chaser touched at t = {contact.TimeS:0.0} s, {RuleWords.Touching(contact)}.",
                ContactPlots.Of(facts, port, [metrics]));
        }

        sections.AddTo(report);
    }

    private static void AddCost(Report report, Replay replay)
    {
        ValueList<LegMetrics> legs = replay.Flight.Metrics.Legs;
        string[][] costs = [.. ReplaySummary.LegTable(replay).Select(row => row[..^1])];
        report.Section("Cost")
            .Figures(
                "A leg pays for the impulse at its first node.",
                BudgetPlots.Of(
                    replay.Facts,
                    legs.Select(leg => Distribution.Of([leg.DeltaVMps])),
                    legs.Select(leg => leg.PropellantKg is { } kg ? Distribution.Of([kg]) : null)))
            .Table(costs[0], costs.Skip(1));
    }

    private static void AddThrusters(Report report, FlightSection flight, HistoryPlots history)
    {
        const string Caption = "In the flight's frame. What is applied differs from the command by the thrusters' " +
            "errors. A dashed line is the bound, where it is in view.";
        report.Section("Thrusters");
        if (flight.Impulsive is not null)
        {
            report.Figures(Caption, [.. Enumerable.Range(0, 3).Select(history.Impulses)]);
        }

        if (flight.Electric is { } electric)
        {
            report.Figures(Caption, [.. Enumerable.Range(0, 3).Select(axis => history.Thrust(electric, axis))]);
        }
    }

    private static void AddController(Report report, Replay replay, HistoryPlots history)
    {
        report.Section("Estimator");
        if (replay.Channels.Count == 0)
        {
            report.Paragraph($"The {replay.Kind.Name()} controller estimates nothing.");
        }

        report.Gallery("After each measurement. A band is one standard deviation to either side.", history.Estimates());
        report.Section("Controller steps").KeyFigures(ReplaySummary.StepFigures(replay)).Figures(
            "A step's time covers the estimator, the margins and the solver, on the machine that made this report.",
            history.StepTimes(),
            history.Iterations());
        string[][] notices =
        [
            .. from step in replay.Steps
               from notice in StepNotices.InWords(replay.Flight.Steps[step].Command)
               group step by notice into same
               select new[] { same.Key, string.Join(", ", same) },
        ];
        if (notices.Length > 0)
        {
            report.Table(["The controller reported", "at steps"], notices, endsInText: true);
        }
    }
}
