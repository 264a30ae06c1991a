using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Solver.Interior;

/// <summary>
/// The matrix A of a program's rows, each on its own stage's z. Four rows make a block, which has one SIMD vector for
/// each entry of z. After the stages' blocks come their mirrors, which hold no numbers: each row of one is minus that
/// of another block, or zero. So the two sides of a bound cost little more than one.
/// </summary>
internal sealed class RowBlocks
{
    private readonly int _size;
    private readonly double[] _values;
    private readonly int _start;
    private readonly int[] _firstBlock;
    private readonly int[] _mirrored;
    private readonly Quad[] _mirrorSigns;
    private int _firstStage;

    public RowBlocks(StageShape shape, int stages, int capacity)
    {
        _size = shape.Size;
        MostBlocksOfStage = Math.Min(capacity, Math.Max(512, 8 * capacity / stages)) / Lanes.Width;
        _values = Lanes.NewAligned(capacity * _size, out _start);
        _firstBlock = new int[stages + 1];
        _mirrored = new int[capacity / Lanes.Width];
        _mirrorSigns = new Quad[_mirrored.Length];
    }

    /// <summary>Room for a stage with eight times its share of the rows.</summary>
    public int MostBlocksOfStage { get; }

    /// <summary>The rows of the stages' blocks.</summary>
    public int Count { get; private set; }

    public int Mirrors { get; private set; }

    public Range BlocksOf(int stage) => _firstBlock[stage].._firstBlock[stage + 1];

    /// <summary>How many rows the stage that is being filled has so far.</summary>
    public int CountOf(int stage) => Count - _firstBlock[stage] * Lanes.Width;

    public ReadOnlySpan<Quad> Of(int stage) => Lanes.Of(_values.AsSpan(
        _start + _firstBlock[stage] * Lanes.Width * _size,
        (_firstBlock[stage + 1] - _firstBlock[stage]) * Lanes.Width * _size));

    public void Clear(int firstStage) => (_firstStage, _firstBlock[firstStage], Count, Mirrors) = (firstStage, 0, 0, 0);

    public void Append(ReadOnlySpan<double> row)
    {
        Span<double> lane = LaneOf(Count++);
        for (int c = 0; c < _size; c++)
        {
            lane[c * Lanes.Width] = row[c];
        }
    }

    /// <summary>Ends a stage, whose last block is full.</summary>
    public void Close(int stage) => _firstBlock[stage + 1] = Count / Lanes.Width;

    public bool IsOpposedToLast(ReadOnlySpan<double> row)
    {
        ReadOnlySpan<double> lane = LaneOf(Count - 1);
        int c = _size - 1;
        while (c >= 0 && lane[c * Lanes.Width] == -row[c])
        {
            c--;
        }

        return c < 0;
    }

    /// <summary>Gives the last row a mirror image, and gives its place among the mirrors' rows.</summary>
    public int MirrorLast()
    {
        (int block, int lane) = Math.DivRem(Count - 1, Lanes.Width);
        if (Mirrors == 0 || _mirrored[Mirrors - 1] != block)
        {
            (_mirrored[Mirrors], _mirrorSigns[Mirrors]) = (block, Quad.Zero);
            Mirrors++;
        }

        int place = (Mirrors - 1) * Lanes.Width + lane;
        Lanes.Doubles(_mirrorSigns)[place] = -1;
        return place;
    }

    /// <summary>result = A z.</summary>
    public void Multiply(StageVectors plan, Span<Quad> result)
    {
        for (int stage = _firstStage; stage < _firstBlock.Length - 1; stage++)
        {
            Blocks.Multiply(Of(stage), plan[stage][.._size], result[BlocksOf(stage)]);
        }

        for (int m = 0, b = Count / Lanes.Width; m < Mirrors; m++, b++)
        {
            result[b] = _mirrorSigns[m] * result[_mirrored[m]];
        }
    }

    /// <summary>result = Aᵀy, where y is used up.</summary>
    public void MultiplyTransposed(Span<Quad> y, StageVectors result)
    {
        for (int m = 0, b = Count / Lanes.Width; m < Mirrors; m++, b++)
        {
            y[_mirrored[m]] += _mirrorSigns[m] * y[b];
        }

        for (int stage = _firstStage; stage < _firstBlock.Length - 1; stage++)
        {
            Blocks.MultiplyTransposed(Of(stage), y[BlocksOf(stage)], _size, result[stage]);
        }

        result[_firstBlock.Length - 1].Clear();
    }

    /// <summary>The weights of the stages' blocks alone that give the same AᵀDA.</summary>
    public void FoldWeights(ReadOnlySpan<Quad> weights, Span<Quad> result)
    {
        weights[..(Count / Lanes.Width)].CopyTo(result);
        for (int m = 0, b = Count / Lanes.Width; m < Mirrors; m++, b++)
        {
            result[_mirrored[m]] -= _mirrorSigns[m] * weights[b];
        }
    }

    // A row's coefficients are every fourth of these.
    private Span<double> LaneOf(int index) =>
        _values.AsSpan(_start + Lanes.RoundDown(index) * _size + index % Lanes.Width);
}
