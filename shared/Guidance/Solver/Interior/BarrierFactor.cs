using System.Runtime.Intrinsics;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Solver.Interior;

/// <summary>
/// Factors H + AᵀDA, the cost's Hessian with a weight on each row, stage by stage. D spans thirty powers of ten, and
/// <see cref="RiccatiRecursion"/> would lose the cost in rounding when it subtracts such squares. So they are never
/// formed: a stage stacks its rows, its cost's and those of the cost to go, and weighted Gram–Schmidt turns the stack
/// into UᵀdU with a unit triangle U, as in Thornton's UD filter. The inputs come first, and the rest of U and d is the
/// cost to go for the stage before.
/// </summary>
internal sealed class BarrierFactor
{
    private const int State = StageShape.State;

    // A pivot below this is an exact zero but for underflow: nothing ahead depends on that part of the state.
    private const double NoPivot = 1e-200;

    private readonly StageShape _shape;
    private readonly RowBlocks _rows;

    // The stack's columns: one of zeros, the inputs, [x; memory], and zeros for a kernel to run over.
    private readonly int _columns;
    private readonly double[] _stack;
    private readonly int _stackStart;
    private readonly Quad[] _weights;
    private readonly Quad[] _weighted;
    private readonly double[] _multiples;

    // The cost to go: U in blocks like the stack's, and d.
    private readonly int _aheadBlocks;
    private readonly Quad[] _ahead;
    private readonly Quad[] _aheadWeights;

    // For each input of each stage: minus its row of U on z, without the one, and 1/d.
    private readonly double[] _gains;
    private readonly double[] _inversePivots;

    public BarrierFactor(StageShape shape, int stages, RowBlocks rows)
    {
        (_shape, _rows, _columns) = (shape, rows, shape.Size + Lanes.Width);
        _aheadBlocks = Lanes.RoundUp(shape.Carried) / Lanes.Width;
        int blocks = rows.MostBlocksOfStage + Lanes.RoundUp(shape.Carried + shape.Outputs) / Lanes.Width;
        _stack = Lanes.NewAligned(blocks * _columns * Lanes.Width, out _stackStart);
        _weights = new Quad[blocks];
        _weighted = new Quad[blocks];
        _multiples = new double[_columns];
        _ahead = new Quad[_aheadBlocks * shape.Carried];
        _aheadWeights = new Quad[_aheadBlocks];
        _gains = new double[stages * shape.Inputs * shape.Stride];
        _inversePivots = new double[stages * shape.Inputs];
        for (int i = 0; i < shape.Carried; i++)
        {
            Lanes.Doubles(_ahead)[Place(i, i, shape.Carried)] = 1;
        }
    }

    private Span<Quad> Stack => Lanes.Of(_stack.AsSpan(_stackStart));

    public void Factor(ClosedLoop loop, ReadOnlySpan<Quad> rowWeights)
    {
        Array.Clear(_aheadWeights);
        for (int stage = loop.Stages - 1; stage >= loop.FirstStage; stage--)
        {
            ReadOnlySpan<double> dynamics = loop.Cost.Dynamics(stage), weights = loop.Cost.Weights(stage);
            ReadOnlySpan<Quad> own = rowWeights[_rows.BlocksOf(stage)];
            StackCostToGo(dynamics);
            int blocks = StackCost(dynamics, weights);
            StackRows(_rows.Of(stage), own, blocks);
            Triangulate(stage, blocks + own.Length, weights);
        }
    }

    /// <summary>The change of the plan that minimises the factored form plus a linear one, which is used up.</summary>
    public void Solve(ClosedLoop loop, StageVectors gradient, StageVectors step)
    {
        (StageShape shape, IStagedCost cost) = (_shape, loop.Cost);
        (int carried, int inputs) = (shape.Carried, shape.Inputs);
        for (int stage = loop.Stages - 1; stage >= loop.FirstStage; stage--)
        {
            Span<double> here = gradient[stage];
            OpenLoop.PullBack(shape, cost.Dynamics(stage), gradient[stage + 1], here);
            for (int i = 0; i < inputs; i++)
            {
                Lanes.AddScaled(here[carried + i], Gains(stage, i), here);
            }
        }

        step[loop.FirstStage].Clear();
        for (int stage = loop.FirstStage; stage < loop.Stages; stage++)
        {
            Span<double> z = step[stage];
            ReadOnlySpan<double> pull = gradient[stage];
            for (int i = inputs - 1; i >= 0; i--)
            {
                z[carried + i] = Lanes.Dot(Gains(stage, i), z) - pull[carried + i] * _inversePivots[stage * inputs + i];
            }

            OpenLoop.Advance(shape, cost.Dynamics(stage), z, step[stage + 1]);
        }
    }

    private static int Place(int row, int column, int columns) =>
        Lanes.RoundDown(row) * columns + column * Lanes.Width + row % Lanes.Width;

    private Span<double> Gains(int stage, int input) =>
        _gains.AsSpan((stage * _shape.Inputs + input) * _shape.Stride, _shape.Stride);

    private int ColumnOf(int entry) => 1 + (entry < _shape.Carried ? _shape.Inputs + entry : entry - _shape.Carried);

    // U E, where E stacks T on the shift of the memory.
    private void StackCostToGo(ReadOnlySpan<double> dynamics)
    {
        (int stride, int carried) = (_shape.Stride, _shape.Carried);
        for (int b = 0; b < _aheadBlocks; b++)
        {
            ReadOnlySpan<Quad> u = _ahead.AsSpan(b * carried, carried);
            Span<Quad> block = Stack.Slice(b * _columns, _columns);
            for (int c = 0; c < _shape.Size; c++)
            {
                int m = c - StageShape.NextMemory;
                Quad sum = m >= 0 && m < _shape.Memory ? u[State + m] : Quad.Zero;
                for (int i = b * Lanes.Width; i < State; i++)
                {
                    sum = Lanes.MultiplyAdd(u[i], Vector256.Create(dynamics[i * stride + c]), sum);
                }

                block[ColumnOf(c)] = sum;
            }

            _weights[b] = _aheadWeights[b];
        }
    }

    // A row for each output that has a weight. The result is the number of blocks so far.
    private int StackCost(ReadOnlySpan<double> dynamics, ReadOnlySpan<double> weights)
    {
        Span<double> stack = Lanes.Doubles(Stack);
        int row = _shape.Carried;
        for (int output = 0; output < weights.Length; output++)
        {
            if (weights[output] == 0 || IStagedCost.IsAbsent(weights[output]))
            {
                continue;
            }

            if (row % Lanes.Width == 0)
            {
                Stack.Slice(row / Lanes.Width * _columns, _columns).Clear();
                _weights[row / Lanes.Width] = Quad.Zero;
            }

            Span<double> lane = stack[Place(row, 0, _columns)..];
            Lanes.Doubles(_weights)[row++] = weights[output];
            if (output < _shape.Inputs)
            {
                lane[(1 + output) * Lanes.Width] = 1;
                continue;
            }

            ReadOnlySpan<double> next = dynamics.Slice((output - _shape.Inputs) * _shape.Stride, _shape.Size);
            for (int c = 0; c < next.Length; c++)
            {
                lane[ColumnOf(c) * Lanes.Width] = next[c];
            }
        }

        return Lanes.RoundUp(row) / Lanes.Width;
    }

    private void StackRows(ReadOnlySpan<Quad> rows, ReadOnlySpan<Quad> weights, int firstBlock)
    {
        (int size, int carried) = (_shape.Size, _shape.Carried);
        weights.CopyTo(_weights.AsSpan(firstBlock));
        for (int b = 0; b < weights.Length; b++)
        {
            ReadOnlySpan<Quad> from = rows.Slice(b * size, size);
            Span<Quad> to = Stack.Slice((firstBlock + b) * _columns + 1, size);
            from[carried..].CopyTo(to);
            from[..carried].CopyTo(to[(size - carried)..]);
        }
    }

    // Each pass takes the last pivot's column off the later ones, and gives their products with the next pivot's.
    private void Triangulate(int stage, int blocks, ReadOnlySpan<double> costWeights)
    {
        (int size, int inputs, int columns) = (_shape.Size, _shape.Inputs, _columns);
        Span<Quad> stack = Stack[..(blocks * columns)], weighted = _weighted.AsSpan(0, blocks);
        ReadOnlySpan<Quad> weights = _weights.AsSpan(0, blocks);
        Span<double> multiples = _multiples;
        multiples.Clear();
        for (int pivot = 1; pivot <= size; pivot++)
        {
            Quad multiple = Vector256.Create(multiples[pivot]);
            for (int b = 0, at = pivot; b < weighted.Length; b++, at += columns)
            {
                weighted[b] = weights[b] * Lanes.MultiplyAdd(multiple, stack[at - 1], stack[at]);
            }

            double square = 0, inverse = 0;
            for (int first = pivot; first <= size; first += Lanes.Width)
            {
                Span<double> four = multiples.Slice(first, Lanes.Width);
                Quad products = Blocks.Reduce(stack, columns, pivot - 1, first, Lanes.Of(four)[0], weighted);
                if (first == pivot)
                {
                    square = products[0];
                    bool isAbsent = pivot <= inputs && IStagedCost.IsAbsent(costWeights[pivot - 1]);
                    inverse = isAbsent || square < NoPivot ? 0 : 1 / square;
                }

                (products * -inverse).CopyTo(four);
            }

            Keep(stage, pivot - 1, square, inverse, multiples.Slice(1, size));
        }
    }

    private void Keep(int stage, int pivot, double square, double inverse, ReadOnlySpan<double> multiples)
    {
        (int inputs, int carried) = (_shape.Inputs, _shape.Carried);
        if (pivot < inputs)
        {
            Span<double> gains = Gains(stage, pivot);
            multiples[inputs..].CopyTo(gains);
            multiples[(pivot + 1)..inputs].CopyTo(gains[(carried + pivot + 1)..]);
            _inversePivots[stage * inputs + pivot] = inverse;
            return;
        }

        int row = pivot - inputs;
        Span<double> lane = Lanes.Doubles(_ahead)[Place(row, 0, carried)..];
        for (int c = row + 1; c < carried; c++)
        {
            lane[c * Lanes.Width] = -multiples[inputs + c];
        }

        Lanes.Doubles(_aheadWeights)[row] = square;
    }
}
