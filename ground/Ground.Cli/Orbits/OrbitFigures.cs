using System.Text.Json.Nodes;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Orbits;
using Nrho.Tooling.Output;

namespace Nrho.Ground.Cli.Orbits;

/// <summary>The figures by which an orbit is known, each worked out once, in the units that analysts quote.</summary>
internal sealed class OrbitFigures(HaloOrbit orbit)
{
    public HaloOrbit Orbit => orbit;

    public double TimeUnitS => 1 / orbit.System.MeanMotionRadps;

    public string Period => $"{orbit.PeriodDays:F6} days, {orbit.PeriodTu:F8} TU";

    public string TimeUnit => $"1 TU = {TimeUnitS:F3} s";

    public double PeriluneRadiusKm => orbit.PeriluneRadiusM / 1e3;

    public double PeriluneAltitudeKm => (orbit.PeriluneRadiusM - EarthMoonSystem.MoonRadiusM) / 1e3;

    public double ApoluneRadiusKm { get; } = orbit.ApoluneRadiusM() / 1e3;

    public double StabilityIndex { get; } = orbit.StabilityIndex();

    public string ApoluneState => $"[{string.Join(", ", orbit.ApoluneState.Select(value => $"{value:G12}"))}]";

    public JsonObject ToJson() => new()
    {
        ["family"] = orbit.Family.Name,
        ["mass_ratio"] = orbit.System.MassRatio,
        ["period_days"] = orbit.PeriodDays,
        ["period_tu"] = orbit.PeriodTu,
        ["time_unit_s"] = TimeUnitS,
        ["distance_km"] = orbit.System.DistanceM / 1e3,
        ["perilune_radius_km"] = PeriluneRadiusKm,
        ["perilune_altitude_km"] = PeriluneAltitudeKm,
        ["apolune_radius_km"] = ApoluneRadiusKm,
        ["stability_index"] = StabilityIndex,
        ["jacobi"] = orbit.Jacobi,
        ["passes_through_moon"] = orbit.PassesThroughMoon,
        ["apolune_state"] = Json.Array(orbit.ApoluneState, Json.Number),
        ["monodromy"] = Json.Array(orbit.Monodromy().Chunk(6), row => Json.Array(row, Json.Number)),
    };

    public Summary ToSummary() => new Summary()
        .Line($"The {orbit.Family} halo orbit, at a mass ratio of {orbit.System.MassRatio:G10}:")
        .Row("period", Period)
        .Row("time unit", $"{TimeUnit}, with the Moon {orbit.System.DistanceM / 1e3:0.###} km from the Earth")
        .Row("perilune", $"{PeriluneRadiusKm:F1} km from the Moon's centre, altitude {PeriluneAltitudeKm:F1} km")
        .Row("apolune", $"{ApoluneRadiusKm:F1} km")
        .Row("stability index", $"{StabilityIndex:F4}")
        .Row("Jacobi constant", $"{orbit.Jacobi:F9}")
        .Row("apolune state", $"{ApoluneState}, nondimensional, barycentric and synodic");
}
