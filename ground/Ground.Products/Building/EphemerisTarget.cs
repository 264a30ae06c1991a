using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Orbits;
using Nrho.Ground.Products.Scenarios;
using static System.FormattableString;

namespace Nrho.Ground.Products.Building;

/// <summary>A target on a date: from its own file, or from a halo orbit corrected into the ephemeris model.</summary>
internal static class EphemerisTarget
{
    private const double NotableChange = 0.1;

    /// <param name="scenario">The scenario.</param>
    /// <param name="spanS">What the package's tracks will cover.</param>
    public static TargetSetup Prepare(Scenario scenario, double spanS)
    {
        ScenarioFiles files = new(scenario);
        Epoch start = scenario.Has(Keys.Start)
            ? scenario.Get(Keys.Start)
            : scenario.Get(Keys.PeriluneEpoch).AddSeconds(scenario.Get(Keys.AfterPerilune));
        using EphemerisModel model = new(files.Kernels, start);
        TargetSetup setup = scenario.Has(Keys.Family)
            ? FromHalo(scenario, files, model, spanS)
            : new OwnTarget(scenario, files, model).Prepare(spanS);
        return setup with { StartEpoch = start, Sources = files.Sources };
    }

    public static ForceModel PackageForces(Scenario scenario, EphemerisModel model, double spanS) =>
        model.Forces(0, spanS, $"A package covers {scenario.Coverage()}, so it");

    private static TargetSetup FromHalo(Scenario scenario, ScenarioFiles files, EphemerisModel model, double spanS)
    {
        ForceModel forces = PackageForces(scenario, model, spanS);
        HaloOrbit orbit = HaloTarget.FindOrbit(scenario);
        Epoch perilune = scenario.Get(Keys.PeriluneEpoch);
        double periluneS = perilune.SecondsSince(model.Start);
        try
        {
            DatedHalo halo =
                OrbitMemory.Correct(orbit, files, perilune, DatedHalo.RevolutionsFor(orbit, periluneS, spanS));
            string warning = scenario.About(Keys.PeriluneEpoch, "on this date the perilune radius is "
                + $"{Distance(halo.PeriluneRadiusM)}, against {Distance(orbit.PeriluneRadiusM)} in the CR3BP. "
                + "The Sun and the Moon's eccentricity distort this orbit strongly.");
            return new(forces, halo.StateAt(-periluneS))
            {
                Facts = [.. HaloTarget.Describe(orbit), .. Describe(halo, model.Date(periluneS))],
                Warnings = Math.Abs(halo.PeriluneRadiusM / orbit.PeriluneRadiusM - 1) > NotableChange ? [warning] : [],
            };
        }
        catch (OrbitNotFoundException missing)
        {
            throw scenario.Refuse(Keys.PeriluneEpoch, missing.Message + ".");
        }
    }

    private static BuildFact[] Describe(DatedHalo halo, string periluneDate) =>
    [
        new(
            "dated_perilune_radius_km",
            halo.PeriluneRadiusM / 1e3,
            "dated perilune",
            Invariant($"{halo.PeriluneRadiusM / 1e3:F1} km, at {periluneDate}")),
        new(
            "revolutions",
            halo.RevolutionsBefore + halo.RevolutionsAfter,
            "dated orbit",
            $"needs no burn for {halo.RevolutionsBefore} revolutions before that and {halo.RevolutionsAfter} after"),
        new("position_gap_m", halo.GapM, "position gap", Invariant($"at most {halo.GapM:G2} m where its arcs join")),
        new("velocity_gap_mps", halo.GapMps, "velocity gap", Invariant($"at most {halo.GapMps:G2} m/s there")),
    ];

    public static string Distance(double metres) =>
        metres < 1000 ? Invariant($"{metres:F1} m") : Invariant($"{metres / 1000:F1} km");
}
