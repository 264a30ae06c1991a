using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Plots;
using Nrho.Tooling.Plots.Legs;

namespace Nrho.Onboard.Cli.Pictures;

/// <summary>A flight, and the pen for its path.</summary>
internal sealed record DrawnFlight(Pen Pen, IReadOnlyList<LegPath> Legs, FlightMetrics Metrics);

/// <summary>What the paths of a replay, or of some runs of a campaign, look like.</summary>
internal sealed class PathPlots(FlightFacts facts, IReadOnlyList<DrawnFlight> flights)
{
    private static readonly Pen Limit = new(Mark.DashedLine, Colour.Black, "limit") { Weight = 0.7 };

    public string ClosingNote => "Closing speed is the rate at which the range falls" +
        (facts.HasLegs ? ", or in a leg that limits it, the speed against the corridor's axis" : "") +
        ". An impulse is an upright line.";

    private double DotWeight => flights.Count > 1 ? 0.7 : 1.4;

    /// <summary>Of the whole flight, with every leg's rules.</summary>
    public LegPlots Overview => new([.. facts.Legs.SelectMany(leg => leg.Rules).Distinct()], facts.Frame)
    {
        CorridorLengthM = !facts.HasLegs ? double.PositiveInfinity : facts.Legs.Index()
            .Where(leg => leg.Item.Find<CorridorRule>() is not null)
            .Select(leg => RangesM(leg.Index).Max())
            .DefaultIfEmpty()
            .Max(),
    };

    /// <summary>The paths over some legs.</summary>
    public Trace[] Lines(Range legs) =>
    [
        .. flights.Select(flight => new Trace(
            flight.Pen, [.. flight.Legs.Take(legs).SelectMany(leg => leg.States).Select(state => state.PositionM)])),
    ];

    /// <summary>The same with their starts, their ends and where they broke a rule.</summary>
    public Trace[] Traces(Range legs)
    {
        (int first, int count) = legs.GetOffsetAndLength(facts.Legs.Count);
        return
        [
            .. Lines(legs),
            Dots(Colour.Black, "start", flight => flight.Legs[first].States.Take(1)),
            Dots(Colour.Purple, "end", flight => flight.Legs[first + count - 1].States.TakeLast(1)),
            new(
                new(Mark.Crosses, Colour.Vermilion, "broken") { IsBackdrop = true, Weight = 1.1 },
                [.. flights.SelectMany(flight => flight.Legs.Take(legs)).SelectMany(leg => leg.BreachesM)]),
        ];

        Trace Dots(Colour colour, string label, Func<DrawnFlight, IEnumerable<LvlhState>> states) => new(
            new(Mark.Dots, colour, label) { Weight = DotWeight },
            [.. flights.SelectMany(states).Select(state => state.PositionM)]);
    }

    public Trace[] Drifts(int leg) => Trace.Drifts([.. flights.SelectMany(flight => flight.Legs[leg].DriftsM)]);

    /// <summary>The whole flight, with each closest approach at its whole speed.</summary>
    public Plot Closing()
    {
        Plot plot = Closing(.., new("range, m") { IsLogarithmic = true, Min = facts.Contact?.MaxOffsetM });
        return facts.Contact is not null ? plot : plot.Add(
            new(Mark.Rings, Colour.Vermilion, "speed at the closest approach") { Weight = DotWeight },
            flights.Select(flight => flight.Metrics.Closest).OfType<ClosestApproach>()
                .Select(closest => (closest.RangeM, closest.SpeedMps)));
    }

    public Plot Closing(int leg)
    {
        Plot plot = Closing(leg..(leg + 1), new("range, m"));
        return facts.Legs[leg].Find<ContactRule>() is not { } port ? plot : plot.Add(
            new(Mark.Line, Colour.Green, "at contact") { Weight = 2, Opacity = 0.6 },
            [(0, port.MinClosingMps), (0, port.MaxClosingMps)]);
    }

    /// <summary>How far within a rule a leg's states are, against their range.</summary>
    public Plot Margin(int leg, FlightRule rule)
    {
        var plot = new Plot($"Margin of the {rule.Name}", new("range, m"), new($"margin, {rule.Unit}"));
        foreach (DrawnFlight flight in flights)
        {
            plot.Add(
                flight.Pen,
                flight.Legs[leg].States.Select(state => (state.PositionM.Length, facts.Legs[leg].Margin(rule, state))));
        }

        return plot.Add(Limit, Level(leg, 0));
    }

    public (Pen, IReadOnlyList<double>)[] DriftRanges(int leg) =>
    [
        .. flights.Select(flight => (
            flight.Pen with { Weight = 0.7 * DotWeight, Label = flights.Count > 1 ? flight.Pen.Label : null },
            flight.Legs[leg].DriftRangesM)),
    ];

    private static double ClosingMps(Vec3? axis, in LvlhState state) =>
        -(axis ?? state.PositionM.Normalized()).Dot(state.VelocityMps);

    // The speed before a leg's first impulse is not the leg's to answer for.
    private static IEnumerable<LvlhState> States(LegPath leg, bool isAlone) =>
        leg.States.Skip(
            isAlone && leg.States is [var first, var next, ..] && first.PositionM == next.PositionM ? 1 : 0);

    private Plot Closing(Range legs, Axis range)
    {
        var plot = new Plot("Closing speed against range", range, new("closing speed, m/s"));
        (int Index, FlightLeg Leg)[] shown = [.. facts.Legs.Index().Take(legs)];
        foreach (DrawnFlight flight in flights)
        {
            plot.Add(
                flight.Pen,
                from leg in shown
                let axis = leg.Leg.Find<ClosingRule>()?.Axis ?? leg.Leg.Find<ContactRule>()?.Axis
                from state in States(flight.Legs[leg.Index], isAlone: facts.HasLegs && shown.Length == 1)
                select (state.PositionM.Length, ClosingMps(axis, state)));
        }

        foreach ((int index, FlightLeg leg) in shown)
        {
            plot.Add(new(Mark.Line, Colour.Grey) { Weight = 0.5 }, Level(index, 0));
            if (leg.Find<ClosingRule>() is { } closing)
            {
                plot.Add(Limit, Level(index, closing.MaxMps));
            }
        }

        return plot;
    }

    /// <summary>A level line over the ranges at which a leg was flown.</summary>
    private (double, double)[] Level(int leg, double level) =>
        [(RangesM(leg).Min(), level), (RangesM(leg).Max(), level)];

    private IEnumerable<double> RangesM(int leg) => flights.SelectMany(flight => flight.Legs[leg].States)
        .Select(state => state.PositionM.Length)
        .Where(double.IsFinite)
        .DefaultIfEmpty();
}
