using Nrho.Contracts.Model;
using Nrho.Numerics;
using static System.FormattableString;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>The rules that span the keys of the thrusters and the mass.</summary>
internal static class ThrusterRules
{
    // At one a step, robust already leaves the corridor unwarned where the bound is active. At two it does not.
    private const int LeastSamplesPerStep = 2;

    /// <summary>Each type needs a bound. This looks only at the keys that were given.</summary>
    public static IEnumerable<string> ChoiceFaults(Scenario scenario)
    {
        foreach ((ScenarioKey bound, ScenarioKey force) in new[]
            { (Keys.ImpulseMax, Keys.ImpulseForce), (Keys.ThrustMax, Keys.ThrustForce) })
        {
            if (scenario.HasTable(bound.Table) && !scenario.Has(bound) && !scenario.Has(force))
            {
                yield return scenario.About(bound, $"{KeyAdvice.ForMissing(bound)} Or give {force.ShortName}.");
            }
            else if (scenario.Has(force) && !scenario.Has(Keys.Mass))
            {
                yield return scenario.About(force, $"a thrust needs {Keys.Mass.Name}. "
                    + $"Add a line like {Keys.Mass.ShortName} = {Keys.Mass.Example} under [{Keys.Mass.Table}].");
            }
        }
    }

    public static string? ValueFault(Scenario scenario) => (scenario.Impulsive(), scenario.Electric()) switch
    {
        (null, null) => scenario.About(
            new[] { Keys.ThrustMax, Keys.ThrustForce, Keys.ImpulseForce }.FirstOrDefault(scenario.Has, Keys.ImpulseMax),
            "the chaser has no thrusters. Give [impulsive] a max_mps, or [electric] a max_mps2, "
            + "or either a thrust_n, above zero."),
        var (impulsive, electric) =>
            Outside(scenario, Keys.ImpulseForce, impulsive?.MaxMps, Limits.ImpulseBoundMps, "m/s in an impulse")
            ?? Outside(scenario, Keys.ImpulseForce, impulsive?.AccelerationMps2, Limits.AccelerationMps2, "m/s²")
            ?? Outside(scenario, Keys.ThrustForce, electric?.MaxMps2, Limits.ThrustBoundMps2, "m/s²")
            ?? LeastImpulse(scenario, impulsive),
    };

    /// <summary>
    /// A leg's steps may be too short for the least impulse, propellant needs each type's Isp, and thrust may pass its
    /// bound between the samples.
    /// </summary>
    public static IEnumerable<string> Warnings(Scenario scenario)
    {
        FlightSection flight = scenario.Flight();
        var schedule = new Schedule(flight);
        for (int leg = 0; leg < flight.Legs.Count; leg++)
        {
            double longestMps = schedule.MaxImpulseMps(schedule.FirstNode(leg)).Length;
            if (longestMps < flight.Impulsive?.MinMps)
            {
                yield return scenario.About(scenario.StepsKey(leg), Invariant(
                    $"in steps this short the longest impulse is {longestMps:G4} m/s, which is below ")
                    + $"{Keys.ImpulseMin.Name}, so the leg can fire none. Use fewer steps.");
            }
        }

        if (flight is { Impulsive: { } impulsive, Electric: { } electric }
            && impulsive.IspS.HasValue != electric.IspS.HasValue)
        {
            yield return scenario.About(
                impulsive.IspS is null ? Keys.ImpulseIsp : Keys.ThrustIsp,
                "the other thrusters have an isp_s, but propellant_kg needs both. Add it.");
        }

        if (!flight.HasLegs && flight.Electric?.BoundSamples < LeastSamplesPerStep * flight.Steps)
        {
            yield return scenario.About(Keys.BoundSamples, Invariant(
                $"with so few for {flight.Steps} steps, nominal and robust may command more thrust between the ")
                + "samples than the thrusters give, and leave the corridor without an alert. "
                + Invariant($"Write at least {LeastSamplesPerStep * flight.Steps}, or leave the key out."));
        }
    }

    private static string? Outside(Scenario scenario, ScenarioKey force, Vec3? bound, Interval range, string unit)
    {
        double[] axes = bound is var (x, y, z) ? [x, y, z] : [];
        double wrong = axes.FirstOrDefault(axis => axis != 0 && !range.Contains(axis));
        return wrong == 0 ? null : scenario.About(force, Invariant(
            $"on this mass it gives {wrong:G3} {unit}, which must be {range}. Check it and {Keys.Mass.Name}."));
    }

    private static string? LeastImpulse(Scenario scenario, ImpulsiveThrusters? impulsive)
    {
        double longestMps = scenario.LongestImpulseMps().Length;
        string cure = scenario.Has(Keys.ImpulseForce) ? "allow more thrust or longer steps" : "raise max_mps";
        return impulsive?.MinMps > longestMps
            ? scenario.About(Keys.ImpulseMin, Invariant(
                $"no impulse could be fired, as the longest is {longestMps:G4} m/s. Lower it, or {cure}."))
            : null;
    }
}
