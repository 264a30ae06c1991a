using System.Runtime.CompilerServices;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Contracts.Packaging.Validation;

/// <summary>
/// The linear response of the state over one step, at each tenth of it, by finite differences of the nonlinear motion.
/// It shares nothing with the variational equations from which the ground makes its matrices.
/// </summary>
internal sealed class FiniteDifferences(RelativeMotion motion, int step, double stepDurationS)
{
    private const int Tenths = LinearModel.SamplesPerStep;

    // The motion is relative and free of cancellation, and zero stays zero. So one side is enough, and the nudge can be
    // so small that second-order terms are lost in the rounding.
    public const double NudgeM = 1e-9;

    private readonly double[] _blocks = new double[Tenths * 36];

    private double NudgeMps2 => NudgeM / (stepDurationS * stepDurationS);

    /// <summary>The 6×6 block after some tenths, 1 to 10. Each method below replaces some of its columns.</summary>
    public ReadOnlySpan<double> After(int tenths) => _blocks.AsSpan((tenths - 1) * 36, 36);

    /// <summary>Makes the six columns the response to the state at the step's start.</summary>
    public void ToState()
    {
        for (int axis = 0; axis < 3; axis++)
        {
            Vec3 unit = Mat3.Identity[axis];
            double speed = NudgeM / stepDurationS;
            Fly(new(NudgeM * unit, Vec3.Zero), default, default, axis, NudgeM);
            Fly(new(Vec3.Zero, speed * unit), default, default, 3 + axis, speed);
        }
    }

    /// <summary>Makes three columns the response to one control point of a thrust spline.</summary>
    public void ToThrust(int degree, int point, int firstColumn)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            Fly(default, new(degree, point, NudgeMps2 * Mat3.Identity[axis]), default, firstColumn + axis, NudgeMps2);
        }
    }

    /// <summary>Makes the first three columns the response to a constant acceleration in inertial axes.</summary>
    public void ToDisturbance()
    {
        for (int axis = 0; axis < 3; axis++)
        {
            Fly(default, default, NudgeMps2 * Mat3.Identity[axis], axis, NudgeMps2);
        }
    }

    /// <summary>Writes the first three columns at the step's end as a 6×3 block.</summary>
    public void CopyFirstColumns(Span<double> block)
    {
        for (int row = 0; row < 6; row++)
        {
            After(Tenths).Slice(6 * row, 3).CopyTo(block[(3 * row)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fly(LvlhState state, BasisThrust thrust, Vec3 disturbanceMps2, int column, double nudge)
    {
        Span<double> values = stackalloc double[6];
        for (int tenth = 0; tenth < Tenths; tenth++)
        {
            state = motion.Advance(step, tenth, state, thrust, disturbanceMps2);
            state.CopyTo(values);
            for (int row = 0; row < 6; row++)
            {
                _blocks[tenth * 36 + row * 6 + column] = values[row] / nudge;
            }
        }
    }

    /// <summary>A spline with one control point that is not zero. The default is no thrust.</summary>
    private readonly struct BasisThrust(int degree, int point, Vec3 valueMps2) : IThrustHistory
    {
        public Vec3 AccelerationMps2(double fraction)
        {
            Span<double> weights = stackalloc double[UniformBSpline.MaxDegree + 1];
            UniformBSpline.Weights(fraction, weights[..(degree + 1)]);
            return weights[point] * valueMps2;
        }
    }
}
