using Nrho.Contracts.Model;
using Nrho.Guidance.Solver;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Paper;

/// <summary>
/// The thruster bounds of the paper's program. After its corridor faces, a step has six slots for its impulse and six
/// for each of its <see cref="ThrustBounds"/>, each six in the order +x, −x, +y, −y, +z, −z.
/// </summary>
internal sealed class ThrusterRows
{
    private const int State = StageShape.State;
    private const int FirstImpulseSlot = Corridor.FaceCount;
    private const int FirstThrustSlot = FirstImpulseSlot + 6;

    private readonly PaperStages _stages;
    private readonly ThrustBounds _bounds;
    private readonly int _steps;
    private readonly int _size;
    private readonly double _stepS;
    private readonly Vec3? _maxImpulseMps;
    private readonly Vec3 _maxThrustMps;

    public ThrusterRows(FlightSection flight, PaperStages stages)
    {
        (_stages, _steps, _size, _stepS) = (stages, flight.Steps, stages.Shape.Size, flight.StepDurationS);
        _bounds = new(_steps, flight.Electric);
        _maxImpulseMps = flight.Impulsive?.MaxMps;
        _maxThrustMps = _stepS * (flight.Electric?.MaxMps2 ?? Vec3.Zero);
        SlotsPerStep = FirstThrustSlot + 6 * _bounds.SlotsPerStep;
    }

    /// <summary>With the corridor's.</summary>
    public int SlotsPerStep { get; }

    /// <summary>With the corridor's.</summary>
    public int MostRowsAtOnce => _steps * FirstThrustSlot + 6 * _bounds.MostAtOnce;

    /// <summary>Null with electric thrust: its samples bound the spline, and not its control points.</summary>
    public double? LargestInputMps => _stages.Points > 0 ? null : _maxImpulseMps?.MaxAbs;

    /// <summary>
    /// What a stage's z commands. The solver's tolerance grows with the plan, so after an absurd measurement it does
    /// not hold the bounds by itself.
    /// </summary>
    public Command CommandOf(ReadOnlySpan<double> z)
    {
        Span<Vec3> points = stackalloc Vec3[_stages.Points];
        Vec3 share = new(ShareWithinBound(z, 0), ShareWithinBound(z, 1), ShareWithinBound(z, 2));
        for (int l = 0; l < points.Length; l++)
        {
            Vec3 point = Vec3.From(z[(State + 3 * l)..]) / _stepS;
            points[l] = new(share.X * point.X, share.Y * point.Y, share.Z * point.Z);
        }

        Vec3 impulse = _maxImpulseMps is { } max ? Vec3.From(z[_stages.ImpulseAt..]).Clip(max) : Vec3.Zero;
        return new() { ImpulseMps = impulse, Thrust = new(points) };
    }

    public double Excess(int step, int slot, ReadOnlySpan<double> z, bool relaxed)
    {
        (int bound, int axis, double sign) = Decode(slot);
        if (bound < 0)
        {
            return _maxImpulseMps is { } max && max[axis] > 0
                ? sign * z[_stages.ImpulseAt + axis] - max[axis]
                : double.NegativeInfinity;
        }

        (int start, int end) = _bounds.Of(step, relaxed);
        return bound >= start && bound < end && _maxThrustMps[axis] > 0
            ? sign * Thrust(z, step, bound, axis) - _maxThrustMps[axis]
            : double.NegativeInfinity;
    }

    /// <summary>Writes a row's coefficients on z into zeros.</summary>
    public void Describe(int step, int slot, Span<double> coefficients)
    {
        (int bound, int axis, double sign) = Decode(slot);
        if (bound < 0)
        {
            coefficients[_stages.ImpulseAt + axis] = sign;
            return;
        }

        ReadOnlySpan<double> weights = _bounds.Weights(step, bound);
        for (int l = 0; l < weights.Length; l++)
        {
            coefficients[State + 3 * l + axis] = sign * weights[l];
        }
    }

    /// <summary>Offers the violated bounds, in groups after those of the corridor's steps.</summary>
    public void Scan(ReadOnlySpan<double> plan, bool relaxed, ViolationList violations)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            int firstGroup = (1 + 2 * axis) * (_steps + 1);
            if (_maxImpulseMps is { } max)
            {
                ScanImpulses(plan, axis, max[axis], firstGroup, violations);
            }

            if (_stages.Points > 0)
            {
                ScanThrust(plan, axis, relaxed, firstGroup + _steps + 1, violations);
            }
        }
    }

    // The bound is −1 for the impulse.
    private static (int Bound, int Axis, double Sign) Decode(int slot)
    {
        (int six, int side) = Math.DivRem(slot - FirstImpulseSlot, 6);
        return (six - 1, side / 2, side % 2 == 0 ? 1 : -1);
    }

    private double Thrust(ReadOnlySpan<double> z, int step, int bound, int axis)
    {
        ReadOnlySpan<double> weights = _bounds.Weights(step, bound);
        double thrust = 0;
        for (int l = 0; l < weights.Length; l++)
        {
            thrust += weights[l] * z[State + 3 * l + axis];
        }

        return thrust;
    }

    private double ShareWithinBound(ReadOnlySpan<double> z, int axis)
    {
        double peak = 0, max = _maxThrustMps[axis];
        for (int bound = 0; bound < _bounds.Of(0, relaxed: false).End; bound++)
        {
            peak = Math.Max(peak, Math.Abs(Thrust(z, 0, bound, axis)));
        }

        return peak > max ? max / peak : 1;
    }

    private void ScanImpulses(ReadOnlySpan<double> plan, int axis, double max, int firstGroup, ViolationList violations)
    {
        ReadOnlySpan<double> impulses = plan[(_stages.Prelude * _size + _stages.ImpulseAt + axis)..];
        for (int step = 0; step < _steps; step++)
        {
            double impulse = impulses[step * _size];
            if (Math.Abs(impulse) > max)
            {
                int row = step * SlotsPerStep + FirstImpulseSlot + 2 * axis + (impulse < 0 ? 1 : 0);
                violations.Offer(firstGroup + step, row, Math.Abs(impulse) - max);
            }
        }
    }

    private void ScanThrust(ReadOnlySpan<double> plan, int axis, bool relaxed, int firstGroup, ViolationList violations)
    {
        // A spline stays between its control points, so only steps that a point beyond the bound shapes need a look.
        ReadOnlySpan<double> newest = plan[(_stages.Shape.Carried + axis)..];
        double max = _maxThrustMps[axis];
        for (int stage = 0, lastSuspect = -1; stage < _stages.Count; stage++)
        {
            lastSuspect = Math.Abs(newest[stage * _size]) > max ? stage : lastSuspect;
            int step = stage - _stages.Prelude;
            (int start, int end) = step >= 0 && step <= lastSuspect ? _bounds.Of(step, relaxed) : default;
            for (int bound = start; bound < end; bound++)
            {
                double thrust = Thrust(plan[(stage * _size)..], step, bound, axis);
                int row = step * SlotsPerStep + FirstThrustSlot + 6 * bound + 2 * axis + (thrust < 0 ? 1 : 0);
                violations.Offer(firstGroup + step, row, Math.Abs(thrust) - max);
            }
        }
    }
}
