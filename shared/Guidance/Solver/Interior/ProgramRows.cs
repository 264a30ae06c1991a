using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Guidance.Solver.Interior;

/// <summary>
/// Reads all a program's rows into <see cref="RowBlocks"/>, and keeps track of which is where. A row that is opposed to
/// the one before becomes its mirror image. If both are hard and leave no room between them, they are one equality.
/// </summary>
internal sealed class ProgramRows
{
    private const int None = -1;

    // A stage's last block may have three places to fill up, and its mirrors three at either end.
    private const int SparePerStage = Lanes.Width - 1;
    private const int SpareMirrorsPerStage = 2 * SparePerStage;

    // It only fills up a block: all its coefficients are zero, and it always holds.
    private static readonly Entry Filler = new(None, None, true, -1);

    private readonly StagedProgram _program;
    private readonly StageShape _shape;
    private readonly Entry[] _entries;
    private readonly double[] _row;
    private readonly double[] _zeros;
    private readonly int _spareMirrors;
    private readonly int _rows;
    private int _images;
    private bool _lastIsPaired;

    public ProgramRows(StagedProgram program, int rows)
    {
        (_program, _shape, _rows, int stages) = (program, program.ClosedLoop.Shape, rows, program.ClosedLoop.Stages);
        _spareMirrors = SpareMirrorsPerStage * stages;
        _entries = new Entry[Lanes.RoundUp(rows + SparePerStage * stages + _spareMirrors)];
        (_row, _zeros) = (new double[_shape.Stride], new double[_shape.Stride]);
        Matrix = new(_shape, stages, _entries.Length);
    }

    public RowBlocks Matrix { get; }

    public int Capacity => _entries.Length;

    /// <summary>One for each row of the matrix, mirrors included.</summary>
    public Span<Entry> Entries => _entries.AsSpan(0, Matrix.Count + Matrix.Mirrors * Lanes.Width);

    /// <summary>Takes the rows, and their excess at the program's present point. False if they do not fit.</summary>
    /// <param name="window">Of the stages outside it, only the bounds are taken.</param>
    public bool Load((int First, int Last) window)
    {
        ClosedLoop loop = _program.ClosedLoop;
        int open = loop.FirstStage, taken = _images = 0;
        Matrix.Clear(open);
        for (int row = 0; row < _program.Rows; row++)
        {
            if (Read(row, window, out int stage) is not { } entry)
            {
                continue;
            }

            if (stage < open)
            {
                throw new InvalidOperationException("A program's rows must be numbered in the order of their stages.");
            }

            for (; open < stage; open++)
            {
                Close(open);
            }

            if (++taken > _rows || Matrix.CountOf(stage) == Matrix.MostBlocksOfStage * Lanes.Width)
            {
                return false;
            }

            _lastIsPaired = Matrix.CountOf(stage) > 0 && !_lastIsPaired && TryPair(entry);
            if (!_lastIsPaired)
            {
                Append(entry, _row);
            }
        }

        for (; open < loop.Stages; open++)
        {
            Close(open);
        }

        // The mirrors' entries have grown down from the end.
        Span<Entry> mirrors = _entries.AsSpan(^(Matrix.Mirrors * Lanes.Width));
        mirrors.Reverse();
        mirrors.CopyTo(_entries.AsSpan(Matrix.Count));
        return true;
    }

    // Null for a row that is not wanted. The coefficients are left in the buffer.
    private Entry? Read(int row, (int First, int Last) window, out int stage)
    {
        double excess = _program.Excess(row);
        stage = 0;
        if (double.IsNegativeInfinity(excess))
        {
            return null;
        }

        ClosedLoop loop = _program.ClosedLoop;
        stage = _program.RowOnStage(row, _row);
        ReadOnlySpan<double> weights = loop.Cost.Weights(stage);
        for (int i = 0; i < _shape.Inputs; i++)
        {
            _row[_shape.Carried + i] = IStagedCost.IsAbsent(weights[i]) ? 0 : _row[_shape.Carried + i];
        }

        // A row that no input can change matters only if it is violated.
        bool isBound = Lanes.IsZero(_row.AsSpan(0, StageShape.State));
        bool isFixed = Lanes.IsZero(_row.AsSpan(stage == loop.FirstStage ? _shape.Carried : 0));
        return (isFixed && excess <= Accuracy.Aim) || (!isBound && (stage < window.First || stage > window.Last))
            ? null
            : new(row, None, isBound, excess);
    }

    private bool TryPair(Entry entry)
    {
        if (!Matrix.IsOpposedToLast(_row))
        {
            return false;
        }

        ref Entry last = ref _entries[Matrix.Count - 1];
        if (Math.Abs(entry.Excess + last.Excess) <= Accuracy.Aim
            && _program.Softness(entry.Row) == 0 && _program.Softness(last.Row) == 0)
        {
            last = last with { OtherSide = entry.Row };
            return true;
        }

        int mirrors = Matrix.Mirrors;
        if (mirrors * Lanes.Width - _images + SparePerStage > _spareMirrors)
        {
            return false;
        }

        int place = Matrix.MirrorLast();
        _entries.AsSpan(^(Matrix.Mirrors * Lanes.Width)..^(mirrors * Lanes.Width)).Fill(Filler);
        _entries[^(place + 1)] = entry;
        _images++;
        return true;
    }

    private void Append(Entry entry, ReadOnlySpan<double> row)
    {
        _entries[Matrix.Count] = entry;
        Matrix.Append(row);
    }

    private void Close(int stage)
    {
        while (Matrix.Count % Lanes.Width != 0)
        {
            Append(Filler, _zeros);
        }

        Matrix.Close(stage);
    }

    /// <param name="Row">The program's number of the row.</param>
    /// <param name="OtherSide">That of the opposed row, for an equality.</param>
    /// <param name="IsBound">Whether the row has no part in the state, as a thruster's bound.</param>
    /// <param name="Excess">At the point where the rows were read.</param>
    internal readonly record struct Entry(int Row, int OtherSide, bool IsBound, double Excess)
    {
        public bool IsFiller => Row == None;

        public bool IsEquality => OtherSide != None;

        /// <summary>How far an excess is from what the row allows.</summary>
        public double Violation(double excess) => IsEquality ? Math.Abs(excess) : excess;
    }
}
