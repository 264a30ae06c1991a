using System.Runtime.Intrinsics;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Rules;
using Nrho.Guidance.Solver;
using Nrho.Guidance.Solver.Stages;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;

namespace Nrho.Guidance.Planning;

/// <summary>
/// The planner's quadratic program, from the present node to the flight's end. Stages and rows keep their numbers
/// through the flight. Each stage has the same slots: those for its rules' rows, and then its thruster bounds.
/// </summary>
internal sealed class PlanProgram(
    FlightStages stages,
    FlightRows rows,
    FuelCost cost,
    BurnLimits limits,
    PlanUncertainty uncertainty,
    RowMargins margins)
    : StagedProgram(stages.Shape, stages.Steps + 1, (stages.Steps + 1) * (rows.MostRows + limits.RowsPerStage))
{
    // In a relaxed program, a margin of the coming step that is short by one σ is worth this many times the fuel that
    // an impulse needs to move the chaser as far. Later steps count for less, since they will be planned again.
    private const double ShortfallPrice = 300;

    private readonly int _size = stages.Shape.Size;
    private readonly int _ruleSlots = rows.MostRows;
    private readonly int _slots = rows.MostRows + limits.RowsPerStage;
    private readonly RiccatiRecursion _recursion = new(stages.Shape);
    private readonly double[] _excess = new double[rows.MostRows];
    private readonly double[] _drift =
        new double[stages.IsDisturbed ? (stages.Steps + 1) * Lanes.RoundUp(stages.Shape.Outputs) : 0];

    public override int MostRowsAtOnce =>
        Enumerable.Range(0, stages.Steps + 1).Sum(stage => rows[stage].Count + limits.RowsPerStage);

    // A command is a burn turned and scaled, less a bias. A ramp's ends lie between the points that are bounded.
    public override double LargestInputMps
    {
        get
        {
            double largest = 0;
            for (int burn = 0; burn < limits.Burns; burn++)
            {
                Vec3 unit = limits.CommandFor(Node, burn, Vec3.UnitX) - limits.CommandFor(Node, burn, default);
                for (int stage = Node; stage <= stages.Steps; stage++)
                {
                    double mps = limits.Max(stage, burn).Length + limits.CommandFor(stage, burn, default).Length;
                    largest = Math.Max(largest, mps / unit.Length);
                }
            }

            return largest;
        }
    }

    protected override ClosedLoop Loop { get; } = new(stages.Shape, stages.Steps + 1);

    private int Node => Loop.FirstStage;

    /// <summary>Sets up the program of a node, for the weights that the cost has now.</summary>
    public void Pose(int node, in LvlhState state, Vec3 disturbanceMps2)
    {
        _recursion.Factor(cost, node, Loop);
        state.CopyTo(Plan[(node * _size)..]);
        for (int step = node; step < stages.Steps && stages.IsDisturbed; step++)
        {
            ReadOnlySpan<double> response = stages.WideDynamics(step)[_size..];
            Span<double> drift = _drift.AsSpan(step * Lanes.RoundUp(stages.Shape.Outputs) + stages.Shape.Inputs);
            for (int i = 0; i < StageShape.State; i++)
            {
                drift[i] = Vec3.From(response[(i * stages.WideStride)..]).Dot(disturbanceMps2);
            }
        }
    }

    /// <summary>A row's stage, and its place among that stage's rule rows. That is −1 for a thruster bound.</summary>
    public (int Stage, int RuleRow) Locate(int row) => (row / _slots, row % _slots < _ruleSlots ? row % _slots : -1);

    public override int Guess(ReadOnlySpan<int> last, Span<int> guess)
    {
        int first = last.BinarySearch(Node * _slots);
        ReadOnlySpan<int> ahead = last[(first < 0 ? ~first : first)..];
        ahead.CopyTo(guess);
        return ahead.Length;
    }

    // The feedback alone is optimal, unless there is a drift that it does not know of.
    public override void Start(Span<double> point)
    {
        if (stages.IsDisturbed)
        {
            MoveTo(point);
            Loop.NewtonStep(cost, Plan, point);
        }
    }

    public override void MoveTo(ReadOnlySpan<double> point) =>
        Loop.Forward(point, _drift, stages.IsDisturbed ? 0 : int.MaxValue, Plan);

    public override double Excess(int row)
    {
        (int stage, int slot) = Math.DivRem(row, _slots);
        ReadOnlySpan<double> z = Plan.Slice(stage * _size, _size);
        return stage < Node ? double.NegativeInfinity
            : slot >= _ruleSlots ? limits.Excess(stage, slot - _ruleSlots, z)
            : slot >= rows[stage].Count || IsLeftOut(stage, slot) ? double.NegativeInfinity
            : (margins.Reach(stage, slot, z) - margins.Bounds(stage)[slot]) * rows[stage].Scales[slot];
    }

    public override void Scan(ViolationList violations)
    {
        for (int stage = Node; stage <= rows.LastStage; stage++)
        {
            ScanRules(violations, stage);
        }

        for (int burn = 0; burn < limits.Burns; burn++)
        {
            ScanBounds(violations, burn);
        }
    }

    protected override int Describe(int row, Span<double> coefficients)
    {
        (int stage, int slot) = Math.DivRem(row, _slots);
        if (slot >= _ruleSlots)
        {
            limits.Describe(slot - _ruleSlots, coefficients);
            return stage;
        }

        ReadOnlySpan<double> columns = margins.Columns(stage);
        for (int c = 0; c < _size; c++)
        {
            coefficients[c] = columns[c * rows[stage].Padded + slot] * rows[stage].Scales[slot];
        }

        return stage;
    }

    protected override double RelaxedSoftness(int row)
    {
        (int stage, int slot) = Math.DivRem(row, _slots);
        int ahead = stage - Node + 1;
        return slot < _ruleSlots
            ? uncertainty.Sigmas(stage)[slot] * rows[stage].Scales[slot] * ahead * ahead / ShortfallPrice
            : 0;
    }

    // A relaxed program keeps every violated row active, so later steps give it only the last row of each face.
    private bool IsLeftOut(int stage, int slot) =>
        IsRelaxed && stage > Node + 1 && rows[stage].FaceOf(slot).EndRow != slot + 1;

    private void ScanRules(ViolationList violations, int stage)
    {
        StageRows stageRows = rows[stage];
        Span<double> excess = _excess.AsSpan(0, stageRows.Padded);
        Lanes.Combine(margins.Columns(stage), Plan.Slice(stage * _size, _size), excess);
        Span<Vector256<double>> quads = Lanes.Of(excess);
        ReadOnlySpan<Vector256<double>> bounds = Lanes.Of(margins.Bounds(stage)), scales = Lanes.Of(stageRows.Scales);
        Vector256<double> isMet = Vector256<double>.AllBitsSet, tolerance = Vector256.Create(violations.Tolerance);
        for (int q = 0; q < quads.Length; q++)
        {
            quads[q] = (quads[q] - bounds[q]) * scales[q];
            isMet &= Vector256.LessThanOrEqual(quads[q], tolerance);
        }

        if (!Vector256.AllWhereAllBitsSet(isMet))
        {
            for (int slot = 0; slot < stageRows.Count; slot++)
            {
                if (!(excess[slot] <= 0) && !IsLeftOut(stage, slot))
                {
                    violations.Offer(stage, stage * _slots + slot, excess[slot]);
                }
            }
        }
    }

    private void ScanBounds(ViolationList violations, int burn)
    {
        for (int stage = Node; stage <= stages.Steps; stage++)
        {
            int group = (burn + 1) * (stages.Steps + 2) + stage;
            limits.Offer(violations, group, stage * _slots + _ruleSlots, stage, burn, Plan[(stage * _size)..]);
        }
    }
}
