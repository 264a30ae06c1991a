using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Cli.Settings;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Output;
using static Nrho.Tooling.Presentation.Readable;

namespace Nrho.Onboard.Cli.Campaigns;

/// <summary>A campaign's result, for the terminal.</summary>
internal static class CampaignSummary
{
    public static Summary ToText(CampaignResult result, CampaignFolder? folder)
    {
        Summary summary = new Summary().Line($"{result.Manifest.Package.Name}: {Scope(result)}.");
        foreach (Verdict verdict in CampaignVerdicts.Of(result))
        {
            verdict.AddTo(summary);
        }

        foreach (string[] row in SideBySide(result).Concat(Steps(result).Skip(1)))
        {
            summary.Row(row);
        }

        if (folder is not null && result.IsComplete)
        {
            summary.Line().Line($"Report: {folder[ResultFormats.ReportFile]}");
        }

        return summary.Next(NextCommand(result, folder));
    }

    /// <summary>Such as "1,000 runs with seed 7".</summary>
    public static string Scope(CampaignResult result) =>
        (result.IsComplete ? "" : "the first ") +
        $"{Count(result.Runs, "run")}{result.Manifest.Solver.InWords()} with seed {result.Manifest.Seed}" +
        (result.Manifest.Shard == Shard.Whole ? "" : $", in shard {result.Manifest.Shard}");

    /// <summary>A header and a row for each figure that the flight has, with a column for each controller.</summary>
    public static List<string[]> SideBySide(CampaignResult result)
    {
        FlightFacts facts = result.Manifest.Facts;
        bool docks = facts.Contact is not null;
        return Table(
            result,
            ("success", of => Share(of.Success)),
            ("95% interval", of => Interval(of.Success)),
            ("corridor kept; at the nodes", of =>
                facts.HasCorridor ? $"{Share(of.Kept)}; {of.KeptAtNodes.Count:N0}" : null),
            ("least corridor margin, m", of =>
                of.Examples.Tightest is [var run, ..] ? Number(run.Metrics.LeastMarginM) : null),
            ("least drift margin, m", of => of.DriftMarginM is { } margin ? Number(margin.Min) : null),
            ("Δv, m/s: mean (p99, max)", of => Spread(of.DeltaVMps)),
            ("propellant, kg: mean (p99, max)", of => Spread(of.PropellantKg)),
            ("miss, m: mean (p99, max)", of => facts.HasLegs ? null : Spread(of.MissM)),
            ("speed before the last impulse, mm/s", of => docks ? null : Spread(of.SpeedBeforeImpulseMps, 1e3)),
            ("speed after it, mm/s", of => docks ? null : Spread(of.SpeedMps, 1e3)),
            ("closest approach, m: least to most", of => docks ? null : Span(of.ClosestM)),
            ("speed there, mm/s: mean (p99, max)", of => docks ? null : Spread(of.ClosestSpeedMps, 1e3)),
            ("runs that touched the port", of => docks ? $"{of.ContactRuns:N0}" : null),
            ("closing speed, mm/s: least to most", of => Span(of.Contacts?.ClosingMps, 1e3)),
            ("lateral speed, mm/s: mean (p99, max)", of => Spread(of.Contacts?.LateralMps, 1e3)),
            ("offset, mm: mean (p99, max)", of => Spread(of.Contacts?.OffsetM, 1e3)))
            .Append(Promised("runs that lost the promise", of => $"{of.RunsWith(Alerts.PromiseLost):N0}"))
            .Append(Promised(
                "warned beforehand; left without warning",
                of => $"{of.RunsWith(Forewarning.Given):N0}; {of.RunsWith(Forewarning.NotGiven):N0}"))
            .ToList();

        string[] Promised(string label, Func<ControllerStatistics, string> value) =>
            [label, .. result.Entrants.Select(one => one.MakesPromise ? value(one.Statistics) : "no promise")];
    }

    /// <summary>The same for the controllers' steps.</summary>
    public static List<string[]> Steps(CampaignResult result) => Table(
        result,
        ("relaxed; fallback steps", of => $"{of.RelaxedSteps:N0}; {of.FallbackSteps:N0}"),
        ("step, µs: mean (p99, max)", of => Spread(of.StepUs)));

    public static string? Spread(Distribution? of, double scale = 1) =>
        of is null ? null : $"{Number(scale * of.Mean)} ({Number(scale * of.P99)}, {Number(scale * of.Max)})";

    private static List<string[]> Table(
        CampaignResult result, params (string Label, Func<ControllerStatistics, string?> Value)[] rows) =>
    [
        ["", .. result.Entrants.Select(entrant => entrant.Name)],
        .. from row in rows
           let cells = result.Entrants.Select(entrant => row.Value(entrant.Statistics)).ToArray()
           where cells.Any(cell => cell is not null)
           select cells.Select(cell => cell ?? "–").Prepend(row.Label).ToArray(),
    ];

    private static string NextCommand(CampaignResult result, CampaignFolder? folder)
    {
        if (!result.IsComplete)
        {
            return result.CommandToFly(result.Manifest.Shard, folder?.Root ?? FreeFolder.Numbered("campaign"));
        }

        if (folder is not null && result.Manifest.Shard.Count is > 1 and <= NextShard.MostShards)
        {
            return NextShard.Command(result, folder);
        }

        Entrant entrant = result.Failing.FirstOrDefault() ?? result.Entrants[^1];
        ExampleFlights examples = entrant.Statistics.Examples;
        IEnumerable<FlightResult> tightest = result.Manifest.Facts.HasLegs ? [] : examples.Tightest;
        int worst = examples.FirstFailures.Concat(tightest).Append(examples.MostDeltaV).First().Run;
        return $"{result.Manifest.ReplayCommand(entrant.Kind, worst)} --out {FreeFolder.Numbered("worst")}";
    }

    private static string Share(Proportion share) => $"{share.Count:N0} ({Percent(share.Fraction)})";

    private static string Interval(Proportion share)
    {
        (double low, double high) = share.Interval();
        return $"{Percent(low)} to {Percent(high)}";
    }

    private static string? Span(Distribution? of, double scale = 1) =>
        of is null ? null : $"{Number(scale * of.Min)} to {Number(scale * of.Max)}";
}
