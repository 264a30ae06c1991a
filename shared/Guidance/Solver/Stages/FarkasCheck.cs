using Nrho.Numerics;

namespace Nrho.Guidance.Solver.Stages;

/// <summary>
/// Checks a claim that a program is infeasible, on its own rows and its open-loop dynamics, and so on nothing that a
/// solver has factored. With multipliers y ≥ 0, the sum f = Σ yᵢ excessᵢ is linear in the inputs u. If its gradient g
/// is so small that f stays above zero for all |u| ≤ U, some row is violated by every plan. That is Farkas' lemma,
/// with the bound U to take up what rounding leaves of g = 0.
/// </summary>
internal sealed class FarkasCheck(StagedProgram program)
{
    private readonly StageVectors _function = new(program.ClosedLoop.Shape, program.ClosedLoop.Stages);
    private readonly double[] _row = new double[program.ClosedLoop.Shape.Stride];
    private readonly double[] _origin = new double[Lanes.RoundUp(program.Unknowns)];

    /// <summary>Whether no plan meets these rows to within the accuracy. It moves the program.</summary>
    public bool Proves(WeightedRows claim)
    {
        ClosedLoop loop = program.ClosedLoop;
        StageShape shape = loop.Shape;

        // Any plan would do, but a solver that has diverged leaves one that is mostly rounding.
        program.MoveTo(_origin);
        _function.From(0).Clear();
        double least = 0;
        for (int i = 0; i < claim.Count; i++)
        {
            (int row, double multiplier) = (claim.Rows[i], claim.Multipliers[i]);
            double excess = program.Excess(row);
            if (!(multiplier >= 0) || !double.IsFinite(excess) || program.Softness(row) > 0)
            {
                return false;
            }

            least += multiplier * (excess - Accuracy.Aim);
            Lanes.Accumulate(_row, [multiplier], _function[program.RowOnStage(row, _row)]);
        }

        least -= program.LargestInputMps * OpenLoop.ToInputs(loop, _function);
        for (int stage = loop.FirstStage; stage < loop.Stages; stage++)
        {
            for (int c = shape.Carried; c < shape.Size; c++)
            {
                least -= _function[stage][c] * program.Plan[stage * shape.Size + c];
            }
        }

        return least > 0;
    }
}
