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
    public static ScenarioKey KeyOf(this Scenario s, int leg, FlightRule rule) =>
        s.Legs[leg].Sources.First(source => source.Type == rule.GetType() && source.IsGiven(s)).Key;

    public static FlightLeg[] FlightLegs(this Scenario s) =>
    [
        .. s.Legs.Select(leg => new FlightLeg(
            s.Get(leg.Name),
            s.Get(leg.Duration),
            (int)s.Get(leg.Steps),
            [.. leg.Sources.Where(source => source.IsGiven(s)).Select(source => source.Make(s))])),
    ];

    /// <summary>The end_m of a leg, or else of the last before it that has one, or else the start.</summary>
    public static Vec3 LatestEndM(this Scenario s, LegKeys leg) => s.Vector(
        s.Legs.TakeWhile(earlier => earlier != leg).Append(leg).Select(keys => keys.End).LastOrDefault(s.Has)
        ?? Keys.Position);

    public static ContactRule Contact(this Scenario s)
    {
        double[] mps = s.Get(Keys.ContactClosing);
        return new(s.Corridor().Axis, mps[0], mps[1], s.Get(Keys.ContactLateral), s.Get(Keys.ContactOffset));
    }
}
