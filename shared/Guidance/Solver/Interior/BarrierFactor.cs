using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Solver.Interior;

/// <summary>
/// Factors H + AᵀDA, the cost's Hessian with a weight on each row, stage by stage. D spans twenty powers of ten, and
/// <see cref="RiccatiRecursion"/> would lose the cost in rounding when it subtracts such squares. So this is its
/// square-root form, as the UD filter is that of Kalman's.
/// </summary>
internal sealed class BarrierFactor(StageShape shape, int stages, RowBlocks rows)
{
    private readonly StageStack _stack = new(shape, rows.MostBlocksOfStage);

    // For each input of each stage, what the stack gives.
    private readonly double[] _gains = new double[stages * shape.Inputs * shape.Stride];
    private readonly double[] _inversePivots = new double[stages * shape.Inputs];

    public void Factor(ClosedLoop loop, ReadOnlySpan<Quad> rowWeights)
    {
        (IStagedCost cost, int inputs) = (loop.Cost, shape.Inputs);
        _stack.Begin(cost.Weights(stages - 1)[inputs..]);
        for (int stage = stages - 1; stage >= loop.FirstStage; stage--)
        {
            // The first state is given, so any weights will do for it.
            _stack.Absorb(
                cost.Dynamics(stage),
                cost.Weights(stage)[..inputs],
                cost.Weights(Math.Max(stage - 1, loop.FirstStage))[inputs..],
                rows.Of(stage),
                rowWeights[rows.BlocksOf(stage)]);
            for (int i = 0; i < inputs; i++)
            {
                _inversePivots[stage * inputs + i] = _stack.Gains(i, Gains(stage, i));
            }
        }
    }

    /// <summary>The change of the plan that minimises the factored form plus a linear one, which is used up.</summary>
    public void Solve(ClosedLoop loop, StageVectors gradient, StageVectors step)
    {
        (IStagedCost cost, int carried, int inputs) = (loop.Cost, shape.Carried, shape.Inputs);
        for (int stage = loop.Stages - 1; stage >= loop.FirstStage; stage--)
        {
            Span<double> here = gradient[stage];
            OpenLoop.PullBack(shape, cost.Dynamics(stage), gradient[stage + 1], here);
            for (int i = 0; i < inputs; i++)
            {
                Lanes.AddScaled(here[carried + i], Gains(stage, i), here);
            }
        }

        step[loop.FirstStage].Clear();
        for (int stage = loop.FirstStage; stage < loop.Stages; stage++)
        {
            Span<double> z = step[stage];
            ReadOnlySpan<double> pull = gradient[stage];
            for (int i = inputs - 1; i >= 0; i--)
            {
                z[carried + i] = Lanes.Dot(Gains(stage, i), z) - pull[carried + i] * _inversePivots[stage * inputs + i];
            }

            OpenLoop.Advance(shape, cost.Dynamics(stage), z, step[stage + 1]);
        }
    }

    private Span<double> Gains(int stage, int input) =>
        _gains.AsSpan((stage * shape.Inputs + input) * shape.Stride, shape.Stride);
}
