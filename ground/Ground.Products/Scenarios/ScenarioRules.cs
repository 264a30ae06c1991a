using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Orbits;
using Nrho.Numerics;
using static System.FormattableString;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>The rules that span several keys. Each yields a message for every fault.</summary>
internal static class ScenarioRules
{
    private static readonly string[] FaceNames = ["+y side", "-y side", "+z side", "-z side", "base"];

    /// <summary>The keys that say the same as this one in another way.</summary>
    public static IEnumerable<ScenarioKey> RivalsOf(ScenarioKey key) =>
        new[] { Keys.TargetSources, Keys.OrbitChoices, Keys.WindowStarts, Keys.ThrustBounds }
            .FirstOrDefault(group => group.Contains(key)) ?? [];

    /// <summary>Of each group of alternatives there must be one. This looks only at the keys that were given.</summary>
    public static IEnumerable<string> ChoiceFaults(Scenario scenario)
    {
        bool hasFamily = scenario.Has(Keys.Family), hasFile = scenario.HasOwnTarget();
        string?[] faults =
        [
            OneOf(scenario, scenario.IsDated || hasFile ? Keys.TargetSources : [Keys.Family], isRequired: true),
            OneOf(scenario, Keys.OrbitChoices, isRequired: hasFamily),
            OneOf(scenario, Keys.WindowStarts, isRequired: false),
            scenario.IsDated && hasFile && !hasFamily ? OneOf(scenario, [Keys.Start], isRequired: true) : null,
            OneOf(scenario, Keys.ThrustBounds, isRequired: false),
            .. ThrusterRules.ChoiceFaults(scenario),
            .. LegRules.ChoiceFaults(scenario),
        ];
        return faults.OfType<string>();
    }

    /// <summary>The values must fit together. This looks at the resolved scenario.</summary>
    public static IEnumerable<string> ValueFaults(Scenario scenario)
    {
        string?[] faults =
        [
            MassRatio(scenario) ?? MeanMotion(scenario),
            Frame(scenario),
            OneOf(scenario, [Keys.NaifId], isRequired: scenario.Has(Keys.Spk)),
            ThrusterRules.ValueFault(scenario),
            ImpulseWeight(scenario),
            StartInCorridor(scenario),
            MissedSteps(scenario),
            .. LegRules.ValueFaults(scenario),
        ];
        return faults.OfType<string>();
    }

    private static string? OneOf(Scenario scenario, IReadOnlyList<ScenarioKey> group, bool isRequired)
    {
        ScenarioKey[] given = [.. group.Where(scenario.Has)];
        if (given.Length > 1)
        {
            return scenario.About(given[1], $"it cannot stand beside {given[0].Name}. Keep one of the two.");
        }

        ScenarioKey first = group[0];
        return given.Length == 1 || !isRequired ? null
            : group.Count == 1 ? scenario.About(first, KeyAdvice.ForMissing(first))
            : $"{scenario.PlaceOfTable(first.Table)}: [{first.Table}] needs one of "
            + $"{string.Join(", ", group.Select(key => key.ShortName))}. "
            + $"Add a line like {first.ShortName} = {first.Example}.";
    }

    private static string? MassRatio(Scenario scenario)
    {
        (double ratio, Interval range) = (scenario.Primaries().MassRatio, HaloOrbits.MassRatios);
        return range.Contains(ratio) ? null : scenario.About(Keys.MuMoon, Invariant(
            $"the Moon has {ratio:G3} of the mass, and must have {range}. Check both parameters, in km³/s²."));
    }

    private static string? MeanMotion(Scenario scenario)
    {
        (double rate, Interval range) = (scenario.Primaries().MeanMotionRadps, Limits.MeanMotionRadps);
        return range.Contains(rate) ? null : scenario.About(Keys.Distance, Invariant(
            $"the mean motion is {rate:G3} rad/s, and must be {range}. Check the distance and both masses."));
    }

    private static string? Frame(Scenario scenario) =>
        scenario.Get(Keys.Frame) == LvlhConvention.Sun && !scenario.IsDated
            ? scenario.About(Keys.Frame, "only a date says where the Sun is. "
                + $"Write {Keys.Model.ShortName} = \"{Keys.Ephemeris}\", or choose another frame.")
            : null;

    private static string? ImpulseWeight(Scenario scenario)
    {
        Interval range = Limits.ImpulseWeight(scenario.Impulsive() is not null, scenario.Electric() is not null);
        double weight = scenario.Get(Keys.ImpulseWeight);
        string free = weight < range.Min ? "impulses" : "electric thrust";
        return range.Contains(weight) ? null : scenario.About(Keys.ImpulseWeight, Invariant(
            $"{weight} makes {free} free, so that no plan is the best. Write a number from {range}."));
    }

    private static string? StartInCorridor(Scenario scenario)
    {
        if (Vec3.From(scenario.Get(Keys.Axis)) == Vec3.Zero)
        {
            return scenario.About(Keys.Axis, "a zero vector has no direction. Write one such as [1, 0, 0].");
        }

        if (scenario.Legs is [var first, ..] && !scenario.IsSet(first.InCorridor) && !scenario.IsSet(first.Dock))
        {
            return null;
        }

        Vec3 start = scenario.PlannedStart().PositionM;
        (int worst, double worstM) = scenario.Corridor().Faces().Index()
            .Where(face => !face.Item.Holds(start))
            .Select(face => (face.Index, BeyondM: -face.Item.MarginM(start)))
            .DefaultIfEmpty((Index: -1, BeyondM: 0))
            .MaxBy(face => face.BeyondM);
        return worst < 0 ? null : scenario.About(Keys.Position, Invariant(
            $"the start {start} is outside the corridor, {worstM:G4} m beyond its {FaceNames[worst]}. ")
            + (scenario.HasLegs() ? $"Leg {scenario.Legs[0].Label} must keep it (in_corridor). " : "")
            + "Move the start, widen corridor.half_angle_deg, or turn corridor.axis towards the start.");
    }

    private static string? MissedSteps(Scenario scenario) =>
        scenario.Get(Keys.MissedSteps) is [.., int last] && last > scenario.Steps()
            ? scenario.About(Keys.MissedSteps, Invariant(
                $"there is no step {last}. Write steps from 0 to the flight's last, {scenario.Steps()}."))
            : null;
}
