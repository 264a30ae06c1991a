using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Files;
using Nrho.Numerics.Integration;

namespace Nrho.Ground.Astro.Targets;

/// <summary>How far a coast from the window's start strays from the target's file.</summary>
/// <param name="GreatestM">The greatest distance, at the file's own states and the window's end.</param>
/// <param name="GreatestAtS">When that is.</param>
/// <param name="FinalM">The distance at the window's end.</param>
public readonly record struct Deviation(double GreatestM, double GreatestAtS, double FinalM);

/// <summary>
/// What a target's file says of a window: the state at its start, and how the rest differs from a coast.
/// </summary>
public sealed class SourceTrajectory
{
    // A state this far outside the window says nothing about it.
    private const double ReachS = 10 * EarthMoonSystem.SecondsPerDay;

    // Orbits this close to a point mass are no spacecraft's, and are so fast that following them would take hours.
    private const double CoreRadiusM = 1_500_000;

    internal SourceTrajectory(InertialState start, IReadOnlyList<TargetEvent> events, Deviation deviation) =>
        (Start, Events, Deviation) = (start, events, deviation);

    /// <summary>The target about the Moon at the window's start.</summary>
    public InertialState Start { get; }

    /// <summary>The burns, jumps and gaps within the window, in order.</summary>
    public IReadOnlyList<TargetEvent> Events { get; }

    /// <summary>Zero for a target of one state, which nothing checks.</summary>
    public Deviation Deviation { get; }

    /// <summary>For a target of one state, the time from that state to the window's start. Otherwise null.</summary>
    public double? CoastS { get; internal init; }

    /// <summary>What is doubtful in the file, as whole messages.</summary>
    public IReadOnlyList<string> Warnings => Notes;

    internal List<string> Notes { get; } = [];

    internal static SourceTrajectory Follow(string path, IReadOnlyList<FileArc> written, TargetQuery query)
    {
        (EphemerisModel model, double durationS) = query;
        FileArc[] usable = [.. written.Select(arc => arc with { States = [.. arc.States.Where(IsUsable)] })];
        if (usable.FirstOrDefault(arc => arc.States.Count == 0) is { } empty)
        {
            throw new InputException($"{path}: no state lies near {model.Date(empty.FromS)}, where the kernel covers. "
                + "Export the target with shorter steps.");
        }

        ForceModel forces = model.Forces(
            Math.Min(usable.Min(arc => arc.States[0].TimeS), 0),
            Math.Max(usable.Max(arc => arc.States[^1].TimeS), durationS),
            "The target's file");
        try
        {
            SourceArc[] arcs = [.. usable.Select(arc => new SourceArc(arc, AboutMoon(arc), forces, query.GraceS))];
            List<TargetEvent> events = JoinBurns(FindEvents(arcs));

            // A probe far from the Moon has such numbers too, but it coasts.
            (double firstS, InertialState first) = usable[0].States[0];
            (first, InertialState centre) = (usable[0].Axes.Turn(first), usable[0].CentreAt(firstS));
            if (events.Count > 0 && LooksLikeMetres(first, centre))
            {
                throw InMetres(path, first + centre);
            }

            InertialState start = forces.Propagate(arcs[0].First.State, arcs[0].FromS, 0);
            return new(start, events, Compare(forces, start, arcs.SelectMany(arc => arc.States)));
        }
        catch (IntegrationException error)
        {
            throw Underground(error.Time);
        }

        TimedState[] AboutMoon(FileArc arc) => [.. arc.States.Select(row =>
        {
            InertialState state = arc.Axes.Turn(row.State) + arc.CentreAt(row.TimeS);
            double toEarthM = (state.PositionM - forces.Bodies[0].PositionAt(row.TimeS)).Length;
            return Math.Min(state.PositionM.Length, toEarthM) > CoreRadiusM
                ? new TimedState(row.TimeS, state)
                : throw Underground(row.TimeS);
        })];

        InputException Underground(double timeS) => new(
            $"{path}: near {model.Date(timeS)} the target is deep inside the Moon or the Earth. "
            + "Check the file's centre, and its units: an OEM is in km, and an STK file in metres by default.");

        bool IsUsable(TimedState state) => (state.TimeS >= 0 && state.TimeS <= durationS)
            || (state.TimeS > -ReachS && state.TimeS < durationS + ReachS && model.Covers(state.TimeS));
    }

    /// <summary>Whether a state is far from the Moon and fast, where a thousandth of it would be near.</summary>
    internal static bool LooksLikeMetres(in InertialState written, in InertialState centre) =>
        (written + centre) is { PositionM.Length: > CoreRadiusM * 1000, VelocityMps.Length: > 10_000 }
        && (written.PositionM / 1000 + centre.PositionM).Length < 2e9;

    internal static InputException InMetres(string place, in InertialState aboutMoon) => new(
        $"{place}: the numbers look like metres. As kilometres they put the target "
        + FormattableString.Invariant($"{aboutMoon.PositionM.Length / 1e3:N0} km from the Moon. ")
        + "Give them in km and km/s.");

    private static IEnumerable<TargetEvent> FindEvents(SourceArc[] arcs)
    {
        for (int i = 0; i < arcs.Length; i++)
        {
            if (i > 0)
            {
                // Either segment may be the one with fewer digits, so both must see a fault in the seam.
                Leg seam = arcs[i].Test.Judge(arcs[i - 1].Last, arcs[i].First);
                if (seam.SpanS > TargetQuery.LeastGapS)
                {
                    yield return seam.ToEvent(TargetEventKind.Gap);
                }

                if (seam.Kind is { } kind && arcs[i - 1].Test.Judge(seam.From, seam.To).Kind is not null)
                {
                    yield return seam.ToEvent(kind);
                }
            }

            foreach (Leg leg in arcs[i].BrokenLegs())
            {
                yield return leg.ToEvent(leg.Kind!.Value);
            }
        }
    }

    /// <summary>A burn that goes on from leg to leg is one burn.</summary>
    private static List<TargetEvent> JoinBurns(IEnumerable<TargetEvent> events)
    {
        List<TargetEvent> joined = [];
        foreach (TargetEvent next in events)
        {
            if (joined is [.., { Kind: TargetEventKind.Burn } last] && next.Kind == last.Kind && next.FromS == last.ToS)
            {
                joined[^1] = last with { ToS = next.ToS, DeltaVMps = last.DeltaVMps + next.DeltaVMps };
            }
            else
            {
                joined.Add(next);
            }
        }

        return joined;
    }

    private static Deviation Compare(ForceModel forces, InertialState start, IEnumerable<TimedState> states)
    {
        TimedState coast = new(0, start);
        Deviation deviation = default;
        foreach ((double timeS, InertialState state) in states)
        {
            coast = new(timeS, forces.Propagate(coast.State, coast.TimeS, timeS));
            double distanceM = (state - coast.State).PositionM.Length;
            deviation = distanceM > deviation.GreatestM
                ? new(distanceM, timeS, distanceM)
                : deviation with { FinalM = distanceM };
        }

        return deviation;
    }
}
