using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Solver.Interior;

/// <summary>
/// The matrix A of all a program's rows, each on its own stage's z. Four rows make a block, which has one SIMD vector
/// for each entry of z. Rows of zeros fill up a stage's last block. Two successive hard rows that are opposed and leave
/// no room between them become one equality.
/// </summary>
internal sealed class RowBlocks
{
    /// <summary>In place of the program's number, for a row that only fills up a block.</summary>
    public const int Filler = -1;

    private readonly StageShape _shape;
    private readonly double[] _values;
    private readonly int _start;
    private readonly int[] _numbers;
    private readonly int[] _indices;
    private readonly int[] _opposites;
    private readonly bool[] _isBound;
    private readonly int[] _firstBlock;
    private readonly double[] _row;
    private int _taken;

    public RowBlocks(StageShape shape, int stages, int rows)
    {
        _shape = shape;
        Capacity = Lanes.RoundUp(rows + (Lanes.Width - 1) * stages);
        MostBlocksOfStage = Math.Min(Capacity, Math.Max(512, 8 * Capacity / stages)) / Lanes.Width;
        _values = Lanes.NewAligned(Capacity * shape.Size, out _start);
        _numbers = new int[Capacity];
        _indices = new int[Capacity];
        _opposites = new int[Capacity];
        _isBound = new bool[Capacity];
        _firstBlock = new int[stages + 1];
        _row = new double[shape.Stride];
    }

    public int Capacity { get; }

    /// <summary>Room for a stage with eight times its share of the rows.</summary>
    public int MostBlocksOfStage { get; }

    public int Count { get; private set; }

    /// <summary>The program's number of each row.</summary>
    public ReadOnlySpan<int> Numbers => _numbers.AsSpan(0, Count);

    /// <summary>The places of the rows that are no fillers.</summary>
    public ReadOnlySpan<int> Indices => _indices.AsSpan(0, _taken);

    /// <summary>Whether a row has no part in the state, as a thruster's bound.</summary>
    public bool IsBound(int index) => _isBound[index];

    /// <summary>The program's number of an equality's other side. Null for any other row.</summary>
    public int? OppositeOf(int index) => _opposites[index] >= 0 ? _opposites[index] : null;

    public Range BlocksOf(int stage) => _firstBlock[stage].._firstBlock[stage + 1];

    public ReadOnlySpan<Quad> Of(int stage) => Lanes.Of(_values.AsSpan(
        _start + _firstBlock[stage] * Lanes.Width * _shape.Size,
        (_firstBlock[stage + 1] - _firstBlock[stage]) * Lanes.Width * _shape.Size));

    /// <summary>Takes a program's rows, and their excess at its present point. False if they do not fit.</summary>
    /// <param name="program">The program.</param>
    /// <param name="window">Of the stages outside it, only the bounds are taken.</param>
    /// <param name="excess">One for each row that is taken.</param>
    public bool Load(StagedProgram program, (int First, int Last) window, Span<double> excess)
    {
        ClosedLoop loop = program.ClosedLoop;
        int open = loop.FirstStage;
        Count = _taken = _firstBlock[open] = 0;
        for (int row = 0; row < program.Rows; row++)
        {
            double value = program.Excess(row);
            if (double.IsNegativeInfinity(value))
            {
                continue;
            }

            int stage = program.RowOnStage(row, _row);
            ReadOnlySpan<double> weights = loop.Cost.Weights(stage);
            for (int i = 0; i < _shape.Inputs; i++)
            {
                _row[_shape.Carried + i] = IStagedCost.IsAbsent(weights[i]) ? 0 : _row[_shape.Carried + i];
            }

            // A row that no input can change matters only if it is violated.
            bool isBound = !_row.AsSpan(0, StageShape.State).ContainsAnyExcept(0);
            bool isFixed = !_row.AsSpan(stage == loop.FirstStage ? _shape.Carried : 0).ContainsAnyExcept(0);
            if ((isFixed && value <= Accuracy.Aim) || (!isBound && (stage < window.First || stage > window.Last)))
            {
                continue;
            }

            if (stage < open)
            {
                throw new InvalidOperationException("A program's rows must be numbered in the order of their stages.");
            }

            for (; open < stage; open++)
            {
                Close(open, excess);
            }

            if (Count > _firstBlock[stage] * Lanes.Width && Math.Abs(value + excess[Count - 1]) <= Accuracy.Aim
                && TryPair(program, row))
            {
                continue;
            }

            if (Count == Capacity || Count == (_firstBlock[stage] + MostBlocksOfStage) * Lanes.Width)
            {
                return false;
            }

            (excess[Count], _isBound[Count], _indices[_taken++]) = (value, isBound, Count);
            Append(row, _row);
        }

        for (; open < loop.Stages; open++)
        {
            Close(open, excess);
        }

        return true;
    }

    /// <summary>result = A z.</summary>
    public void Multiply(int firstStage, StageVectors plan, Span<Quad> result)
    {
        for (int stage = firstStage; stage < _firstBlock.Length - 1; stage++)
        {
            Blocks.Multiply(Of(stage), plan[stage][.._shape.Size], result[BlocksOf(stage)]);
        }
    }

    /// <summary>result = Aᵀy.</summary>
    public void MultiplyTransposed(int firstStage, ReadOnlySpan<Quad> multipliers, StageVectors result)
    {
        for (int stage = firstStage; stage < _firstBlock.Length - 1; stage++)
        {
            Blocks.MultiplyTransposed(Of(stage), multipliers[BlocksOf(stage)], _shape.Size, result[stage]);
        }

        result[_firstBlock.Length - 1].Clear();
    }

    // A row's coefficients are every fourth of these.
    private Span<double> LaneOf(int index) =>
        _values.AsSpan(_start + Lanes.RoundDown(index) * _shape.Size + index % Lanes.Width);

    private bool TryPair(StagedProgram program, int row)
    {
        int last = Count - 1;
        bool isOpposed = _opposites[last] < 0 && program.Softness(row) == 0 && program.Softness(_numbers[last]) == 0;
        for (int c = 0; c < _shape.Size && isOpposed; c++)
        {
            isOpposed = LaneOf(last)[c * Lanes.Width] == -_row[c];
        }

        _opposites[last] = isOpposed ? row : _opposites[last];
        return isOpposed;
    }

    private void Append(int number, ReadOnlySpan<double> row)
    {
        Span<double> lane = LaneOf(Count);
        for (int c = 0; c < _shape.Size; c++)
        {
            lane[c * Lanes.Width] = row[c];
        }

        (_numbers[Count], _opposites[Count]) = (number, -1);
        Count++;
    }

    private void Close(int stage, Span<double> excess)
    {
        Span<double> zeros = stackalloc double[_shape.Size];
        while (Count % Lanes.Width != 0)
        {
            (excess[Count], _isBound[Count]) = (-1, true);
            Append(Filler, zeros);
        }

        _firstBlock[stage + 1] = Count / Lanes.Width;
    }
}
