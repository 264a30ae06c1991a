using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Files;
using Nrho.Ground.Astro.Oem;
using Nrho.Ground.Astro.Targets;
using Nrho.Ground.Products.Scenarios;
using Nrho.Numerics;
using static System.FormattableString;
using static Nrho.Ground.Products.Building.EphemerisTarget;

namespace Nrho.Ground.Products.Building;

/// <summary>A target from its own files, or from one state, with what checks it.</summary>
internal sealed class OwnTarget(Scenario scenario, ScenarioFiles files, EphemerisModel model)
{
    private const int MostEventsListed = 100;

    private string Name =>
        scenario.Has(Keys.State) ? scenario.About(Keys.State, "").TrimEnd(' ', ':') : string.Join(", ", files.Targets);

    /// <param name="spanS">What the package's tracks will cover.</param>
    public TargetSetup Prepare(double spanS)
    {
        SourceTrajectory source = Read(scenario.DurationS());
        List<string> warnings = [.. source.Warnings, .. Warnings(source.Events).Select(found => $"{Name}: {found}")];
        BuildFact[] facts = source.CoastS is double coastS ? Unchecked(coastS, warnings) : Check(source, warnings);
        ForceModel forces = PackageForces(scenario, model, spanS);
        return new(forces, source.Start)
        {
            Facts = facts,
            Warnings = scenario.Has(Keys.Drift) ? [.. warnings, .. DriftWarnings(spanS)] : warnings,
        };
    }

    private SourceTrajectory Read(double durationS)
    {
        TargetQuery query = new(model, durationS)
        {
            NaifId = scenario.Has(Keys.NaifId) ? (int)scenario.Get(Keys.NaifId) : null,
            HasFrameBias = scenario.IsSet(Keys.FrameBias),
            StartsAsRelease1 = scenario.StartsAsRelease1,
        };
        if (!scenario.Has(Keys.State))
        {
            return TargetFile.Read(files.Targets, query);
        }

        double[] values = scenario.Get(Keys.State);
        InertialState state =
            Naming.AxesOf("EME2000", query.HasFrameBias).Turn(new(Vec3.From(values), Vec3.From(values.AsSpan(3))));
        int centre = Naming.CentreOf(scenario.Get(Keys.Centre))!.Value;
        return state.IsPlausible()
            ? SingleState.Coast(Name, new(scenario.Get(Keys.StateEpoch), state), centre, [], query)
            : throw scenario.Refuse(Keys.State, "this is too fast to be real. Write the position, then the velocity.");
    }

    private BuildFact[] Unchecked(double coastS, List<string> warnings)
    {
        string coast = Invariant($"{Math.Abs(coastS) / 3600:F2} h {(coastS < 0 ? "back " : "")}to the window's start");
        warnings.Add($"{Name}: the target is one state, which coasts {coast}. Nothing checks that coast against the "
            + "real motion: for that, give an ephemeris of the window.");
        return [new("coast_s", coastS, "target", $"coasts from one state of {model.Date(-coastS)}, unchecked")];
    }

    private BuildFact[] Check(SourceTrajectory source, List<string> warnings)
    {
        (double greatestM, double greatestAtS, double finalM) = source.Deviation;
        string greatest = $"{Distance(greatestM)} from its file, at {model.Date(greatestAtS)}";
        if (greatestM > scenario.Get(Keys.MaxDeviation))
        {
            string refusal = $"the coasting target strays {greatest}, and the limit is "
                + $"{Distance(scenario.Get(Keys.MaxDeviation))}. Move or shorten the window, or raise the limit.";
            throw scenario.Refuse(Keys.MaxDeviation, string.Join('\n', [refusal, .. warnings]));
        }

        return
        [
            new("deviation_m", greatestM, "target strays", $"at most {greatest}"),
            new("final_deviation_m", finalM, "at the end", $"{Distance(finalM)} from its file"),
        ];
    }

    /// <summary>The drifts outlast the flight, and are safe only of a target that goes on coasting.</summary>
    private string[] DriftWarnings(double spanS)
    {
        const string Cause = "the drifts are judged against a target that coasts";
        try
        {
            SourceTrajectory source = Read(spanS);
            (double greatestM, double greatestAtS, _) = source.Deviation;

            // A jump is the file's doing and not the target's. A large one shows as straying.
            TargetEvent[] later =
                [.. source.Events.Where(e => e.Kind == TargetEventKind.Burn && e.FromS >= scenario.DurationS())];
            string[] strays = source.CoastS is null && greatestM > scenario.Get(Keys.MaxDeviation)
                ? [$"it is {Distance(greatestM)} from that coast at {model.Date(greatestAtS)}."]
                : [];
            return
            [
                .. Warnings(later).Concat(strays)
                    .Select(found => scenario.About(Keys.Drift, $"{Cause}, but see its file later on: {found}")),
            ];
        }
        catch (InputException failure)
        {
            return [scenario.About(Keys.Drift, $"{Cause}, which its file cannot confirm. {failure.Message}")];
        }
    }

    private IEnumerable<string> Warnings(IReadOnlyList<TargetEvent> events)
    {
        foreach (TargetEvent found in events.Take(MostEventsListed))
        {
            // The end is rounded up, so that a window which starts there starts after the event.
            (string from, string to) = (model.Date(found.FromS), model.DateFrom(found.ToS));
            string when = found.ToS - found.FromS < 1e-3 ? $"at {to}" : $"between {from} and {to}";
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
            yield return $"{events.Count - MostEventsListed} more follow, up to {model.DateFrom(events[^1].ToS)}.";
        }
    }
}
