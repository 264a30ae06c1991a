using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Files;
using Nrho.Ground.Astro.Orbits;
using Nrho.Ground.Astro.Targets;
using Nrho.Ground.Products.Scenarios;
using static System.FormattableString;

namespace Nrho.Ground.Products.Building;

/// <summary>A target on a date: from its own file, or from a halo orbit corrected into the ephemeris model.</summary>
internal static class EphemerisTarget
{
    private const int MostEventsListed = 100;
    private const double NotableChange = 0.1;

    /// <param name="scenario">The scenario.</param>
    /// <param name="spanS">What the package's tracks will cover.</param>
    public static TargetSetup Prepare(Scenario scenario, double spanS)
    {
        DemandFiles(scenario);
        Epoch start = scenario.Has(Keys.Start)
            ? scenario.Get(Keys.Start)
            : scenario.Get(Keys.PeriluneEpoch).AddSeconds(scenario.Get(Keys.AfterPerilune));
        using EphemerisModel model = new(scenario.PathOf(Keys.Kernel), start);
        TargetSetup setup =
            scenario.Has(Keys.Family) ? FromHalo(scenario, model, spanS) : FromFile(scenario, model, spanS);
        return setup with
        {
            StartEpoch = start,
            Sources = [.. Keys.Files.Where(scenario.Has).Select(Source)],
        };

        SourceFile Source(ScenarioKey<string> key) =>
            new(key.ShortName, scenario.Get(key), InputFile.Sha256(scenario.PathOf(key)));
    }

    private static void DemandFiles(Scenario scenario)
    {
        const string Download = "Download de440s.bsp (31 MiB, for 1849 to 2150) from "
            + "https://naif.jpl.nasa.gov/pub/naif/generic_kernels/spk/planets/de440s.bsp and put it there, "
            + "or name another with --set environment.kernel=PATH.";
        if (Keys.Files.FirstOrDefault(key => scenario.Has(key) && !Path.Exists(scenario.PathOf(key))) is { } missing)
        {
            throw scenario.Refuse(missing, $"there is no such file as {scenario.PathOf(missing)}. "
                + (missing == Keys.Kernel ? Download : "Check the path.")
                + " A relative path starts from the scenario's folder, in --set too.");
        }
    }

    private static ForceModel PackageForces(Scenario scenario, EphemerisModel model, double spanS) =>
        model.Forces(0, spanS, $"A package covers {scenario.Coverage()}, so it");

    private static TargetSetup FromHalo(Scenario scenario, EphemerisModel model, double spanS)
    {
        ForceModel forces = PackageForces(scenario, model, spanS);
        HaloOrbit orbit = HaloTarget.FindOrbit(scenario);
        double periluneS = scenario.Get(Keys.PeriluneEpoch).SecondsSince(model.Start);
        try
        {
            DatedHalo halo = DatedHalo.Correct(orbit, model, periluneS, spanS);
            string warning = scenario.About(Keys.PeriluneEpoch, "on this date the perilune radius is "
                + $"{Distance(halo.PeriluneRadiusM)}, against {Distance(orbit.PeriluneRadiusM)} in the CR3BP. "
                + "The Sun and the Moon's eccentricity distort this orbit strongly.");
            return new(forces, halo.StateAt(0))
            {
                Facts = [.. HaloTarget.Describe(orbit), .. Describe(halo, model)],
                Warnings = Math.Abs(halo.PeriluneRadiusM / orbit.PeriluneRadiusM - 1) > NotableChange ? [warning] : [],
            };
        }
        catch (OrbitNotFoundException missing)
        {
            throw scenario.Refuse(Keys.PeriluneEpoch, missing.Message + ".");
        }
    }

    private static BuildFact[] Describe(DatedHalo halo, EphemerisModel model) =>
    [
        new(
            "dated_perilune_radius_km",
            halo.PeriluneRadiusM / 1e3,
            "on the date",
            Invariant($"{halo.PeriluneRadiusM / 1e3:F1} km, at {model.Date(halo.PeriluneS)}")),
        new(
            "revolutions",
            halo.RevolutionsBefore + halo.RevolutionsAfter,
            "ballistic",
            $"for {halo.RevolutionsBefore} revolutions before that perilune and {halo.RevolutionsAfter} after"),
        new("position_gap_m", halo.GapM, "position gap", Invariant($"at most {halo.GapM:G2} m between arcs")),
        new("velocity_gap_mps", halo.GapMps, "velocity gap", Invariant($"at most {halo.GapMps:G2} m/s")),
    ];

    private static TargetSetup FromFile(Scenario scenario, EphemerisModel model, double spanS)
    {
        ScenarioKey<string> key = scenario.Has(Keys.Oem) ? Keys.Oem : Keys.Spk;
        string path = scenario.PathOf(key);
        SourceTrajectory source = Read(scenario.DurationS());
        string[] warnings = [.. Warnings(source.Events, model).Select(warning => $"{path}: {warning}")];
        (double greatestM, double greatestAtS, double finalM) = source.Deviation;
        string greatest = $"{Distance(greatestM)} from its file, at {model.Date(greatestAtS)}";
        if (greatestM > scenario.Get(Keys.MaxDeviation))
        {
            string refusal = $"the ballistic target strays {greatest}, and the limit is "
                + $"{Distance(scenario.Get(Keys.MaxDeviation))}. Move or shorten the window, or raise the limit.";
            throw scenario.Refuse(Keys.MaxDeviation, string.Join('\n', [refusal, .. warnings]));
        }

        return new(PackageForces(scenario, model, spanS), source.Start)
        {
            Facts =
            [
                new("deviation_m", greatestM, "deviation", $"the ballistic target is at most {greatest}"),
                new("final_deviation_m", finalM, "at the end", Distance(finalM)),
            ],
            Warnings = scenario.Has(Keys.Drift)
                ? [.. warnings, .. DriftWarnings(scenario, model, () => Read(spanS))]
                : warnings,
        };

        SourceTrajectory Read(double durationS) => key == Keys.Oem
            ? TargetFile.ReadOem(path, model, durationS)
            : TargetFile.ReadSpk(path, (int)scenario.Get(Keys.NaifId), model, durationS);
    }

    /// <summary>The drifts outlast the flight, and are safe only of a target that goes on coasting.</summary>
    private static string[] DriftWarnings(Scenario scenario, EphemerisModel model, Func<SourceTrajectory> read)
    {
        const string Cause = "the drifts are judged against a target that coasts";
        try
        {
            SourceTrajectory source = read();
            (double greatestM, double greatestAtS, _) = source.Deviation;

            // A jump is the file's doing and not the target's. A large one shows as straying.
            TargetEvent[] later =
                [.. source.Events.Where(e => e.Kind == TargetEventKind.Burn && e.FromS >= scenario.DurationS())];
            string[] strays = greatestM > scenario.Get(Keys.MaxDeviation)
                ? [$"it is {Distance(greatestM)} from that coast at {model.Date(greatestAtS)}."]
                : [];
            return
            [
                .. Warnings(later, model).Concat(strays)
                    .Select(found => scenario.About(Keys.Drift, $"{Cause}, but see its file later on: {found}")),
            ];
        }
        catch (InputException failure)
        {
            return [scenario.About(Keys.Drift, $"{Cause}, which its file cannot confirm. {failure.Message}")];
        }
    }

    private static IEnumerable<string> Warnings(IReadOnlyList<TargetEvent> events, EphemerisModel model)
    {
        foreach (TargetEvent found in events.Take(MostEventsListed))
        {
            (string from, string to) = (model.Date(found.FromS), model.Date(found.ToS));
            string when = from == to ? $"at {to}" : $"between {from} and {to}";
            yield return found.Kind switch
            {
                TargetEventKind.Burn => Invariant(
                    $"a burn of {found.DeltaVMps:F3} m/s {when}. The package's target coasts through it."),
                TargetEventKind.Jump => Invariant(
                    $"a jump of {Distance(found.JumpM)} and {found.DeltaVMps:F3} m/s {when}. ")
                    + "The package's target coasts through it.",
                _ => $"no segment covers the time {when}, so the target is not checked there.",
            };
        }

        if (events.Count > MostEventsListed)
        {
            yield return $"{events.Count - MostEventsListed} more follow, up to {model.Date(events[^1].ToS)}.";
        }
    }

    private static string Distance(double metres) =>
        metres < 1000 ? Invariant($"{metres:F1} m") : Invariant($"{metres / 1000:F1} km");
}
