using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Cli.Settings;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Output;
using static Nrho.Tooling.Presentation.Readable;

namespace Nrho.Onboard.Cli.Replays;

/// <summary>A replay's result, for the terminal.</summary>
internal static class ReplaySummary
{
    // The smallest terminal has 24 lines, and the command and the next prompt take one each.
    private const int MostLines = 22;

    public static Summary ToText(Replay replay, string? folder)
    {
        Summary summary = new Summary().Line(
            $"{replay.Label.Name}, seed {replay.Seed}, run {replay.Run}, " +
            $"flown by {replay.Kind.Name()}{replay.Solver.InWords()}.");
        foreach (Verdict verdict in ReplayVerdicts.Of(replay))
        {
            verdict.AddTo(summary);
        }

        foreach ((string label, string value) in KeyFigures(replay).Concat(StepFigures(replay)))
        {
            summary.Row(label, value);
        }

        if (folder is not null)
        {
            summary.Row("report", Path.Combine(folder, ResultFormats.ReportFile));
        }

        // A gap, a heading and a header come before a table's rows, and a gap and the next command after them.
        AddTable(summary, replay, MostLines - summary.LineCount - 5);

        // With the staged solver, whichever flew this: a thousand runs from the stacks would take far longer.
        return summary.Next(
            $"{replay.Label.Command("campaign")} --runs 1000 --controller {replay.Kind.Name()} " +
            $"--seed {replay.Seed}{Overrides.AsOptions(replay.Overrides.Assignments)} " +
            $"--out {FreeFolder.Numbered("campaign")}");
    }

    /// <summary>Those that this kind of flight has.</summary>
    public static IEnumerable<(string Label, string Value)> KeyFigures(Replay replay)
    {
        FlightMetrics metrics = replay.Flight.Metrics;
        (ClosestApproach closest, bool docks) = (metrics.Closest!.Value, replay.Facts.Contact is not null);
        (string Label, string? Value)[] all =
        [
            ("Δv", $"{Number(metrics.DeltaVMps)} m/s"),
            ("propellant", metrics.PropellantKg is { } kg ? $"{Number(kg)} kg" : null),
            ("miss", replay.Facts.HasLegs ? null : Length(metrics.MissM)),
            ("speed before, after the last impulse",
                docks ? null : $"{Speed(metrics.SpeedBeforeImpulseMps!.Value)}, {Speed(metrics.SpeedMps)}"),
            ("closest approach",
                metrics.Contact is null ? $"{Length(closest.RangeM)} at {Speed(closest.SpeedMps)}" : null),
            ("contact", metrics.Contact is { } at ? $"{Speed(at.ClosingMps)}, {Length(at.OffsetM)} off" : null),
            ("least corridor margin", replay.Facts.HasCorridor ? Length(metrics.LeastMarginM) : null),
            ("least drift margin", replay.Facts.HasDrifts ? Length(metrics.LeastDriftMarginM) : null),
        ];
        return all.Where(figure => figure.Value is not null).Select(figure => (figure.Label, figure.Value!));
    }

    public static (string Label, string Value)[] StepFigures(Replay replay) =>
    [
        ("relaxed, fallback steps", $"{replay.Flight.Metrics.RelaxedSteps}, {replay.Flight.Metrics.FallbackSteps}"),
        ("mean, worst step", $"{Number(replay.StepUs.Mean)}, {Number(replay.StepUs.Max)} µs"),
    ];

    /// <summary>A header and a row for each of some burns, with the columns that the package calls for.</summary>
    public static List<string[]> BurnTable(Replay replay, IEnumerable<int> burns)
    {
        bool impulsive = replay.Package.Flight.Impulsive is not null;
        bool electric = replay.Package.Flight.Electric is not null;
        IReadOnlyList<StepRecord> steps = replay.Flight.Steps;
        return Table(
            burns,
            (true, "step", k => $"{k}"),
            (replay.Facts.HasLegs, "leg", k => replay.LegOfStep(k).Name),
            (replay.IsDated, "UTC", k => $"{replay.Utc(k)}"),
            (true, "time, s", k => $"{replay.Schedule.TimeS(k):0.###}"),
            (impulsive, "commanded, mm/s", k => Millimetres(steps[k].Command.ImpulseMps.Length)),
            (impulsive, "applied, mm/s", k => Millimetres(steps[k].AppliedImpulseMps.Length)),
            (electric, "electric Δv, mm/s", k => Millimetres(steps[k].ThrustDeltaVMps)),
            (true, "status", k => steps[k].Command.Status.Name()));

        static string Millimetres(double metres) => $"{1e3 * metres,8:F3}";
    }

    /// <summary>The same for the legs.</summary>
    public static List<string[]> LegTable(Replay replay)
    {
        ValueList<LegMetrics> legs = replay.Flight.Metrics.Legs;
        return Table(
            Enumerable.Range(0, legs.Count),
            (true, "leg", i => replay.Facts.Legs[i].Name),
            (true, "duration", i => Duration(replay.Facts.Legs[i].DurationS)),
            (true, "Δv, m/s", i => Number(legs[i].DeltaVMps)),
            (legs[0].PropellantKg is not null, "propellant, kg", i => Number(legs[i].PropellantKg!.Value)),
            (true, "least margins", i => string.Join(
                ", ", legs[i].Rules.Select(rule => $"{rule.Rule.Name} {rule.Rule.InUnit(rule.LeastMargin)}"))));
    }

    private static void AddTable(Summary summary, Replay replay, int rows)
    {
        int[] burns = [.. replay.Burns];
        if (replay.Facts.HasLegs && replay.Facts.Legs.Count <= rows)
        {
            summary.Line().Line("Legs");
            LegTable(replay).ForEach(row => summary.Row(row));
        }
        else if (replay.IsDated && rows > 0)
        {
            summary.Line().Line(
                burns.Length <= rows
                    ? "Burns"
                    : $"The largest {rows} of {burns.Length} burns. --json and --out give all.");
            BurnTable(replay, burns.OrderByDescending(step => replay.Flight.Steps[step].DeltaVMps).Take(rows).Order())
                .ForEach(row => summary.Row(row));
        }
    }

    private static List<string[]> Table(
        IEnumerable<int> rows, params (bool Shown, string Name, Func<int, string> Value)[] all)
    {
        var columns = all.Where(column => column.Shown).ToList();
        return
        [
            [.. columns.Select(column => column.Name)],
            .. rows.Select(row => columns.Select(column => column.Value(row)).ToArray()),
        ];
    }
}
