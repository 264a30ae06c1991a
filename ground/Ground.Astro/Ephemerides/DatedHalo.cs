using MathNet.Numerics.RootFinding;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Files;
using Nrho.Ground.Astro.Orbits;
using Nrho.Numerics;
using Nrho.Numerics.Integration;
using static System.FormattableString;

namespace Nrho.Ground.Astro.Ephemerides;

/// <summary>
/// A halo orbit of the CR3BP, corrected into a coast of the ephemeris model with a perilune on a date.
/// </summary>
public sealed class DatedHalo
{
    private const int LeastRevolutionsEachSide = 2, MostRevolutions = 120;

    // None lies near a perilune, where a small change of timing would throw it far.
    private const int NodesPerRevolution = 3;

    private const double AllowedGapM = 1, AllowedGapMps = 1e-3;

    // Beyond this share of the orbit's size from its guess, a coast is some other trajectory.
    private const double AllowedDrift = 0.5;

    private readonly ForceModel _forces;
    private readonly Patch _patch;

    private DatedHalo(ForceModel forces, Patch patch, double periluneS, int before, int after) =>
        (_forces, _patch, PeriluneS, RevolutionsBefore, RevolutionsAfter) = (forces, patch, periluneS, before, after);

    /// <summary>The time of the perilune that was asked for.</summary>
    public double PeriluneS { get; }

    public double PeriluneRadiusM => StateAt(PeriluneS).PositionM.Length;

    public int RevolutionsBefore { get; }

    public int RevolutionsAfter { get; }

    /// <summary>The greatest break in position from one arc to the next.</summary>
    public double GapM => _patch.GapM;

    /// <summary>The greatest break in velocity.</summary>
    public double GapMps => _patch.GapMps;

    /// <summary>Corrects two revolutions on either side of the perilune, and one beyond either end of a span.</summary>
    /// <param name="orbit">The orbit to start from.</param>
    /// <param name="model">The bodies.</param>
    /// <param name="periluneS">The time of a perilune, since the model's start.</param>
    /// <param name="spanS">How long after that start the trajectory is needed.</param>
    /// <exception cref="OrbitNotFoundException">No coast near the orbit was found.</exception>
    public static DatedHalo Correct(HaloOrbit orbit, EphemerisModel model, double periluneS, double spanS) =>
        Correct(orbit, model, periluneS, RevolutionsFor(orbit, periluneS, spanS));

    /// <summary>Those that are corrected for a span from time zero, about a perilune at the given time.</summary>
    internal static (int Before, int After) RevolutionsFor(HaloOrbit orbit, double periluneS, double spanS)
    {
        int before = Math.Max((int)Math.Ceiling(periluneS / orbit.PeriodS) + 1, LeastRevolutionsEachSide);
        int after = Math.Max((int)Math.Ceiling((spanS - periluneS) / orbit.PeriodS) + 1, LeastRevolutionsEachSide);
        if (before + after > MostRevolutions)
        {
            throw new OrbitNotFoundException($"reaching the window from that perilune takes {before + after} "
                + $"revolutions, and the limit is {MostRevolutions}. Choose a perilune nearer to the window");
        }

        return (before, after);
    }

    internal static DatedHalo Correct(
        HaloOrbit orbit, EphemerisModel model, double periluneS, (int Before, int After) revolutions)
    {
        (int before, int after) = revolutions;
        double[] phases =
        [
            .. Enumerable.Range(-before * NodesPerRevolution - 1, (before + after) * NodesPerRevolution + 2)
                .Select(node => (node + 0.5) / NodesPerRevolution),
        ];
        ForceModel forces = model.Forces(
            periluneS + phases[0] * orbit.PeriodS, periluneS + phases[^1] * orbit.PeriodS, "The orbit's correction");
        TimedState[] guess = [.. phases.Select(phase => Guess(orbit, forces, periluneS, phase * orbit.PeriodS))];
        try
        {
            Patch patch = Shoot(orbit, forces, guess, periluneS, Enumerable.Range(-before, before + after + 1));
            DatedHalo halo = new(forces, patch, periluneS, before, after);
            return halo.Objection(guess, model) is { } objection ? throw NotFound(objection) : halo;
        }
        catch (IntegrationException error)
        {
            throw NotFound($"it runs into the Moon near {model.Date(error.Time)}");
        }

        OrbitNotFoundException NotFound(string why) => new(
            Invariant($"multiple shooting found no ballistic trajectory near the {orbit.PeriodDays:F2}-day ")
            + $"{orbit.Family} orbit: {why}. Try another date or period, or a window nearer to the perilune");
    }

    /// <summary>The state at a time within the corrected span.</summary>
    public InertialState StateAt(double timeS)
    {
        TimedState node = _patch.Nodes[StateTable.IntervalAt(_patch.Nodes.Count, i => _patch.Nodes[i].TimeS, timeS)];
        return _forces.Propagate(node.State, node.TimeS, timeS);
    }

    /// <summary>The CR3BP's state, turned with the Earth-Moon line of the time.</summary>
    private static TimedState Guess(HaloOrbit orbit, ForceModel forces, double periluneS, double afterPeriluneS)
    {
        double timeS = periluneS + afterPeriluneS;
        return new(timeS, orbit.StateAt(afterPeriluneS).ToInertial(forces.Bodies[0].MotionAt(timeS).State));
    }

    /// <summary>
    /// Of the many coasts near the guess, most swing between low and high perilunes. So a first round also asks,
    /// softly, for the orbit's own angular momentum at each perilune, which sets its height. A second closes the gaps.
    /// </summary>
    private static Patch Shoot(
        HaloOrbit orbit, ForceModel forces, TimedState[] guess, double periluneS, IEnumerable<int> revolutions)
    {
        const double HeightWeight = 0.03, ApsisWeight = 0.2;
        InertialState perilune = Guess(orbit, forces, periluneS, 0).State;
        double momentum = perilune.PositionM.Cross(perilune.VelocityMps).Length;
        Goal apsis = new(periluneS, Apsis);
        Goal[] heights = [.. revolutions.Select(turn => new Goal(periluneS + turn * orbit.PeriodS, Height))];

        MultipleShooting shooting = new(forces, guess);
        Patch shaped = shooting.Improve(guess, [apsis, .. heights], leastGain: 0.1);
        return shooting.Improve(shaped.Nodes, [apsis], leastGain: 0);

        (double, InertialState) Apsis(InertialState state)
        {
            (Vec3 r, Vec3 v) = state;
            double weight = ApsisWeight / momentum;
            return (weight * r.Dot(v), new(weight * v, weight * r));
        }

        (double, InertialState) Height(InertialState state)
        {
            (Vec3 r, Vec3 v) = state;
            double weight = HeightWeight / momentum;
            Vec3 axis = weight * r.Cross(v).Normalized();
            return (weight * (r.Cross(v).Length - momentum), new(v.Cross(axis), axis.Cross(r)));
        }
    }

    private string? Objection(TimedState[] guess, EphemerisModel model)
    {
        if (GapM > AllowedGapM || GapMps > AllowedGapMps)
        {
            return Invariant($"it did not converge, and left gaps of {GapM:G3} m and {GapMps:G3} m/s");
        }

        double sizeM = guess.Max(node => node.State.PositionM.Length);
        double driftM = guess.Zip(_patch.Nodes).Max(pair => (pair.First.State - pair.Second.State).PositionM.Length);
        if (driftM > AllowedDrift * sizeM)
        {
            return Invariant($"the one that it found strays by {driftM / 1000:F0} km");
        }

        (Vec3 r, Vec3 v, Vec3 a) = _forces.Motion(PeriluneS, StateAt(PeriluneS));
        if (Math.Abs(r.Normalized().Dot(v)) > AllowedGapMps || v.LengthSquared + r.Dot(a) <= 0)
        {
            return "the one that it found has no perilune at the epoch";
        }

        (double timeS, double radiusM) = LowestPoint();
        return radiusM < EarthMoonSystem.MoonRadiusM ? $"it passes through the Moon at {model.Date(timeS)}" : null;
    }

    private (double TimeS, double RadiusM) LowestPoint()
    {
        (double TimeS, double RadiusM) lowest = (PeriluneS, PeriluneRadiusM);
        foreach ((TimedState from, TimedState to) in _patch.Nodes.Zip(_patch.Nodes.Skip(1)))
        {
            if (RangeRate(from.TimeS) < 0 && RangeRate(to.TimeS) > 0)
            {
                double timeS = Brent.FindRoot(RangeRate, from.TimeS, to.TimeS, accuracy: 1e-2);
                double radiusM = StateAt(timeS).PositionM.Length;
                lowest = radiusM < lowest.RadiusM ? (timeS, radiusM) : lowest;
            }
        }

        return lowest;

        double RangeRate(double timeS)
        {
            (Vec3 r, Vec3 v) = StateAt(timeS);
            return r.Normalized().Dot(v);
        }
    }
}
