using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Solver;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Paper;

/// <summary>
/// The paper's quadratic program at one node. Each step of the horizon has the same slots for rows: the five faces at
/// its end, and then its <see cref="PaperLimits"/>.
/// </summary>
internal sealed class PaperProgram : StagedProgram
{
    private const int State = StageShape.State;
    private const int Faces = Corridor.FaceCount;

    // In a relaxed program, violating the corridor at the next node costs this much more than the impulse that would
    // mend it. It is as large as the Gram matrix's conditioning allows.
    private const double ViolationPenalty = 1e8;

    private readonly PaperStages _stages;
    private readonly PaperLimits _thrusters;
    private readonly HorizonFactors _factors;
    private readonly HoldingFaces _holding;
    private readonly int _steps;
    private readonly int _slots;
    private readonly int _size;
    private readonly double _perStep;
    private readonly double _nearestSoftness;

    // The faces, and the room that the margins leave at each step's end, both over ΔT.
    private readonly CorridorFace[] _faces;
    private readonly double[] _room;
    private readonly double[] _drift;
    private ClosedLoop _loop;
    private int _driftFrom;

    public PaperProgram(FlightSection flight, PaperStages stages, PaperLimits thrusters)
        : base(stages.Shape, stages.Count, flight.Steps * thrusters.SlotsPerStep)
    {
        (_stages, _thrusters, _steps, _perStep) = (stages, thrusters, flight.Steps, 1 / flight.StepDurationS);
        (_slots, _size) = (thrusters.SlotsPerStep, stages.Shape.Size);
        _factors = new(stages, _steps);
        _holding = new(flight.Corridor);
        _loop = _factors.Current();
        _faces = [.. flight.Corridor.Faces().Select(f => new CorridorFace(_perStep * f.Normal, _perStep * f.OffsetM))];
        _room = new double[_steps * Faces];
        _drift = new double[Lanes.RoundUp(stages.Shape.Outputs)];
        _nearestSoftness = 1 / (ViolationPenalty * stages.LeastWeight);
    }

    public override int MostRowsAtOnce => _thrusters.MostRowsAtOnce;

    public override double LargestInputMps => _thrusters.LargestInputMps ?? base.LargestInputMps;

    protected override ClosedLoop Loop => _loop;

    /// <summary>Sets up the program of a node.</summary>
    /// <param name="node">k.</param>
    /// <param name="state">x_k.</param>
    /// <param name="disturbance">δ̂, which acts at every node of the horizon, the first included.</param>
    /// <param name="margins">Null for none.</param>
    public void Pose(int node, in LvlhState state, ReadOnlySpan<double> disturbance, RobustMargins? margins)
    {
        _stages.Node = node;
        _loop = _factors.Current();
        disturbance.CopyTo(_drift.AsSpan(_stages.Shape.Inputs));
        _driftFrom = disturbance.ContainsAnyExcept(0) ? _stages.Prelude : int.MaxValue;
        (state + LvlhState.From(disturbance)).CopyTo(Plan);
        for (int face = 0; face < Faces; face++)
        {
            ReadOnlySpan<double> marginsM = margins is null ? default : margins.OfFace(face);
            for (int step = 0; step < _steps; step++)
            {
                double margin = marginsM.IsEmpty ? 0 : marginsM[step + 1] * _perStep;
                _room[step * Faces + face] = _faces[face].OffsetM - margin;
            }
        }
    }

    /// <summary>What a plan commands in one of its steps.</summary>
    public Command CommandIn(ReadOnlySpan<double> plan, int step) =>
        _thrusters.CommandOf(plan[((_stages.Prelude + step) * _size)..]);

    // Each step takes over the rows of the one after it, but the last has none and keeps its own.
    public override int Guess(ReadOnlySpan<int> last, Span<int> guess)
    {
        int count = 0;
        for (int step = 0; step < _steps; step++)
        {
            int from = Math.Min(step + 1, _steps - 1) * _slots, faces = 0, i = 0;
            while (!last.IsEmpty && last[0] < from)
            {
                last = last[1..];
            }

            for (; i < last.Length && last[i] < from + Faces; i++)
            {
                faces |= 1 << (last[i] - from);
            }

            bool isHeldByMargins = _stages.Node + step + 1 >= _steps && Room(step)[^1] < 0;
            for (faces = isHeldByMargins ? _holding.At(Room(step)) : faces; faces != 0; faces &= faces - 1)
            {
                guess[count++] = step * _slots + int.TrailingZeroCount(faces);
            }

            for (; i < last.Length && last[i] < from + _slots; i++)
            {
                guess[count++] = step * _slots + last[i] - from;
            }
        }

        return count;
    }

    public override void Start(Span<double> point)
    {
        // The feedback alone is optimal, unless there is a drift that it does not know of.
        if (_driftFrom != int.MaxValue)
        {
            MoveTo(point);
            _loop.NewtonStep(_stages, Plan, point);
        }
    }

    public override void MoveTo(ReadOnlySpan<double> point) => _loop.Forward(point, _drift, _driftFrom, Plan);

    public override double Excess(int row)
    {
        (int step, int slot) = Math.DivRem(row, _slots);
        return slot < Faces
            ? _faces[slot].Normal.Dot(Vec3.From(Stage(step)[_size..])) - Room(step)[slot]
            : _thrusters.Excess(step, slot, Stage(step), IsRelaxed);
    }

    public override void Scan(ViolationList violations)
    {
        ReadOnlySpan<CorridorFace> faces = _faces.AsSpan(0, Faces);
        double tolerance = violations.Tolerance;
        for (int step = 0; step < _steps; step++)
        {
            Vec3 position = Vec3.From(Stage(step)[_size..]);
            ReadOnlySpan<double> room = Room(step);
            for (int face = 0; face < Faces; face++)
            {
                double excess = faces[face].Normal.Dot(position) - room[face];
                if (!(excess <= tolerance))
                {
                    violations.Offer(step, step * _slots + face, excess);
                }
            }
        }

        _thrusters.Scan(Plan, IsRelaxed, violations);
    }

    protected override int Describe(int row, Span<double> coefficients)
    {
        (int step, int slot) = Math.DivRem(row, _slots);
        if (slot < Faces)
        {
            _faces[slot].Normal.CopyTo(coefficients[_size..]);
        }
        else
        {
            _thrusters.Describe(step, slot, coefficients);
        }

        return _stages.Prelude + step;
    }

    // A violation j steps ahead costs its square over j⁴.
    protected override double RelaxedSoftness(int row) =>
        row % _slots < Faces ? _nearestSoftness * Math.Pow(row / _slots + 1, 4) : 0;

    private ReadOnlySpan<double> Room(int step) => _room.AsSpan(step * Faces, Faces);

    private ReadOnlySpan<double> Stage(int step) => Plan.Slice((_stages.Prelude + step) * _size, _size + State);
}
