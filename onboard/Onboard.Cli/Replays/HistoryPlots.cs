using Nrho.Contracts.Model;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Plots;

namespace Nrho.Onboard.Cli.Replays;

/// <summary>Plots of one flight as it goes on. Legs differ so much in length that most are against the node.</summary>
internal sealed class HistoryPlots(Replay replay)
{
    private static readonly (double, double) Gap = (double.NaN, double.NaN);
    private static readonly Colour[] ComponentColours = [Colour.Blue, Colour.Orange, Colour.Green, Colour.Purple];
    private static readonly Pen Curve = new(Mark.Line, Colour.Blue), Dots = new(Mark.Dots, Colour.Blue);
    private static readonly Pen Limit = new(Mark.DashedLine, Colour.Black) { Weight = 0.6 };

    private readonly (string Name, double Seconds) _unit =
        replay.Schedule.DurationS < 7200 ? ("min", 60) : ("h", 3600);

    private IReadOnlyList<StepRecord> Steps => replay.Flight.Steps;

    private Axis Time => new($"time, {_unit.Name}");

    public Plot Range()
    {
        ClosestApproach closest = replay.Flight.Metrics.Closest!.Value;
        IEnumerable<(double TimeS, double RangeM)> ranges = replay.Samples
            .Select(sample => (TimeS: replay.Flight.TimesS[sample], replay.Flight.States[sample].PositionM.Length))
            .Append((closest.TimeS, closest.RangeM))
            .OrderBy(point => point.TimeS);
        return WithLegs(
                new("Range to the target", Time, new("range, m") { IsLogarithmic = true }),
                node => replay.Schedule.TimeS(node) / _unit.Seconds)
            .Add(Curve, ranges.Select(point => (point.TimeS / _unit.Seconds, point.RangeM)))
            .Add(new(Mark.Rings, Colour.Vermilion, "closest"), [(closest.TimeS / _unit.Seconds, closest.RangeM)]);
    }

    public Plot Margin() => Margin("Whole flight", [.. replay.Samples]);

    public Plot MarginWhereLeast()
    {
        int least = replay.Samples.Skip(1).MinBy(MarginM);
        int[] near = [.. replay.Samples.Where(sample => Math.Abs(sample - least) <= 2 * Replay.Tenths)];
        return Margin("Near the least margin", near);
    }

    public Plot Impulses(int axis)
    {
        (double X, double Y)[] commanded = [.. AtBurns(step => step.Command.ImpulseMps)];
        return Bounded(
            $"Impulse along {"xyz"[axis]}", "Δv, mm/s", node => 1e3 * replay.Schedule.MaxImpulseMps(node)[axis])
            .Add(Curve with { Weight = 0.7 }, commanded.SelectMany(tip => new[] { (tip.X, 0), tip, Gap }))
            .Add(Dots with { Label = "commanded", Weight = 0.8 }, commanded)
            .Add(new(Mark.Rings, Colour.Vermilion, "applied"), AtBurns(step => step.AppliedImpulseMps));

        IEnumerable<(double, double)> AtBurns(Func<StepRecord, Vec3> impulseMps) =>
            replay.Burns.Select(k => (AtStep(k), 1e3 * impulseMps(Steps[k])[axis]));
    }

    public Plot Thrust(ElectricThrusters thrusters, int axis) =>
        Bounded($"Thrust along {"xyz"[axis]}", "acceleration, µm/s²", _ => 1e6 * thrusters.MaxMps2[axis])
            .Add(
                new(Mark.Line, Colour.Orange, "applied"),
                WithinSteps((step, fraction) => 1e6 * step.AppliedThrust.AccelerationMps2(fraction)[axis]))
            .Add(
                Curve with { Label = "commanded", Weight = 0.7 },
                WithinSteps((step, fraction) => 1e6 * step.Command.Thrust.At(fraction)[axis]));

    /// <summary>A plot for each quantity that the controller estimates.</summary>
    public Plot[] Estimates() =>
    [
        .. Enumerable.Range(0, replay.Channels.Count)
            .GroupBy(channel => replay.Channels[channel].Quantity)
            .SelectMany(channels => channels.Chunk(ComponentColours.Length))
            .Select(Estimate),
    ];

    public Plot StepTimes() => new Plot("Time of each step", new("step"), new("time, µs") { IsLogarithmic = true })
        .Add(Dots, replay.Steps.Select(k => ((double)k, Steps[k].SolveUs)));

    public Plot Iterations() => new Plot("Solver iterations", new("step"), new("iterations") { Min = 0 })
        .Add(Dots, replay.Steps.Select(k => ((double)k, (double)Steps[k].Command.Iterations)));

    private static (double Scale, string Unit) Shown(string unit) => unit switch
    {
        "rad" => (double.RadiansToDegrees(1), "degrees"),
        "m/s" => (1e3, "mm/s"),
        "m/s²" => (1e6, "µm/s²"),
        _ => (1, unit),
    };

    private double MarginM(int sample) => replay.MarginM(sample) ?? double.NaN;

    private double AtSample(int sample) =>
        replay.Facts.HasLegs ? (double)sample / Replay.Tenths : replay.Flight.TimesS[sample] / _unit.Seconds;

    private double AtStep(int step) => AtSample(step * Replay.Tenths);

    private Plot History(string title, Axis up) =>
        WithLegs(new(title, replay.Facts.HasLegs ? new("node") : Time, up), node => node);

    private Plot WithLegs(Plot plot, Func<int, double> place)
    {
        foreach ((int index, FlightLeg leg) in replay.Package.Flight.Legs.Index())
        {
            plot.AddBand(leg.Name, place(replay.Schedule.FirstNode(index)), place(replay.Schedule.LastNode(index)));
        }

        return plot;
    }

    private Plot Margin(string title, int[] samples)
    {
        int least = samples.Where(sample => sample > 0).MinBy(MarginM);
        return new Plot(title, Time, new("margin, m"))
            .Add(Limit with { Label = "the corridor's edge" }, [(AtSample(samples[0]), 0), (AtSample(samples[^1]), 0)])
            .Add(Curve, samples.Select(sample => (AtSample(sample), MarginM(sample))))
            .Add(new(Mark.Rings, Colour.Vermilion, "least"), [(AtSample(least), MarginM(least))]);
    }

    private Plot Bounded(string title, string label, Func<int, double> bound)
    {
        return History(title, new(label)).Add(Limit with { IsBackdrop = true }, [.. Stairs(1), Gap, .. Stairs(-1)]);

        IEnumerable<(double, double)> Stairs(int sign) =>
            from step in Enumerable.Range(0, replay.Schedule.Steps)
            from node in new[] { step, step + 1 }
            select (AtStep(node), sign * bound(step));
    }

    private IEnumerable<(double, double)> AtNodes(Func<StepRecord, double> value) =>
        replay.Steps.Select(k => (AtStep(k), value(Steps[k])));

    private IEnumerable<(double, double)> WithinSteps(Func<StepRecord, double, double> value) =>
        from step in replay.Steps.Take(replay.Schedule.Steps)
        from tenth in Enumerable.Range(0, Replay.Tenths + 1)
        where step * Replay.Tenths + tenth < replay.Flight.States.Length
        select (AtSample(step * Replay.Tenths + tenth), value(Steps[step], (double)tenth / Replay.Tenths));

    private Plot Estimate(int[] channels)
    {
        TelemetryChannel first = replay.Channels[channels[0]];
        (double scale, string unit) = Shown(first.Unit);
        Plot plot = History(first.Quantity, new(unit.Length > 0 ? $"estimate, {unit}" : "estimate"));
        foreach ((int channel, Colour colour) in channels.Zip(ComponentColours))
        {
            plot.Add(new(Mark.Area, colour), [.. Offset(channel, 1), .. Offset(channel, -1).Reverse()]);
        }

        foreach ((int channel, Colour colour) in channels.Zip(ComponentColours))
        {
            string component = replay.Channels[channel].Component;
            plot.Add(new(Mark.Line, colour, component.Length > 0 ? component : null), Offset(channel, 0));
        }

        return plot;

        IEnumerable<(double, double)> Offset(int channel, double sigmas) =>
            AtNodes(step => scale * (step.Telemetry[channel].Value + sigmas * step.Telemetry[channel].Sigma));
    }
}
