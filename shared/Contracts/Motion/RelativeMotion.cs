using System.Runtime.CompilerServices;
using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Numerics;

namespace Nrho.Contracts.Motion;

/// <summary>
/// The chaser's nonlinear motion about the target, from a simulation section alone. The target's surroundings are
/// tabulated once, so a flight only does arithmetic. An instance never changes, and threads may share it.
/// </summary>
/// <remarks>A disturbance is a constant acceleration relative to the target, in inertial axes.</remarks>
public sealed class RelativeMotion
{
    private const int Tenths = LinearModel.SamplesPerStep;

    private readonly SimulationSection _simulation;
    private readonly StepTable _table;
    private readonly int _massCount;

    /// <summary>Tabulates the first <paramref name="steps"/> equal steps of <paramref name="simulation"/>.</summary>
    public RelativeMotion(SimulationSection simulation, double stepDurationS, int steps)
        : this(simulation, Stretches(stepDurationS, steps))
    {
    }

    /// <summary>
    /// Tabulates a flight's steps 0 to N − 1. One that docks also has a step N, of <see cref="ContactRule.CoastS"/>.
    /// </summary>
    public RelativeMotion(SimulationSection simulation, Schedule schedule)
        : this(simulation, [.. Stretches(schedule)])
    {
    }

    private RelativeMotion(SimulationSection simulation, StepTable.Stretch[] stretches) =>
        (_simulation, _table, _massCount) = (simulation, new(simulation, stretches), simulation.MassCount());

    /// <summary>The state after a whole step without thrust.</summary>
    public LvlhState Coast(int step, in LvlhState state) =>
        Fly(step, step * Tenths, (step + 1) * Tenths, state, default(NoThrust), Vec3.Zero);

    /// <summary>The state after one tenth (0 to 9) of a step without thrust.</summary>
    public LvlhState Coast(int step, int tenth, in LvlhState state) => Advance(step, tenth, state, default(NoThrust));

    /// <summary>The state after one tenth (0 to 9) of a step under thrust.</summary>
    public LvlhState Advance<TThrust>(int step, int tenth, in LvlhState state, TThrust thrust)
        where TThrust : struct, IThrustHistory, allows ref struct => Advance(step, tenth, state, thrust, Vec3.Zero);

    /// <summary>The state after one tenth (0 to 9) of a step under thrust and a disturbance.</summary>
    public LvlhState Advance<TThrust>(int step, int tenth, in LvlhState state, TThrust thrust, Vec3 disturbanceMps2)
        where TThrust : struct, IThrustHistory, allows ref struct =>
        Fly(step, step * Tenths + tenth, step * Tenths + tenth + 1, state, thrust, disturbanceMps2);

    /// <summary>From the state at the start of a tenth, the one after a share of it, from 0 to 1.</summary>
    public LvlhState AdvancePart<TThrust>(
        int step, int tenth, double share, in LvlhState state, TThrust thrust, Vec3 disturbanceMps2)
        where TThrust : struct, IThrustHistory, allows ref struct
    {
        ArgumentOutOfRangeException.ThrowIfNegative(share);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(share, 1);
        int boundary = step * Tenths + tenth, first = _table.FirstPoint[boundary], last = first;
        double end = (boundary + share) / Tenths;
        while (_table.Points[last + 2].Steps < end)
        {
            last += 2;
        }

        // The table has the whole pieces. The surroundings of the rest come from the tracks.
        InertialState offset = _table.Frames[boundary].ToInertial(state);
        offset = Cross(step, first, last, offset, ref thrust, disturbanceMps2);
        double start = _table.Points[last].Steps, endS = _table.TimeS(step, end);
        Span<PointGravity> fields = stackalloc PointGravity[3 * _massCount];
        Span<Vec3> pushes = stackalloc Vec3[3];
        _simulation.FieldsOver(_table.TimeS(step, start), endS, fields);
        for (int i = 0; i < 3; i++)
        {
            double steps = double.Lerp(start, end, i / 2.0);
            StepTable.Point point = new(steps, _simulation.FrameAt(_table.TimeS(step, steps)).Axes);
            pushes[i] = Push(step, point, ref thrust, disturbanceMps2);
        }

        double h = (end - start) * _table.StepDurationS(step);
        return _simulation.FrameAt(endS).ToLvlh(Surroundings.Cross(offset, h, fields, pushes));
    }

    private static StepTable.Stretch[] Stretches(double stepDurationS, int steps)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(stepDurationS);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(steps);
        return [.. Enumerable.Repeat(new StepTable.Stretch(0, 0, stepDurationS), steps)];
    }

    private static IEnumerable<StepTable.Stretch> Stretches(Schedule schedule)
    {
        for (int step = 0; step < schedule.Steps; step++)
        {
            int first = schedule.FirstNode(schedule.LegOf(step));
            yield return new(first, schedule.TimeS(first), schedule.StepDurationS(step));
        }

        if (schedule.Contact is not null)
        {
            yield return new(schedule.Steps, schedule.DurationS, ContactRule.CoastS);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vec3 Push<TThrust>(int step, in StepTable.Point point, ref TThrust thrust, Vec3 disturbanceMps2)
        where TThrust : struct, IThrustHistory, allows ref struct => typeof(TThrust) == typeof(NoThrust)
        ? disturbanceMps2
        : point.Axes.TransposeTimes(thrust.AccelerationMps2(point.Steps - step)) + disturbanceMps2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LvlhState Fly<TThrust>(int step, int from, int to, in LvlhState state, TThrust thrust, Vec3 disturbanceMps2)
        where TThrust : struct, IThrustHistory, allows ref struct
    {
        (int first, int last) = (_table.FirstPoint[from], _table.FirstPoint[to]);
        InertialState offset = _table.Frames[from].ToInertial(state);
        return _table.Frames[to].ToLvlh(Cross(step, first, last, offset, ref thrust, disturbanceMps2));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private InertialState Cross<TThrust>(
        int step, int first, int last, InertialState offset, ref TThrust thrust, Vec3 disturbanceMps2)
        where TThrust : struct, IThrustHistory, allows ref struct
    {
        StepTable.Point[] points = _table.Points;
        for (int i = first; i < last; i += 2)
        {
            offset = Surroundings.Cross(
                offset,
                (points[i + 2].Steps - points[i].Steps) * _table.StepDurationS(step),
                _table.Fields.AsSpan(i * _massCount, 3 * _massCount),
                [
                    Push(step, points[i], ref thrust, disturbanceMps2),
                    Push(step, points[i + 1], ref thrust, disturbanceMps2),
                    Push(step, points[i + 2], ref thrust, disturbanceMps2),
                ]);
        }

        return offset;
    }
}
