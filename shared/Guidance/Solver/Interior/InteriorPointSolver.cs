using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Solver.Interior;

/// <summary>
/// Mehrotra's predictor–corrector method on the stages, after Rao, Wright and Rawlings (1998). An iteration's work is
/// in proportion to the rows, and their number hardly depends on how many rows are active or how nearly parallel those
/// are. It starts cold. All memory is taken in the constructor.
/// </summary>
internal sealed class InteriorPointSolver
{
    public const int MostIterations = 80;

    // A few rows would cut most steps short. So a step goes this many times as far as the first of them allows, and
    // those that it would take past zero stop at a part of their value, which the next step's residuals make good.
    // That saves a third of the iterations. It has no proof and unsettles the multipliers, so the plain step serves
    // near the end, and in a solve that drags on.
    private const double Overstep = 2.5;
    private const double MostKept = 0.2;
    private const double LeastKept = 1e-3;
    private const int BoldIterations = 50;
    private const double BoldGap = 1e-7;
    private const double PlainStep = 0.99;

    // At an optimum μ is this small, for a weight of one, and Newton's step moves no input further, in m/s. Far below
    // that μ, whatever still moves is rounding.
    private const double FinalGap = 1e-13;
    private const double FinalStepMps = 1e-7;
    private const double RoundingGap = 1e-18;

    private readonly StagedProgram _program;
    private readonly RowBlocks _matrix;
    private readonly PlanIterate _plan;
    private readonly RowIterate _rows;
    private readonly BarrierFactor _factor;
    private readonly StageVectors _step;
    private readonly StageVectors _gradient;
    private readonly double[] _coastExcess;
    private readonly double[] _work;

    public InteriorPointSolver(StagedProgram program, int rows)
    {
        (StageShape shape, int stages) = (program.ClosedLoop.Shape, program.ClosedLoop.Stages);
        (_program, _plan, _matrix) = (program, new(program), new(shape, stages, rows));
        (_rows, _factor) = (new(_matrix.Capacity), new(shape, stages, _matrix));
        (_step, _gradient) = (new(shape, stages), new(shape, stages));
        (_coastExcess, _work) = (new double[_matrix.Capacity], new double[_matrix.Capacity]);
    }

    /// <summary>Those of the last solve.</summary>
    public int Iterations { get; private set; }

    public int IterationLimit { get; init; } = MostIterations;

    /// <summary>The most rows that a result can have.</summary>
    public int Capacity => _matrix.Capacity;

    private ClosedLoop Loop => _program.ClosedLoop;

    private Span<Quad> Work => Lanes.Of(_work.AsSpan(0, _matrix.Count));

    /// <summary>
    /// Solves the program. At an optimum it is left there, and the result has the active rows. If it is infeasible, the
    /// result has the multipliers that show it.
    /// </summary>
    public SolveOutcome Solve(WeightedRows result) => Solve(result, (0, int.MaxValue), _program.LargestInputMps);

    /// <summary>The same with only the bounds outside a window of stages, and a proof up to another input.</summary>
    public SolveOutcome Solve(WeightedRows result, (int First, int Last) window, double largestInputMps)
    {
        Iterations = 0;
        result.Clear();
        double cost = _plan.Coast();
        if (!_matrix.Load(_program, window, _coastExcess))
        {
            return SolveOutcome.WorkspaceFull;
        }

        double gap = Begin(cost);
        for (double movedMps = double.PositiveInfinity; ; Iterations++)
        {
            (gap, double residual, double weightedExcess) = _rows.Weigh(_plan.LeastWeight + gap);
            if (!double.IsFinite(gap + weightedExcess))
            {
                return SolveOutcome.NotFinite;
            }

            double share = gap / _plan.LeastWeight;
            if (share <= (movedMps <= FinalStepMps ? FinalGap : RoundingGap) && Iterations > 0 && IsMet(residual))
            {
                return Report(SolveOutcome.Optimal, result);
            }

            if (weightedExcess > 0 && IsContradicted(largestInputMps))
            {
                return Report(SolveOutcome.Infeasible, result);
            }

            if (Iterations == IterationLimit)
            {
                return share <= FinalGap ? SolveOutcome.IllConditioned : SolveOutcome.IterationLimit;
            }

            movedMps = Iterate(gap);
        }
    }

    // Coasting lies amid the thruster bounds, so they hold from the start. A rule's slack is at least a tenth of the
    // worst violation, and all rows get one sλ. It is better too large than too small: μ falls fast, and rises slowly.
    private double Begin(double cost)
    {
        _matrix.Multiply(Loop.FirstStage, _plan.Difference, Work);
        _rows.Resize(_matrix.Count);
        ReadOnlySpan<int> numbers = _matrix.Numbers;
        double worst = 1e-6, penalty = 0;
        for (int i = 0; i < numbers.Length; i++)
        {
            double excess = _coastExcess[i] += _work[i];
            double softness = _rows.Softness[i] = numbers[i] == RowBlocks.Filler ? 0 : _program.Softness(numbers[i]);
            worst = Math.Max(worst, _matrix.OppositeOf(i) is null ? excess : Math.Abs(excess));
            penalty += softness > 0 && excess > 0 ? excess * excess / softness : 0;
        }

        // The multipliers of soft rows are known from their violations, and those of hard ones are not.
        cost += _plan.LeastWeight * worst * worst;
        double gap = (penalty > 0 ? cost + penalty : 100 * cost) / Math.Max(1, numbers.Length);
        for (int i = 0; i < numbers.Length; i++)
        {
            double slack = Math.Max(Math.Abs(_coastExcess[i]), (_matrix.IsBound(i) ? 1e-6 : 0.1) * worst);
            (_rows.Slacks[i], _rows.Multipliers[i]) = _matrix.OppositeOf(i) is null ? (slack, gap / slack) : (0, 0);
            _rows.Measure(i, _coastExcess[i]);
        }

        return gap;
    }

    private double Iterate(double gap)
    {
        _factor.Factor(Loop, _rows.Weights);
        double left = _rows.GapAfter(Math.Min(1, FindStep())) / gap;
        _rows.AimAt(gap * Math.Clamp(left * left * left, 1e-6, 1));
        double room = FindStep();
        bool isBold = Iterations < BoldIterations && gap > BoldGap * _plan.LeastWeight;
        double share = Math.Min(1, (isBold ? Overstep : PlainStep) * room);
        _rows.Advance(share, isBold ? Math.Clamp(1 - room, LeastKept, MostKept) : LeastKept, Work);
        return _plan.Advance(share, _step);
    }

    // Newton's step, with AΔz left in the workspace. The result is the share of it that stays inside.
    private double FindStep()
    {
        _rows.Pull(Work);
        _matrix.MultiplyTransposed(Loop.FirstStage, Work, _gradient);
        _plan.AddCostGradient(_gradient);
        _factor.Solve(Loop, _gradient, _step);
        _matrix.Multiply(Loop.FirstStage, _step, Work);
        return _rows.Follow(Work);
    }

    // The test of FarkasCheck, with a little to spare so that it passes there too.
    private bool IsContradicted(double largestInputMps)
    {
        _rows.HardMultipliers(Work);
        double sum = 0;
        for (int i = 0; i < _matrix.Count; i++)
        {
            sum += _work[i] * _coastExcess[i] - 3 * Accuracy.Aim * Math.Abs(_work[i]);
        }

        _matrix.MultiplyTransposed(Loop.FirstStage, Work, _gradient);
        return sum > 1.01 * largestInputMps * OpenLoop.ToInputs(Loop, _gradient);
    }

    // The program has the last word. If rounding has led the residuals astray, the next step starts from its own.
    private bool IsMet(double residual)
    {
        double scale = Accuracy.ScaleAt(_plan.MoveProgram()), worst = 0;
        if (residual > Accuracy.Aim * scale)
        {
            return false;
        }

        foreach (int i in _matrix.Indices)
        {
            _work[i] = _program.Excess(_matrix.Numbers[i]);
            double excess = _work[i] - _rows.Softness[i] * _rows.Multipliers[i];
            worst = Math.Max(worst, _matrix.OppositeOf(i) is null ? excess : Math.Abs(excess));
        }

        if (worst <= Accuracy.Promised * scale)
        {
            return true;
        }

        foreach (int i in _matrix.Indices)
        {
            _rows.Measure(i, _work[i]);
        }

        return false;
    }

    private SolveOutcome Report(SolveOutcome outcome, WeightedRows result)
    {
        foreach (int i in _matrix.Indices)
        {
            double multiplier = Math.Abs(_rows.Multipliers[i]);
            bool isActive = multiplier > _plan.LeastWeight * _rows.Slacks[i];
            if (outcome == SolveOutcome.Optimal ? isActive : _rows.Softness[i] == 0)
            {
                result.Add(_rows.Multipliers[i] < 0 ? _matrix.OppositeOf(i)!.Value : _matrix.Numbers[i], multiplier);
            }
        }

        return outcome;
    }
}
