using System.Runtime.Intrinsics;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Solver;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Guarded;

/// <summary>
/// Guarded's quadratic program, from the present node to the window's end. Stages and rows keep their numbers through
/// the flight. Each stage has its corridor rows, of which the last stage uses none, and then its thruster bounds.
/// </summary>
internal sealed class GuardedProgram(
    GuardedStages stages,
    BurnLimits limits,
    PlanUncertainty uncertainty,
    CorridorMargins margins)
    : StagedProgram(stages.Actuators.Shape, stages.Steps + 1, (stages.Steps + 1) * (CorridorRows + limits.RowsPerStage))
{
    private const int Faces = Corridor.FaceCount;
    private const int CorridorRows = GuardedStages.CorridorRows;
    private const int Padded = GuardedStages.PaddedRows;

    // In a relaxed program, a margin of the coming step that is short by one σ is worth this many times the fuel that
    // an impulse needs to move the chaser as far. Later steps count for less, since they will be planned again.
    private const double ShortfallPrice = 300;

    private readonly int _size = stages.Actuators.Shape.Size;
    private readonly int _slots = CorridorRows + limits.RowsPerStage;
    private readonly double _perStep = 1 / stages.StepS;
    private readonly RiccatiRecursion _recursion = new(stages.Actuators.Shape);
    private readonly double[] _reachM = new double[Padded];

    protected override ClosedLoop Loop { get; } = new(stages.Actuators.Shape, stages.Steps + 1);

    private int Node => Loop.FirstStage;

    /// <summary>Sets up the program of a node, for the weights that the stages have now.</summary>
    public void Pose(int node, in LvlhState state)
    {
        _recursion.Factor(stages, node, Loop);
        state.CopyTo(Plan[(node * _size)..]);
    }

    public override int Guess(ReadOnlySpan<int> last, Span<int> guess)
    {
        int first = last.BinarySearch(Node * _slots);
        ReadOnlySpan<int> ahead = last[(first < 0 ? ~first : first)..];
        ahead.CopyTo(guess);
        return ahead.Length;
    }

    // There is no drift, so the feedback alone is optimal.
    public override void Start(Span<double> point)
    {
    }

    public override void MoveTo(ReadOnlySpan<double> point) => Loop.Forward(point, default, int.MaxValue, Plan);

    public override double Excess(int row)
    {
        (int stage, int slot) = Math.DivRem(row, _slots);
        ReadOnlySpan<double> z = Plan.Slice(stage * _size, _size);
        return slot < CorridorRows
            ? (margins.ReachM(stage, slot, z) - margins.RoomM(stage)[slot]) * _perStep
            : limits.Excess(stage, slot - CorridorRows, z);
    }

    public override void Scan(ViolationList violations)
    {
        for (int step = Node; step < stages.Steps; step++)
        {
            ScanCorridor(violations, step);
        }

        for (int burn = 0; burn < limits.RowsPerStage / 6; burn++)
        {
            ScanBounds(violations, burn);
        }
    }

    protected override int Describe(int row, Span<double> coefficients)
    {
        (int stage, int slot) = Math.DivRem(row, _slots);
        if (slot >= CorridorRows)
        {
            limits.Describe(slot - CorridorRows, coefficients);
            return stage;
        }

        ReadOnlySpan<double> columns = margins.Columns(stage);
        for (int c = 0; c < _size; c++)
        {
            coefficients[c] = columns[c * Padded + slot] * _perStep;
        }

        return stage;
    }

    protected override double RelaxedSoftness(int row)
    {
        (int stage, int slot) = Math.DivRem(row, _slots);
        int ahead = stage - Node + 1;
        return slot < CorridorRows ? uncertainty.SigmaM(stage)[slot] * _perStep * ahead * ahead / ShortfallPrice : 0;
    }

    private void ScanCorridor(ViolationList violations, int step)
    {
        Lanes.Combine(margins.Columns(step), Plan.Slice(step * _size, _size), _reachM);
        ReadOnlySpan<double> roomM = margins.RoomM(step);
        ReadOnlySpan<Vector256<double>> reach = Lanes.Of(_reachM), room = Lanes.Of(roomM);
        Vector256<double> worst = Vector256<double>.Zero;
        for (int q = 0; q < reach.Length; q++)
        {
            worst = Vector256.MaxNative(worst, reach[q] - room[q]);
        }

        if (Vector256.GreaterThanAny(worst * _perStep, Vector256.Create(violations.Tolerance)))
        {
            // A relaxed program keeps every violated row active, so later steps give it only their ends.
            for (int slot = IsRelaxed && step > Node + 1 ? CorridorRows - Faces : 0; slot < CorridorRows; slot++)
            {
                violations.Offer(step, step * _slots + slot, (_reachM[slot] - roomM[slot]) * _perStep);
            }
        }
    }

    private void ScanBounds(ViolationList violations, int burn)
    {
        for (int stage = Node; stage <= stages.Steps; stage++)
        {
            Vec3 commanded = limits.Commanded(burn, Plan[(stage * _size)..]), max = limits.Max(stage, burn);
            int group = (burn + 1) * (stages.Steps + 2) + stage, row = stage * _slots + CorridorRows + 6 * burn;
            violations.Offer(group, row + (commanded.X < 0 ? 1 : 0), Math.Abs(commanded.X) - max.X);
            violations.Offer(group, row + (commanded.Y < 0 ? 3 : 2), Math.Abs(commanded.Y) - max.Y);
            violations.Offer(group, row + (commanded.Z < 0 ? 5 : 4), Math.Abs(commanded.Z) - max.Z);
        }
    }
}
