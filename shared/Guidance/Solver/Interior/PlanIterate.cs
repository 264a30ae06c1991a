using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Guidance.Solver.Interior;

/// <summary>
/// The plan's part of an interior point, as its difference from the optimum without constraints. In that difference the
/// dynamics have no drift and the cost has no linear term, whatever the program's own have.
/// </summary>
internal sealed class PlanIterate(StagedProgram program)
{
    private const int State = StageShape.State;

    private readonly StageShape _shape = program.ClosedLoop.Shape;
    private readonly double[] _start = new double[Lanes.RoundUp(program.Unknowns)];
    private readonly double[] _point = new double[Lanes.RoundUp(program.Unknowns)];

    public StageVectors Difference { get; } = new(program.ClosedLoop.Shape, program.ClosedLoop.Stages);

    /// <summary>That of the cheapest input, after <see cref="Coast"/>.</summary>
    public double LeastWeight { get; private set; }

    /// <summary>
    /// Takes the program to its optimum without constraints, and writes the difference of the plan whose inputs are all
    /// zero. The result is twice what that plan costs more.
    /// </summary>
    public double Coast(StageVectors coast)
    {
        Array.Clear(_start);
        program.Start(_start);
        program.MoveTo(_start);
        ClosedLoop loop = program.ClosedLoop;
        coast[loop.FirstStage].Clear();
        LeastWeight = double.MaxValue;
        double cost = 0;
        for (int stage = loop.FirstStage; stage < loop.Stages; stage++)
        {
            Span<double> z = coast[stage], next = coast[stage + 1];
            ReadOnlySpan<double> weights = loop.Cost.Weights(stage);
            for (int i = 0, c = _shape.Carried; i < _shape.Inputs; i++, c++)
            {
                z[c] = -program.Plan[stage * _shape.Size + c];
                LeastWeight = Math.Min(LeastWeight, weights[i]);
                cost += IStagedCost.IsAbsent(weights[i]) ? 0 : weights[i] * z[c] * z[c];
            }

            OpenLoop.Advance(_shape, loop.Cost.Dynamics(stage), z, next);
            for (int i = 0; i < State; i++)
            {
                cost += weights[_shape.Inputs + i] * next[i] * next[i];
            }
        }

        LeastWeight = LeastWeight == double.MaxValue ? 1 : LeastWeight;
        return cost;
    }

    public void AddCostGradient(StageVectors gradient)
    {
        ClosedLoop loop = program.ClosedLoop;
        (int inputs, int carried) = (_shape.Inputs, _shape.Carried);
        for (int stage = loop.FirstStage; stage < loop.Stages; stage++)
        {
            ReadOnlySpan<double> weights = loop.Cost.Weights(stage);
            ReadOnlySpan<double> z = Difference[stage], next = Difference[stage + 1];
            Span<double> here = gradient[stage], ahead = gradient[stage + 1];
            for (int i = 0; i < inputs; i++)
            {
                here[carried + i] += IStagedCost.IsAbsent(weights[i]) ? 0 : weights[i] * z[carried + i];
            }

            for (int i = 0; i < State; i++)
            {
                ahead[i] += weights[inputs + i] * next[i];
            }
        }
    }

    /// <summary>Takes a share of a step, and gives the largest change of an input in the whole of it.</summary>
    public double Advance(double share, StageVectors step)
    {
        ClosedLoop loop = program.ClosedLoop;
        Lanes.AddScaled(share, step.From(loop.FirstStage), Difference.From(loop.FirstStage));
        double largest = 0;
        for (int stage = loop.FirstStage; stage < loop.Stages; stage++)
        {
            foreach (double input in step[stage][_shape.Carried.._shape.Size])
            {
                largest = double.MaxNative(largest, Math.Abs(input));
            }
        }

        return largest;
    }

    /// <summary>Takes the program to this plan, and gives its unknowns there.</summary>
    public ReadOnlySpan<double> MoveProgram()
    {
        _start.CopyTo(_point, 0);
        program.ClosedLoop.AddUnknowns(Difference, _point);
        program.MoveTo(_point);
        return _point;
    }
}
