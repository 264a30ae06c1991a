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

    // Where the terminal weight acts, the feedback forgets an input within a few dozen stages. A sweep ends when the
    // sensitivity has stayed below this share of its peak for several stages, which one zero crossing cannot fake.
    private const double Negligible = 1e-9;
    private const int StagesBetweenChecks = 4;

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

    /// <summary>Keeps the transpose of a stage's finished rows, so that both sweeps run along memory.</summary>
    public void Complete(int stage)
    {
        ReadOnlySpan<double> rows = Rows(stage);
        Span<double> columns = Columns(stage);
        for (int i = 0; i < shape.Outputs; i++)
        {
            ReadOnlySpan<double> row = rows.Slice(i * shape.Stride, shape.Size);
            for (int j = 0; j < row.Length; j++)
            {
                columns[j * _columnStride + i] = row[j];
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

    /// <summary>The gradient in w of a linear function of one stage's [z; x'].</summary>
    public Support Backward(int stage, ReadOnlySpan<double> function, Span<double> gradient)
    {
        Span<double> sensitivity = stackalloc double[shape.Stride], spare = stackalloc double[shape.Stride];
        (int inputs, int carried, int first) = (shape.Inputs, shape.Carried, FirstStage);
        int end = (stage + 1) * inputs;
        AddFunction(stage, function, sensitivity);
        for (double peak = 0, recent = 0; ; stage--)
        {
            Span<double> part = gradient.Slice(stage * inputs, inputs);
            ReadOnlySpan<double> toUnknowns = sensitivity.Slice(carried, part.Length);
            for (int i = 0; i < part.Length; i++)
            {
                part[i] = toUnknowns[i];
                recent += Math.Abs(toUnknowns[i]);
            }

            if (stage == first || (stage % StagesBetweenChecks == 0 && recent < Negligible * peak))
            {
                return Support.Covering(stage * inputs, end);
            }

            if (stage % StagesBetweenChecks == 0)
            {
                (peak, recent) = (Math.Max(peak, recent), 0);
            }

            Span<double> later = sensitivity;
            sensitivity = spare;
            spare = later;
            StepBack(stage - 1, later, sensitivity);
        }
    }

    /// <summary>
    /// Minus the cost's gradient in w at a plan: the Newton step, since the Hessian in w is the identity.
    /// </summary>
    public void NewtonStep(IStagedCost cost, ReadOnlySpan<double> plan, Span<double> step)
    {
        Span<double> later = stackalloc double[shape.Stride], earlier = stackalloc double[shape.Stride];
        Span<double> function = stackalloc double[shape.Size + State];
        for (int stage = stages - 1; stage >= FirstStage; stage--)
        {
            ReadOnlySpan<double> weights = cost.Weights(stage), outputs = plan[(stage * shape.Size + shape.Carried)..];
            for (int i = 0; i < weights.Length; i++)
            {
                function[shape.Carried + i] = IStagedCost.IsAbsent(weights[i]) ? 0 : -weights[i] * outputs[i];
            }

            StepBack(stage, later, earlier);
            AddFunction(stage, function, earlier);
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

    private void AddFunction(int stage, ReadOnlySpan<double> function, Span<double> sensitivity)
    {
        Lanes.Accumulate(Rows(stage), function[shape.Carried..], sensitivity);
        for (int i = 0; i < shape.Carried; i++)
        {
            sensitivity[i] += function[i];
        }
    }

    private Span<double> Columns(int stage) =>
        _columns.AsSpan(stage * shape.Size * _columnStride, shape.Size * _columnStride);
}
