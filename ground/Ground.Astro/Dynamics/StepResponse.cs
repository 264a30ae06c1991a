using System.Runtime.CompilerServices;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Ground.Astro.Dynamics;

/// <summary>
/// How the chaser answers, within one step, to each unit of its start state and of its thrust. Each answer is an
/// inertial offset that is mapped to LVLH when it is read, so LVLH's angular acceleration is never needed.
/// </summary>
internal sealed class StepResponse
{
    // The offsets, in order: six for the start state, then three axes for each thrust shape. The shapes are the ramps
    // 1 − τ and τ, and the B-spline weights of the step's control points. Last come three axes for a disturbance.
    private const int FirstRamp = 6, Ramps = 2, FirstSpline = FirstRamp + 3 * Ramps;

    private readonly ForceModel _forces;
    private readonly IThirdBody _guide;
    private readonly LvlhConvention _convention;
    private readonly double _startS, _durationS;
    private readonly double[] _shapes;
    private readonly int? _firstDisturbance;
    private readonly PerturbedCoast _coast;
    private LvlhFrame _frame;

    /// <summary>Starts at fraction 0. There are no thrust shapes if <paramref name="points"/> is zero.</summary>
    public StepResponse(
        BallisticTrajectory target,
        LvlhConvention convention,
        double startS,
        double durationS,
        int points,
        bool disturbed)
    {
        (_forces, _convention, _startS, _durationS) = (target.Forces, convention, startS, durationS);
        _guide = _forces.Bodies[convention.GuideBody()];
        _shapes = new double[points > 0 ? Ramps + points : 0];
        InertialState start = target.StateAt(startS);
        _frame = _forces.FrameAt(convention, startS, start);

        int count = FirstRamp + 3 * _shapes.Length;
        _firstDisturbance = disturbed ? count : null;
        var offsets = new InertialState[count + (disturbed ? 3 : 0)];
        for (int axis = 0; axis < 3; axis++)
        {
            offsets[axis] = _frame.ToInertial(new(Mat3.Identity[axis], Vec3.Zero));
            offsets[3 + axis] = _frame.ToInertial(new(Vec3.Zero, Mat3.Identity[axis]));
        }

        _coast = new(_forces, startS, start, durationS, offsets, points > 0 || disturbed ? Force : null);
    }

    /// <summary>Σ 3μ/r⁴ at the target, at the fraction last advanced to.</summary>
    public double GravityCurvature { get; private set; }

    public void AdvanceTo(double fraction)
    {
        double timeS = _startS + fraction * _durationS;
        _coast.AdvanceTo(timeS);
        _frame = _forces.FrameAt(_convention, timeS, _coast.State);
        GravityCurvature = _forces.CurvatureAt(timeS, _coast.State.PositionM);
    }

    /// <summary>The first rows of Φ(t, t_k).</summary>
    public void AppendTransition(List<double> blocks, int rows) => Append(blocks, rows, 0, 6);

    /// <summary>The position that the thrust (1 − τ) a + τ b has brought about, as a 3×6 matrix on [a; b].</summary>
    public void AppendRampResponse(List<double> blocks)
    {
        if (_shapes.Length > 0)
        {
            Append(blocks, 3, FirstRamp, 3 * Ramps);
        }
    }

    /// <summary>At the step's end, Γ(k, l) for each control point l.</summary>
    public void AppendSplineResponses(List<double> blocks)
    {
        for (int point = 0; point < _shapes.Length - Ramps; point++)
        {
            Append(blocks, 6, FirstSpline + 3 * point, 3);
        }
    }

    /// <summary>The state that a constant acceleration in inertial axes has brought about, if there is one.</summary>
    public void AppendDisturbanceResponse(List<double> blocks)
    {
        if (_firstDisturbance is int first)
        {
            Append(blocks, 6, first, 3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Append(List<double> blocks, int rows, int firstOffset, int columns)
    {
        double[] transposed = new double[6 * columns];
        for (int column = 0; column < columns; column++)
        {
            _frame.ToLvlh(_coast.Offset(firstOffset + column)).CopyTo(transposed.AsSpan(6 * column));
        }

        for (int entry = 0; entry < rows * columns; entry++)
        {
            blocks.Add(transposed[6 * (entry % columns) + entry / columns]);
        }
    }

    private void Force(double timeS, in Kinematics target, Span<Vec3> accelerations)
    {
        if (_shapes.Length > 0)
        {
            Thrust(timeS, target, accelerations);
        }

        if (_firstDisturbance is int i)
        {
            (accelerations[i], accelerations[i + 1], accelerations[i + 2]) = Mat3.Identity;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Thrust(double timeS, in Kinematics target, Span<Vec3> accelerations)
    {
        double fraction = (timeS - _startS) / _durationS;
        (_shapes[0], _shapes[1]) = (1 - fraction, fraction);
        UniformBSpline.Weights(fraction, _shapes.AsSpan(Ramps));
        (Vec3 x, Vec3 y, Vec3 z) = _convention.Frame(target, _guide.MotionAt(timeS)).Axes;
        for (int shape = 0, i = FirstRamp; shape < _shapes.Length; shape++, i += 3)
        {
            double weight = _shapes[shape];
            (accelerations[i], accelerations[i + 1], accelerations[i + 2]) = (weight * x, weight * y, weight * z);
        }
    }
}
