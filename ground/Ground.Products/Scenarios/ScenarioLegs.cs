using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Numerics;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>A scenario's time: its single window, or its legs and their rules.</summary>
internal static class ScenarioLegs
{
    public static bool HasLegs(this Scenario s) => s.Legs.Count > 0;

    public static bool Docks(this Scenario s) => s.Legs is [.., var last] && s.IsSet(last.Dock);

    public static bool HasSphere(this Scenario s, LegKeys leg) => s.Has(leg.KeepOut) && s.Get(leg.KeepOut) > 0;

    /// <summary>N. A leg whose steps are missing counts for none.</summary>
    public static int Steps(this Scenario s) =>
        (int)(s.HasLegs() ? s.Legs.Select(leg => leg.Steps).Where(s.Has).Sum(s.Get) : s.Get(Keys.Steps));

    public static double DurationS(this Scenario s) =>
        s.HasLegs() ? s.Legs.Sum(leg => s.Get(leg.Duration)) : s.Get(Keys.Duration);

    public static double LongestStepS(this Scenario s) =>
        s.HasLegs() ? s.Legs.Max(leg => s.Get(leg.Duration) / s.Get(leg.Steps)) : s.DurationS() / s.Steps();

    /// <summary><see cref="Schedule.SpanS"/> in words.</summary>
    public static string Coverage(this Scenario s) => !s.HasLegs() ? "twice its window"
        : s.Has(Keys.Drift) ? $"its legs and {Keys.Drift.Name}"
        : "its legs";

    /// <summary>The key to blame for the flight's length.</summary>
    public static ScenarioKey DurationKey(this Scenario s) =>
        s.Legs.MaxBy(leg => s.Get(leg.Duration))?.Duration ?? Keys.Duration;

    /// <summary>The key to blame for the steps of a leg, or else for the longest ones.</summary>
    public static ScenarioKey StepsKey(this Scenario s, int? leg = null) => !s.HasLegs() ? Keys.Steps
        : leg is int index ? s.Legs[index].Steps
        : s.Legs.MaxBy(keys => s.Get(keys.Duration) / s.Get(keys.Steps))!.Steps;

    /// <summary>The key that gives a leg one of its rules.</summary>
    public static ScenarioKey KeyOf(this Scenario s, int leg, FlightRule rule) => (s.Legs[leg], rule) switch
    {
        (var keys, EndRule) => keys.End,
        (var keys, HoldRule) => keys.HoldWithin,
        (var keys, KeepOutRule) => keys.KeepOut,
        (var keys, CorridorRule) when s.IsSet(keys.InCorridor) => keys.InCorridor,
        (var keys, ClosingRule) => keys.MaxClosing,
        (var keys, EndSpeedRule) => keys.EndSpeed,
        (var keys, _) => keys.Dock,
    };

    public static FlightLeg[] FlightLegs(this Scenario s)
    {
        Corridor corridor = s.Corridor();
        Vec3 latestM = s.Vector(Keys.Position);
        List<FlightLeg> legs = [];
        foreach (LegKeys leg in s.Legs)
        {
            latestM = s.Has(leg.End) ? s.Vector(leg.End) : latestM;
            FlightRule?[] rules =
            [
                s.Has(leg.End) ? new EndRule(latestM, s.Vector(leg.EndWithin)) : null,
                s.Has(leg.HoldWithin) ? new HoldRule(latestM, s.Vector(leg.HoldWithin)) : null,
                s.HasSphere(leg) ? new KeepOutRule(s.Get(leg.KeepOut)) : null,
                s.IsSet(leg.InCorridor) || s.IsSet(leg.Dock) ? new CorridorRule(corridor) : null,
                s.Has(leg.MaxClosing) ? new ClosingRule(corridor.Axis, s.Get(leg.MaxClosing)) : null,
                s.IsSet(leg.Dock) ? s.Contact(corridor.Axis) : null,
                s.Has(leg.EndSpeed) ? new EndSpeedRule(s.Get(leg.EndSpeed)) : null,
            ];
            legs.Add(new(s.Get(leg.Name), s.Get(leg.Duration), (int)s.Get(leg.Steps), [.. rules.OfType<FlightRule>()]));
        }

        return [.. legs];
    }

    private static ContactRule Contact(this Scenario s, Vec3 axis)
    {
        double[] closingMps = s.Get(Keys.ContactClosing);
        return new(axis, closingMps[0], closingMps[1], s.Get(Keys.ContactLateral), s.Get(Keys.ContactOffset));
    }
}
