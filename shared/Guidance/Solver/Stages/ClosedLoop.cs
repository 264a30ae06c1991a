using System.Runtime.CompilerServices;
using Nrho.Numerics;

namespace Nrho.Guidance.Solver.Stages;

/// <summary>
/// What <see cref="RiccatiRecursion"/> leaves: for each stage, its outputs [u; x'] as a matrix on [x; memory; w]. A
/// forward sweep turns unknowns w into a plan, and a backward sweep turns a function of the plan into one of w.
/// </summary>
internal sealed class ClosedLoop(StageShape shape, int stages)
{
    private const int State = StageShape.State;

    private readonly int _rowsLength = shape.Outputs * shape.Stride;
    private readonly int _columnStride = Lanes.RoundUp(shape.Outputs);
    private readonly double[] _rows = new double[stages * shape.Outputs * shape.Stride];
    private readonly double[] _columns = new double[stages * shape.Size * Lanes.RoundUp(shape.Outputs)];
    private IStagedCost? _cost;

    public StageShape Shape => shape;

    public int Stages => stages;

    /// <summary>What was last factored into this.</summary>
    public IStagedCost Cost
    {
        get => _cost ?? throw new InvalidOperationException("Nothing has been factored yet.");
        set => _cost = value;
    }

    public int FirstStage { get; set; }

    public long Bytes => sizeof(double) * ((long)_rows.Length + _columns.Length);

    public Span<double> Rows(int stage) => _rows.AsSpan(stage * _rowsLength, _rowsLength);

    /// <summary>The transpose of <see cref="Rows"/>, each column padded.</summary>
    public Span<double> Columns(int stage) =>
        _columns.AsSpan(stage * shape.Size * _columnStride, shape.Size * _columnStride);

    /// <summary>Keeps the transpose of a stage's finished rows, so that both sweeps run along memory.</summary>
    public void Complete(int stage)
    {
        ReadOnlySpan<double> rows = Rows(stage);
        Span<double> columns = Columns(stage);
        (int stride, int size, int columnStride) = (shape.Stride, shape.Size, _columnStride);
        for (int i = 0; i < shape.Outputs; i += 3)
        {
            ReadOnlySpan<double> a = rows.Slice(i * stride, size), b = rows.Slice((i + 1) * stride, size);
            ReadOnlySpan<double> c = rows.Slice((i + 2) * stride, size);
            for (int j = 0; j < a.Length; j++)
            {
                Span<double> three = columns.Slice(j * columnStride + i, 3);
                (three[0], three[1], three[2]) = (a[j], b[j], c[j]);
            }
        }
    }

    /// <summary>Fills in a plan whose first state is set.</summary>
    /// <param name="point">The unknowns w.</param>
    /// <param name="drift">Added to each x' from stage <paramref name="driftFrom"/> on, as padded outputs: one for
    /// all stages, or one for each.</param>
    /// <param name="driftFrom">The first stage that drifts.</param>
    /// <param name="plan">The stages' z, one after another.</param>
    public void Forward(ReadOnlySpan<double> point, ReadOnlySpan<double> drift, int driftFrom, Span<double> plan)
    {
        (int size, int carried, int inputs, int memory) = (shape.Size, shape.Carried, shape.Inputs, shape.Memory);
        for (int stage = FirstStage; stage < stages; stage++)
        {
            ReadOnlySpan<double> columns = Columns(stage);
            Span<double> z = plan[(stage * size)..], outputs = z.Slice(carried, _columnStride);
            Lanes.Combine(columns[(carried * _columnStride)..], point.Slice(stage * inputs, inputs), outputs);
            if (stage >= driftFrom)
            {
                Lanes.Accumulate(drift.Length > _columnStride ? drift[(stage * _columnStride)..] : drift, [1], outputs);
            }

            Lanes.Accumulate(columns, z[..carried], outputs);
            if (memory > 0)
            {
                z.Slice(StageShape.NextMemory, memory).CopyTo(z[(size + State)..]);
            }
        }
    }

    /// <summary>
    /// Minus the cost's gradient in w at a plan: the Newton step, since the Hessian in w is the identity.
    /// </summary>
    public void NewtonStep(IStagedCost cost, ReadOnlySpan<double> plan, Span<double> step)
    {
        Span<double> later = stackalloc double[shape.Stride], earlier = stackalloc double[shape.Stride];
        Span<double> function = stackalloc double[shape.Outputs];
        for (int stage = stages - 1; stage >= FirstStage; stage--)
        {
            ReadOnlySpan<double> weights = cost.Weights(stage), outputs = plan[(stage * shape.Size + shape.Carried)..];
            for (int i = 0; i < weights.Length; i++)
            {
                function[i] = IStagedCost.IsAbsent(weights[i]) ? 0 : -weights[i] * outputs[i];
            }

            StepBack(stage, later, earlier);
            Lanes.Accumulate(Rows(stage), function, earlier);
            earlier[shape.Carried..shape.Size].CopyTo(step[(stage * shape.Inputs)..]);
            earlier.CopyTo(later);
        }
    }

    /// <summary>Adds to w what makes <see cref="Forward"/> give a certain change of the plan.</summary>
    public void AddUnknowns(StageVectors change, Span<double> point)
    {
        Span<double> known = stackalloc double[shape.Stride];
        for (int stage = FirstStage; stage < stages; stage++)
        {
            known.Clear();
            change[stage][..shape.Carried].CopyTo(known);

            // An input depends on its own unknown and the later ones, and an absent one on none.
            for (int i = shape.Inputs - 1, c = shape.Size - 1; i >= 0; i--, c--)
            {
                ReadOnlySpan<double> row = Rows(stage).Slice(i * shape.Stride, shape.Stride);
                known[c] = row[c] == 0 ? 0 : (change[stage][c] - Lanes.Dot(row, known)) / row[c];
                point[stage * shape.Inputs + i] += known[c];
            }
        }
    }

    // From the sensitivity to the next stage's [x; memory], to that to this stage's [x; memory; w].
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StepBack(int stage, ReadOnlySpan<double> later, Span<double> earlier)
    {
        ReadOnlySpan<double> rows = Rows(stage);
        Lanes.CombineSix(rows[(shape.Inputs * earlier.Length)..], later, earlier);
        if (shape.Memory > 0)
        {
            Lanes.AccumulateThrees(rows, later.Slice(shape.Carried - 3, 3), earlier);
            ReadOnlySpan<double> kept = later.Slice(State, shape.Memory - 3);
            Span<double> shifted = earlier.Slice(StageShape.NextMemory, kept.Length);
            for (int m = 0; m < kept.Length; m++)
            {
                shifted[m] += kept[m];
            }
        }
    }
}
