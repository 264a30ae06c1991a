using Nrho.Contracts.Model;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Solver;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Paper;

/// <summary>
/// Which vectors the paper's program bounds, each by its <see cref="ThrusterRows"/>. After its corridor faces, a step
/// has slots for its impulse, for the thrust at those of the paper's n_u + 1 times that fall in it, and for the control
/// points that no earlier step has, the newest first.
/// </summary>
/// <remarks>
/// A relaxed program bounds the points in place of the samples. That bounds the thrust at all times, and keeps the rows
/// independent: under full thrust all ten samples of a step would be active, with one point to serve them.
/// </remarks>
internal sealed class PaperLimits
{
    private const int State = StageShape.State, Faces = Corridor.FaceCount, Six = ThrusterRows.Count;

    private readonly PaperStages _stages;
    private readonly int _steps;
    private readonly int _size;
    private readonly double _stepS;
    private readonly Vec3? _maxImpulseMps;
    private readonly Vec3 _maxThrustMps;
    private readonly ThrusterRows _impulse;
    private readonly ThrusterRows[][] _samples;
    private readonly ThrusterRows[] _points;

    // A step's vectors are numbered: 0 for the impulse, the samples from 1, and the points from here.
    private readonly int _firstPoint;

    public PaperLimits(FlightSection flight, PaperStages stages)
    {
        (_stages, _steps, _size, _stepS) = (stages, flight.Steps, stages.Shape.Size, flight.StepDurationS);
        _maxImpulseMps = flight.Impulsive?.MaxMps;
        _maxThrustMps = _stepS * (flight.Electric?.MaxMps2 ?? Vec3.Zero);
        _impulse = new(stages.ImpulseAt, 1);
        _samples = Samples(_steps, flight.Electric?.BoundSamples ?? -1, stages.Points);
        _points = [.. Enumerable.Range(0, stages.Points).Reverse().Select(l => new ThrusterRows(State + 3 * l, 1))];
        _firstPoint = 1 + _samples.Max(step => step.Length);
        SlotsPerStep = Faces + Six * (_firstPoint + _points.Length);
        int thrusts = _points.Length == 0 ? 0 : Math.Max(_samples.Sum(step => step.Length), stages.Count);
        MostRowsAtOnce = _steps * (Faces + Six) + Six * thrusts;
    }

    /// <summary>With the corridor's.</summary>
    public int SlotsPerStep { get; }

    /// <summary>With the corridor's, be the program hard or relaxed.</summary>
    public int MostRowsAtOnce { get; }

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

        Vec3 impulse = _maxImpulseMps is { } max ? _impulse.Of(z).Clip(max) : Vec3.Zero;
        return new() { ImpulseMps = impulse, Thrust = new(points) };
    }

    public double Excess(int step, int slot, ReadOnlySpan<double> z, bool relaxed)
    {
        (int vector, int row) = Math.DivRem(slot - Faces, Six);
        (int start, int end) = Thrusts(step, relaxed);
        Vec3 max = vector == 0 ? _maxImpulseMps.GetValueOrDefault()
            : vector >= start && vector < end ? _maxThrustMps
            : Vec3.Zero;

        // An axis with a bound of zero has no input, and so no rows.
        return max[ThrusterRows.AxisOf(row)] > 0
            ? ThrusterRows.Excess(row, Rows(step, vector).Of(z), max)
            : double.NegativeInfinity;
    }

    /// <summary>Writes a row's coefficients on z into zeros.</summary>
    public void Describe(int step, int slot, Span<double> coefficients)
    {
        (int vector, int row) = Math.DivRem(slot - Faces, Six);
        Rows(step, vector).Describe(row, Mat3.Identity, coefficients);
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

    private static ThrusterRows[][] Samples(int steps, int intervals, int points)
    {
        List<ThrusterRows>[] samples = [.. Enumerable.Range(0, steps).Select(_ => new List<ThrusterRows>())];
        for (int sample = 0; sample <= intervals; sample++)
        {
            int step = Math.Min(sample * steps / intervals, steps - 1);
            double[] weights = new double[points];
            UniformBSpline.Weights((double)(sample * steps - step * intervals) / intervals, weights);
            samples[step].Add(new(State, weights));
        }

        return [.. samples.Select(step => step.ToArray())];
    }

    // The vectors of a step by which a program bounds the thrust.
    private (int Start, int End) Thrusts(int step, bool relaxed) => relaxed
        ? (_firstPoint, _firstPoint + (step == 0 ? _points.Length : 1))
        : (1, 1 + _samples[step].Length);

    private ThrusterRows Rows(int step, int vector) =>
        vector == 0 ? _impulse : vector < _firstPoint ? _samples[step][vector - 1] : _points[vector - _firstPoint];

    private double ShareWithinBound(ReadOnlySpan<double> z, int axis)
    {
        double peak = 0, max = _maxThrustMps[axis];
        foreach (ThrusterRows sample in _samples[0])
        {
            peak = Math.Max(peak, Math.Abs(sample.Of(z, axis)));
        }

        return peak > max ? max / peak : 1;
    }

    private void ScanImpulses(ReadOnlySpan<double> plan, int axis, double max, int firstGroup, ViolationList violations)
    {
        ReadOnlySpan<double> impulses = plan[(_stages.Prelude * _size + _stages.ImpulseAt + axis)..];
        for (int step = 0; step < _steps; step++)
        {
            double impulse = impulses[step * _size];
            if (!(Math.Abs(impulse) <= max))
            {
                ThrusterRows.Offer(violations, firstGroup + step, step * SlotsPerStep + Faces, axis, impulse, max);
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
            lastSuspect = Math.Abs(newest[stage * _size]) <= max ? lastSuspect : stage;
            int step = stage - _stages.Prelude;
            (int start, int end) = step >= 0 && step <= lastSuspect ? Thrusts(step, relaxed) : default;
            for (int vector = start; vector < end; vector++)
            {
                double thrust = Rows(step, vector).Of(plan[(stage * _size)..], axis);
                int first = step * SlotsPerStep + Faces + Six * vector;
                ThrusterRows.Offer(violations, firstGroup + step, first, axis, thrust, max);
            }
        }
    }
}
