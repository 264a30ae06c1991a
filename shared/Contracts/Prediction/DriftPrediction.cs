using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Contracts.Prediction;

/// <summary>A free drift as a <see cref="DriftModel"/> predicts it.</summary>
internal static class DriftPrediction
{
    /// <summary>The time and the inertial offset at which the drift from a node comes nearest to the origin.</summary>
    /// <param name="model">The model.</param>
    /// <param name="entry">The node's place among <see cref="Schedule.DriftNodes"/>.</param>
    /// <param name="spanS">From the node's time to the drift's end.</param>
    /// <param name="state">The state just after the node's impulse.</param>
    /// <param name="disturbanceMps2">A constant acceleration in inertial axes.</param>
    public static TimedState Nearest(
        this DriftModel model, int entry, Interval spanS, in LvlhState state, Vec3 disturbanceMps2)
    {
        InertialState offset = Apply(model.Entry[entry], state.PositionM, state.VelocityMps, disturbanceMps2);
        TimedState? nearest = null;
        for (int j = model.IntervalOf(spanS.Min); j < model.Transition.Count && model.TimesS[j] < spanS.Max; j++)
        {
            InertialState next = Apply(model.Transition[j], offset.PositionM, offset.VelocityMps, disturbanceMps2);
            DriftArc arc = new(model.TimesS[j], offset, model.TimesS[j + 1], next);
            double fromS = Math.Max(arc.FromS, spanS.Min);
            nearest = arc.Nearer(nearest ?? new(fromS, arc.At(fromS)), fromS, Math.Min(arc.ToS, spanS.Max));
            offset = next;
        }

        return nearest ?? throw new ArgumentException("The model's times do not cover the drift.", nameof(spanS));
    }

    private static InertialState Apply(ReadOnlySpan<double> block, Vec3 r, Vec3 v, Vec3 a)
    {
        Span<double> product = stackalloc double[6];
        SmallMatrix.Multiply(block, [r.X, r.Y, r.Z, v.X, v.Y, v.Z, a.X, a.Y, a.Z], 9, product);
        return new(Vec3.From(product), Vec3.From(product[3..]));
    }
}
