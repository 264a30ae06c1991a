using System.Runtime.CompilerServices;
using Nrho.Contracts.Model;
using Nrho.Numerics;

namespace Nrho.Contracts.Motion;

/// <summary>A point of a free drift.</summary>
/// <param name="TimeS">From the flight's start.</param>
/// <param name="State">In the flight's frame at that time.</param>
public readonly record struct DriftPoint(double TimeS, LvlhState State)
{
    public double RangeM => State.PositionM.Length;
}

/// <summary>
/// Where a chaser goes that loses all thrust at a node, for <see cref="FlightSection.DriftS"/>. The motion is
/// nonlinear, and all drifts share one table in inertial axes. An instance never changes, and threads may share it.
/// </summary>
public sealed class FreeDrift
{
    // The error goes with the fourth power of this. It is within 0.01% even of a range far below the drift's size.
    private const double MaxTurnRad = 0.025;

    private readonly SimulationSection _simulation;
    private readonly Schedule _schedule;
    private readonly double _driftS;
    private readonly int _massCount;

    // The ends of the pieces, and the field of each mass at those and at the middles.
    private readonly double[] _timesS;
    private readonly PointGravity[] _fields;

    /// <exception cref="ArgumentException">No leg has a keep-out sphere, so the tracks cover no drift.</exception>
    public FreeDrift(SimulationSection simulation, FlightSection flight)
    {
        (_simulation, _massCount) = (simulation, simulation.MassCount());
        (_schedule, _driftS) = (new(flight), flight.DriftS);
        if (_schedule.DriftNodes.Count == 0)
        {
            throw new ArgumentException("No leg has a keep-out sphere, so the tracks cover no drift.", nameof(flight));
        }

        double endS = _schedule.DurationS + _driftS;
        PointGravity[] piece = new PointGravity[2 * _massCount];
        double squaredRate = simulation.FieldsAt(0, piece);
        List<double> timesS = [0];
        List<PointGravity> fields = [.. piece.AsSpan(0, _massCount)];
        for (double nowS = 0; nowS < endS; nowS = timesS[^1])
        {
            double longestS = double.MaxNumber(MaxTurnRad / Math.Sqrt(squaredRate), endS / Surroundings.MaxExtraPieces);
            timesS.Add(Math.Min(nowS + longestS, endS));
            simulation.FieldsAt((nowS + timesS[^1]) / 2, piece);
            squaredRate = simulation.FieldsAt(timesS[^1], piece.AsSpan(_massCount));
            fields.AddRange(piece);
        }

        (_timesS, _fields) = ([.. timesS], [.. fields]);
    }

    /// <summary>Where a drift comes nearest to the origin, in continuous time. This allocates nothing.</summary>
    /// <param name="node">Where it starts, from 0 to N.</param>
    /// <param name="state">The state just after that node's impulse.</param>
    /// <param name="disturbanceMps2">A constant acceleration relative to the target, in inertial axes.</param>
    public DriftPoint Nearest(int node, in LvlhState state, Vec3 disturbanceMps2) =>
        InFrame(Fly(node, state, disturbanceMps2, arcs: null));

    /// <summary>The same drift at the ends of some equal intervals and at its nearest point, in order.</summary>
    public IReadOnlyList<DriftPoint> Path(int node, in LvlhState state, Vec3 disturbanceMps2, int intervals)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(intervals);
        List<DriftArc> arcs = [];
        List<DriftPoint> points = [InFrame(Fly(node, state, disturbanceMps2, arcs))];
        for (int i = 0, arc = 0; i <= intervals; i++)
        {
            double timeS = _schedule.TimeS(node) + _driftS * ((double)i / intervals);
            while (arcs[arc].ToS < timeS)
            {
                arc++;
            }

            points.Add(InFrame(new(timeS, arcs[arc].At(timeS))));
        }

        return [.. points.DistinctBy(point => point.TimeS).OrderBy(point => point.TimeS)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TimedState Fly(int node, in LvlhState state, Vec3 disturbanceMps2, List<DriftArc>? arcs)
    {
        double fromS = _schedule.TimeS(node), endS = fromS + _driftS;
        InertialState offset = _simulation.FrameAt(fromS).ToInertial(state);
        TimedState nearest = new(fromS, offset);
        Span<PointGravity> partial = stackalloc PointGravity[3 * _massCount];
        int found = Array.BinarySearch(_timesS, fromS);
        for (int piece = found >= 0 ? found : ~found - 1; fromS < endS; piece++)
        {
            double toS = Math.Min(_timesS[piece + 1], endS);
            scoped ReadOnlySpan<PointGravity> fields = _fields.AsSpan(2 * piece * _massCount, 3 * _massCount);
            if (fromS != _timesS[piece] || toS != _timesS[piece + 1])
            {
                _simulation.FieldsOver(fromS, toS, partial);
                fields = partial;
            }

            InertialState next =
                Surroundings.Cross(offset, toS - fromS, fields, [disturbanceMps2, disturbanceMps2, disturbanceMps2]);
            DriftArc arc = new(fromS, offset, toS, next);
            arcs?.Add(arc);
            (nearest, offset, fromS) = (arc.Nearer(nearest, fromS, toS), next, toS);
        }

        return nearest;
    }

    private DriftPoint InFrame(in TimedState point) =>
        new(point.TimeS, _simulation.FrameAt(point.TimeS).ToLvlh(point.State));
}
