using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Solver.Interior;

/// <summary>
/// One stage's quadratic form as a stack of weighted rows, which Householder's reflections turn into UᵀdU with a unit
/// triangle U, without ever forming a square. The columns are the inputs, x, and the memory from its newest point to
/// its oldest. What follows the inputs in U and d is then the cost to go for the stage before. There the cost's weights
/// and the older points' rows already form a triangle, which costs nothing, and only the other rows are stacked.
/// </summary>
internal sealed class StageStack
{
    private const int State = StageShape.State;
    private const int Point = 3;

    // A pivot below this is an exact zero but for underflow: nothing ahead depends on that part of the state.
    private const double NoPivot = 1e-200;

    private readonly StageShape _shape;

    // Columns count from one. Zeros lie before and after them, for the kernels to run over.
    private readonly int _columns;
    private readonly int[] _columnOf;
    private readonly int _rowsAhead;
    private readonly double[] _stack;
    private readonly int _stackStart;
    private readonly Quad[] _weights;
    private readonly Quad[] _weighted;
    private readonly double[] _multiples;

    // −U, row by row, and d.
    private readonly int _rowLength;
    private readonly double[] _upper;
    private readonly double[] _pivots;

    public StageStack(StageShape shape, int mostBlocks)
    {
        (_shape, _columns, _rowLength) = (shape, shape.Size + Lanes.Width, shape.Size + 2 * Lanes.Width);
        _rowsAhead = Math.Min(shape.Carried, State + Point);
        _columnOf =
        [
            .. Enumerable.Range(1 + shape.Inputs, State),
            .. Enumerable.Range(0, shape.Memory).Select(m => 1 + shape.Size - Point * (m / Point + 1) + m % Point),
            .. Enumerable.Range(1, shape.Inputs),
        ];
        _weights = new Quad[mostBlocks + Lanes.RoundUp(_rowsAhead) / Lanes.Width];
        _weighted = new Quad[_weights.Length];
        _stack = Lanes.NewAligned(_weights.Length * _columns * Lanes.Width, out _stackStart);
        _multiples = new double[_columns];
        _upper = new double[_columns * _rowLength];
        _pivots = new double[_columns];
    }

    private Span<Quad> Stack => Lanes.Of(_stack.AsSpan(_stackStart));

    /// <summary>Starts with the cost of the last state.</summary>
    public void Begin(ReadOnlySpan<double> stateWeights)
    {
        Array.Clear(_upper);
        Array.Clear(_pivots);
        for (int i = 0, column = _columnOf[0]; i < State; i++, column++)
        {
            (Upper(column)[column], _pivots[column]) = (-1, stateWeights[i]);
        }
    }

    /// <summary>Goes back by one stage.</summary>
    /// <param name="dynamics">Its T.</param>
    /// <param name="inputWeights">The cost of its u.</param>
    /// <param name="stateWeights">The cost of its x.</param>
    /// <param name="rows">Its rows, in blocks.</param>
    /// <param name="rowWeights">Their D.</param>
    public void Absorb(
        ReadOnlySpan<double> dynamics,
        ReadOnlySpan<double> inputWeights,
        ReadOnlySpan<double> stateWeights,
        ReadOnlySpan<Quad> rows,
        ReadOnlySpan<Quad> rowWeights)
    {
        (int size, int inputs, int blocks) = (_shape.Size, _shape.Inputs, StackCostToGo(dynamics));
        rowWeights.CopyTo(_weights.AsSpan(blocks));
        ReadOnlySpan<int> columnOf = _columnOf;
        for (int b = 0; b < rowWeights.Length; b++, blocks++)
        {
            ReadOnlySpan<Quad> from = rows.Slice(b * size, columnOf.Length);
            Span<Quad> to = NewBlock(blocks);
            for (int c = 0; c < columnOf.Length; c++)
            {
                to[columnOf[c]] = from[c];
            }
        }

        // Row 0 of U is all zeros, and a point of the memory is one older in the stage ahead.
        Array.Clear(_multiples);
        for (int pivot = 1; pivot <= size; pivot++)
        {
            bool isMemory = pivot > inputs + State;
            double weight = isMemory ? _pivots[pivot + Point]
                : pivot > inputs ? stateWeights[pivot - 1 - inputs]
                : inputWeights[pivot - 1];
            Reflect(pivot, blocks, weight, isMemory ? Upper(pivot + Point)[Point..] : Upper(0));
        }
    }

    /// <summary>Writes minus an input's row of U on z, without its one, and gives 1/d.</summary>
    public double Gains(int input, Span<double> gains)
    {
        ReadOnlySpan<double> row = Upper(1 + input);
        ReadOnlySpan<int> columnOf = _columnOf;
        for (int c = 0; c < columnOf.Length; c++)
        {
            gains[c] = row[columnOf[c]];
        }

        gains[_shape.Carried + input] = 0;
        return _pivots[1 + input] > 0 ? 1 / _pivots[1 + input] : 0;
    }

    private Span<double> Upper(int row) => _upper.AsSpan(row * _rowLength, _rowLength);

    // The zeros after the columns are written anew, since a solve that overflowed would leave them not a number.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Quad> NewBlock(int block)
    {
        Span<Quad> columns = Stack.Slice(block * _columns, _columns);
        columns[^3] = columns[^2] = columns[^1] = Quad.Zero;
        return columns;
    }

    // The rows of x and of the newest point in the stage ahead, on this stage's z. The result is the number of blocks.
    private int StackCostToGo(ReadOnlySpan<double> dynamics)
    {
        (int stride, int n, int blocks) = (_shape.Stride, _rowLength, Lanes.RoundUp(_rowsAhead) / Lanes.Width);
        ReadOnlySpan<int> columnOf = _columnOf;
        for (int b = 0, x = columnOf[0], row = x; b < blocks; b++, row += Lanes.Width)
        {
            ReadOnlySpan<double> four = _upper.AsSpan(row * n);
            Span<Quad> block = NewBlock(b);
            Quad u0 = Column(four, x, n), u1 = Column(four, x + 1, n), u2 = Column(four, x + 2, n);
            Quad u3 = Column(four, x + 3, n), u4 = Column(four, x + 4, n), u5 = Column(four, x + 5, n);
            for (int c = 0; c < columnOf.Length; c++)
            {
                int m = c - StageShape.NextMemory;
                Quad sum = m >= 0 && m < _shape.Memory ? Column(four, columnOf[State + m], n) : Quad.Zero;
                block[columnOf[c]] = b * Lanes.Width >= State ? sum : sum
                    + (u0 * dynamics[c] + u1 * dynamics[c + stride] + u2 * dynamics[c + 2 * stride])
                    + (u3 * dynamics[c + 3 * stride] + u4 * dynamics[c + 4 * stride] + u5 * dynamics[c + 5 * stride]);
            }

            Quad isStacked = Vector256.LessThan(Quad.Indices, Vector256.Create<double>(_rowsAhead - b * Lanes.Width));
            _weights[b] = isStacked & Vector256.Create(_pivots, row);
        }

        return blocks;

        static Quad Column(ReadOnlySpan<double> rows, int at, int n) =>
            Vector256.Create(rows[at], rows[at + n], rows[at + 2 * n], rows[at + 3 * n]);
    }

    // One pass finishes the last reflection on the later columns, and gives their products p with this pivot's. For the
    // triangle's row R of weight t, d = t + p₀ and U = (t R + p)/d. The stack will lose the multiples U + γ (R − U) of
    // the pivot's column, with γ = √t/(√t + √d).
    private void Reflect(int pivot, int blocks, double weight, ReadOnlySpan<double> triangle)
    {
        Span<Quad> stack = Stack, weighted = _weighted.AsSpan(0, blocks);
        Span<double> upper = Upper(pivot), multiples = _multiples;
        Quad products = Blocks.Reduce(stack, _columns, pivot - 1, pivot, multiples, _weights, weighted);
        bool isFree = !IStagedCost.IsAbsent(weight) && weight + products[0] > NoPivot;
        double square = _pivots[pivot] = isFree ? weight + products[0] : 0;
        double inverse = isFree ? 1 / square : 0, share = isFree ? weight * inverse : 0, root = Math.Sqrt(share);
        double gamma = root / (1 + root);
        for (int first = pivot; ;)
        {
            Quad own = Vector256.Create(triangle[first..]), row = share * own - inverse * products;
            row.CopyTo(upper[first..]);
            (row + gamma * (own - row)).CopyTo(multiples[first..]);
            if ((first += Lanes.Width) > _shape.Size)
            {
                break;
            }

            products = Blocks.Reduce(stack, _columns, pivot - 1, first, multiples, default, weighted);
        }

        upper[pivot] = -1;
    }
}
