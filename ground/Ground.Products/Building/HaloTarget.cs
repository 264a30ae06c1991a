using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Orbits;
using Nrho.Ground.Products.Scenarios;
using static System.FormattableString;

namespace Nrho.Ground.Products.Building;

/// <summary>A target that starts on a halo orbit of the CR3BP.</summary>
internal static class HaloTarget
{
    /// <summary>The set-up for cr3bp and er3bp: the orbit's synodic state, among the model's own primaries.</summary>
    public static TargetSetup Prepare(Scenario scenario)
    {
        HaloOrbit orbit = FindOrbit(scenario);
        ForceModel forces = orbit.System.Forces(scenario.Has(Keys.Eccentricity) ? scenario.Get(Keys.Eccentricity) : 0);
        SynodicState start = orbit.StateAt(scenario.Get(Keys.AfterPerilune));
        return new(forces, start.ToInertial(forces.Bodies[0].MotionAt(0).State)) { Facts = Describe(orbit) };
    }

    /// <summary>
    /// The orbit that a scenario with a family asks for. One that passes through the Moon is refused.
    /// </summary>
    public static HaloOrbit FindOrbit(Scenario scenario)
    {
        ScenarioKey key = Keys.OrbitChoices.First(scenario.Has);
        OrbitChoice choice =
            key == Keys.PeriodDays ? OrbitChoice.FromPeriodDays(scenario.Get(Keys.PeriodDays))
            : key == Keys.PeriluneRadiusKm ? OrbitChoice.FromPeriluneRadiusKm(scenario.Get(Keys.PeriluneRadiusKm))
            : key == Keys.PeriluneAltitudeKm ? OrbitChoice.FromPeriluneAltitudeKm(scenario.Get(Keys.PeriluneAltitudeKm))
            : OrbitChoice.FromResonance(scenario.Get(Keys.Resonance));
        try
        {
            HaloOrbit orbit = OrbitMemory.Find(scenario.Get(Keys.Family), choice, scenario.Primaries());
            return orbit.PassesThroughMoon
                ? throw scenario.Refuse(key, Invariant(
                    $"this orbit passes through the Moon, {orbit.PeriluneRadiusM / 1e3:F1} km from its centre. ")
                    + Invariant($"Choose one whose perilune radius is above {EarthMoonSystem.MoonRadiusM / 1e3} km."))
                : orbit;
        }
        catch (OrbitNotFoundException missing)
        {
            throw scenario.Refuse(key, missing.Message + ".");
        }
    }

    public static IReadOnlyList<BuildFact> Describe(HaloOrbit orbit) =>
    [
        new("period_days", orbit.PeriodDays, "orbit", Invariant($"{orbit.Family} halo of {orbit.PeriodDays:F4} days")),
        new(
            "period_tu",
            orbit.PeriodTu,
            "period",
            Invariant($"{orbit.PeriodTu:F6} time units (TU) of {1 / orbit.System.MeanMotionRadps:F3} s")),
        new(
            "perilune_radius_km",
            orbit.PeriluneRadiusM / 1e3,
            "perilune",
            Invariant($"{orbit.PeriluneRadiusM / 1e3:F1} km from the Moon's centre, in the CR3BP")),
    ];
}
