using System.Runtime.Intrinsics;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Solver.Interior;

/// <summary>
/// Mehrotra's predictor–corrector method on the stages, after Rao, Wright and Rawlings (1998). An iteration's work is
/// in proportion to the rows, and their number hardly depends on how many rows are active or how nearly parallel those
/// are. All memory is taken in the constructor.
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

    // Mehrotra's corrector aims at no less than this share of μ, so that no sλ collapses in one step.
    private const double LeastCentring = 1e-6;

    // A proof is held to more than FarkasCheck asks, in the accuracy and in the inputs, so that it passes there too.
    private const double ProofAccuracy = 3 * Accuracy.Aim;
    private const double ProofInputFactor = 1.01;

    // At an optimum μ is this small, for a weight of one, and Newton's step moves no input further, in m/s. Far below
    // that μ, whatever still moves is rounding.
    private const double FinalGap = 1e-14;
    private const double FinalStepMps = 1e-7;
    private const double RoundingGap = 1e-18;

    private readonly StagedProgram _program;
    private readonly ProgramRows _rows;
    private readonly RowBlocks _matrix;
    private readonly PlanIterate _plan;
    private readonly RowIterate _iterate;
    private readonly BarrierFactor _factor;
    private readonly StageVectors _step;
    private readonly StageVectors _gradient;
    private readonly double[] _coastExcess;
    private readonly double[] _work;

    public InteriorPointSolver(StagedProgram program, int rows)
    {
        (StageShape shape, int stages) = (program.ClosedLoop.Shape, program.ClosedLoop.Stages);
        (_program, _plan, _rows) = (program, new(program), new(program, rows));
        _matrix = _rows.Matrix;
        (_iterate, _factor) = (new(_rows.Capacity), new(shape, stages, _matrix));
        (_step, _gradient) = (new(shape, stages), new(shape, stages));
        (_coastExcess, _work) = (new double[_rows.Capacity], new double[_rows.Capacity]);
    }

    /// <summary>Those of the last solve.</summary>
    public int Iterations { get; private set; }

    public int IterationLimit { get; init; } = MostIterations;

    /// <summary>The most rows that a result can have.</summary>
    public int Capacity => _rows.Capacity;

    private ClosedLoop Loop => _program.ClosedLoop;

    private Span<Quad> Work => Lanes.Of(_work.AsSpan(0, _rows.Entries.Length));

    /// <summary>
    /// Solves the program. At an optimum it is left there, and the result has the active rows. If it is infeasible, the
    /// result has the multipliers that show it.
    /// </summary>
    /// <param name="result">Gets rows and their multipliers.</param>
    /// <param name="resume">Whether the last solve was of this program but for its bounds, and found it infeasible.
    /// To go on from there saves up to half of the iterations.</param>
    public SolveOutcome Solve(WeightedRows result, bool resume = false) =>
        Solve(result, resume, (0, int.MaxValue), _program.LargestInputMps);

    /// <summary>The same with only the bounds outside a window of stages, and a proof up to another input.</summary>
    public SolveOutcome Solve(WeightedRows result, bool resume, (int First, int Last) window, double largestInputMps)
    {
        Iterations = 0;
        result.Clear();
        int lastCount = _rows.Entries.Length;
        double cost = _plan.Coast(_step);
        if (!_rows.Load(window))
        {
            return SolveOutcome.WorkspaceFull;
        }

        double gap = Begin(cost, resume && _rows.Entries.Length == lastCount);
        for (double movedMps = double.PositiveInfinity; ; Iterations++)
        {
            (gap, double residual, double weightedExcess) = _iterate.Weigh(_plan.LeastWeight + gap);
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

    // The step holds the plan that coasts.
    private double Begin(double cost, bool resume)
    {
        ReadOnlySpan<ProgramRows.Entry> entries = _rows.Entries;
        _iterate.Resize(entries.Length);
        _matrix.Multiply(_step, Work);
        for (int i = 0; i < entries.Length; i++)
        {
            _coastExcess[i] = entries[i].Excess + _work[i];
            _iterate.Softness[i] = entries[i].IsFiller ? 0 : _program.Softness(entries[i].Row);
        }

        if (resume)
        {
            _matrix.Multiply(_plan.Difference, Work);
            return StartingPoint.Resumed(entries, _work, _iterate);
        }

        _step.From(Loop.FirstStage).CopyTo(_plan.Difference.From(Loop.FirstStage));
        return StartingPoint.Cold(entries, _coastExcess, cost, _plan.LeastWeight, _iterate);
    }

    private double Iterate(double gap)
    {
        _matrix.FoldWeights(_iterate.Weights, Work);
        _factor.Factor(Loop, Work);
        double left = _iterate.GapAfter(Math.Min(1, FindStep())) / gap;
        _iterate.AimAt(gap * Math.Clamp(left * left * left, LeastCentring, 1));
        double room = FindStep();
        bool isBold = Iterations < BoldIterations && gap > BoldGap * _plan.LeastWeight;
        double share = Math.Min(1, (isBold ? Overstep : PlainStep) * room);
        _iterate.Advance(share, isBold ? Math.Clamp(1 - room, LeastKept, MostKept) : LeastKept, Work);
        return _plan.Advance(share, _step);
    }

    // Newton's step, with AΔz left in the workspace. The result is the share of it that stays inside.
    private double FindStep()
    {
        _iterate.Pull(Work);
        _matrix.MultiplyTransposed(Work, _gradient);
        _plan.AddCostGradient(_gradient);
        _factor.Solve(Loop, _gradient, _step);
        _matrix.Multiply(_step, Work);
        return _iterate.Follow(Work);
    }

    // The test of FarkasCheck.
    private bool IsContradicted(double largestInputMps)
    {
        _iterate.HardMultipliers(Work);
        ReadOnlySpan<double> multipliers = Lanes.Doubles(Work);
        double sum = Lanes.Dot(multipliers, _coastExcess) - ProofAccuracy * Vector256.Sum(Lanes.Sizes(Work));
        _matrix.MultiplyTransposed(Work, _gradient);
        return sum > ProofInputFactor * largestInputMps * OpenLoop.ToInputs(Loop, _gradient);
    }

    // The program has the last word. If rounding has led the residuals astray, the next step starts from its own.
    private bool IsMet(double residual)
    {
        double scale = Accuracy.ScaleAt(_plan.MoveProgram()), worst = 0;
        if (residual > Accuracy.Aim * scale)
        {
            return false;
        }

        ReadOnlySpan<ProgramRows.Entry> entries = _rows.Entries;
        for (int i = 0; i < entries.Length; i++)
        {
            _work[i] = entries[i].IsFiller ? entries[i].Excess : _program.Excess(entries[i].Row);
            worst = Math.Max(worst, entries[i].Violation(_work[i] - _iterate.Softness[i] * _iterate.Multipliers[i]));
        }

        bool isMet = worst <= Accuracy.Promised * scale;
        for (int i = 0; i < entries.Length && !isMet; i++)
        {
            _iterate.Measure(i, _work[i]);
        }

        return isMet;
    }

    private SolveOutcome Report(SolveOutcome outcome, WeightedRows result)
    {
        ReadOnlySpan<ProgramRows.Entry> entries = _rows.Entries;
        for (int i = 0; i < entries.Length; i++)
        {
            double multiplier = _iterate.Multipliers[i];
            bool isActive = Math.Abs(multiplier) > _plan.LeastWeight * _iterate.Slacks[i];
            if (!entries[i].IsFiller && (outcome == SolveOutcome.Optimal ? isActive : _iterate.Softness[i] == 0))
            {
                result.Add(multiplier < 0 ? entries[i].OtherSide : entries[i].Row, Math.Abs(multiplier));
            }
        }

        return outcome;
    }
}
