using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Solver.Stages;

/// <summary>
/// A stage's dynamics without feedback or drift, forwards and backwards. They act on <see cref="StageVectors"/>.
/// </summary>
internal static class OpenLoop
{
    private const int State = StageShape.State;

    /// <summary>Writes the next stage's [x; memory].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Advance(
        StageShape shape, ReadOnlySpan<double> dynamics, ReadOnlySpan<double> z, Span<double> next)
    {
        ReadOnlySpan<Quad> from = Lanes.Of(z), rows = Lanes.Of(dynamics);
        Quad a = Quad.Zero, b = Quad.Zero, c = Quad.Zero, d = Quad.Zero, e = Quad.Zero, f = Quad.Zero;
        for (int i = 0, n = from.Length; i < from.Length; i++)
        {
            Quad v = from[i];
            a = Lanes.MultiplyAdd(v, rows[i], a);
            b = Lanes.MultiplyAdd(v, rows[i + n], b);
            c = Lanes.MultiplyAdd(v, rows[i + 2 * n], c);
            d = Lanes.MultiplyAdd(v, rows[i + 3 * n], d);
            e = Lanes.MultiplyAdd(v, rows[i + 4 * n], e);
            f = Lanes.MultiplyAdd(v, rows[i + 5 * n], f);
        }

        next[(2 * Lanes.Width)..].Clear();
        Lanes.Sums(a, b, c, d).CopyTo(next);
        Lanes.Sums(e, f, Quad.Zero, Quad.Zero).CopyTo(next[Lanes.Width..]);
        if (shape.Memory > 0)
        {
            z.Slice(StageShape.NextMemory, shape.Memory).CopyTo(next[State..]);
        }
    }

    /// <summary>Adds to a gradient in z what follows from the gradient in the next stage's [x; memory].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PullBack(
        StageShape shape, ReadOnlySpan<double> dynamics, ReadOnlySpan<double> later, Span<double> gradient)
    {
        for (int m = 0; m < shape.Memory; m++)
        {
            gradient[StageShape.NextMemory + m] += later[State + m];
        }

        Lanes.Accumulate(dynamics, later[..State], gradient);
    }

    /// <summary>
    /// Takes a linear function of the stages' z, and leaves in each stage's inputs its gradient in them, with all that
    /// follows from them. The result is that gradient's 1-norm over the inputs that are free.
    /// </summary>
    public static double ToInputs(ClosedLoop loop, StageVectors function)
    {
        (StageShape shape, IStagedCost cost) = (loop.Shape, loop.Cost);
        double norm = 0;
        for (int stage = loop.Stages - 1; stage >= loop.FirstStage; stage--)
        {
            PullBack(shape, cost.Dynamics(stage), function[stage + 1], function[stage]);
            ReadOnlySpan<double> weights = cost.Weights(stage), inputs = function[stage][shape.Carried..shape.Size];
            for (int i = 0; i < inputs.Length; i++)
            {
                norm += IStagedCost.IsAbsent(weights[i]) ? 0 : Math.Abs(inputs[i]);
            }
        }

        return norm;
    }
}
