using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Solver.Stages;

/// <summary>
/// The gradients in w of up to four linear functions, each of one stage's [z; x'], by one backward sweep through a
/// <see cref="ClosedLoop"/>. Each stage waits for the one after it, so four take hardly longer than one: each has a
/// SIMD lane.
/// </summary>
internal sealed class NormalSweep(StageShape shape)
{
    private const int State = StageShape.State;

    // Where the terminal weight acts, the feedback forgets an input within a few dozen stages. A gradient ends when it
    // has stayed below this share of its peak for several stages, which one zero crossing cannot fake. So must the
    // sensitivity to the state be, since stages without thrusters have no gradient either.
    private const double Negligible = 1e-9;
    private const int StagesBetweenChecks = 4;

    private readonly double[] _functions = new double[Lanes.Width * (shape.Size + State)];
    private readonly double[] _injected = new double[shape.Stride];
    private readonly Quad[] _sensitivity = new Quad[shape.Size];

    /// <summary>Zeros, into which to write one of the functions.</summary>
    public Span<double> NewFunction(int lane)
    {
        Span<double> function = Function(lane);
        function.Clear();
        return function;
    }

    /// <summary>Writes the gradients of the functions of these stages into a table's zeros, from a row on.</summary>
    public void Run(ClosedLoop loop, ReadOnlySpan<int> stages, RowTable normals, int firstRow)
    {
        (int inputs, int carried, int first) = (shape.Inputs, shape.Carried, loop.FirstStage);
        Span<Quad> sensitivity = _sensitivity, unknowns = sensitivity[carried..];
        sensitivity.Clear();
        Quad peak = Quad.Zero, recent = Quad.Zero, statePeak = Quad.Zero;
        int stage = Latest(stages, before: int.MaxValue), next = stage, live = 0;
        while (stage >= first)
        {
            if (stage == next)
            {
                live |= Inject(loop, stages, stage);
                statePeak = Vector256.MaxNative(statePeak, Lanes.Sizes(sensitivity[..carried]));
                next = Latest(stages, before: stage);
            }

            recent += Lanes.Sizes(unknowns);
            for (int lanes = live; lanes != 0; lanes &= lanes - 1)
            {
                int lane = int.TrailingZeroCount(lanes);
                Span<double> part = normals[firstRow + lane].Slice(stage * inputs, inputs);
                ReadOnlySpan<double> values = Lanes.Doubles(unknowns)[lane..];
                for (int i = 0; i < part.Length; i++)
                {
                    part[i] = values[i * Lanes.Width];
                }
            }

            if (stage % StagesBetweenChecks == 0 || stage == first)
            {
                Quad state = Lanes.Sizes(sensitivity[..carried]);
                Quad isOver = Vector256.LessThanOrEqual(state, Negligible * statePeak)
                    & Vector256.LessThan(recent, Negligible * peak);
                int over = stage == first ? live : live & (int)isOver.ExtractMostSignificantBits();
                (peak, recent) = (Vector256.MaxNative(peak, recent), Quad.Zero);
                statePeak = Vector256.MaxNative(statePeak, state);
                for (live &= ~over; over != 0; over &= over - 1)
                {
                    int lane = int.TrailingZeroCount(over);
                    normals.SetSupport(firstRow + lane, Support.Covering(stage * inputs, (stages[lane] + 1) * inputs));
                }
            }

            if (live == 0)
            {
                sensitivity.Clear();
                stage = next;
            }
            else
            {
                StepBack(loop.Columns(--stage), sensitivity);
            }
        }
    }

    private static int Latest(ReadOnlySpan<int> stages, int before)
    {
        int latest = -1;
        foreach (int stage in stages)
        {
            latest = stage < before && stage > latest ? stage : latest;
        }

        return latest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Three(ref double factors, Quad a, Quad b, Quad c) => Lanes.MultiplyAdd(
        Vector256.Create(Unsafe.Add(ref factors, 2)),
        c,
        Lanes.MultiplyAdd(Vector256.Create(Unsafe.Add(ref factors, 1)), b, Vector256.Create(factors) * a));

    private Span<double> Function(int lane) => _functions.AsSpan(lane * (shape.Size + State), shape.Size + State);

    // Starts the lanes whose functions are of this stage, and gives them, one bit for each.
    private int Inject(ClosedLoop loop, ReadOnlySpan<int> stages, int stage)
    {
        int lanes = 0;
        for (int lane = 0; lane < stages.Length; lane++)
        {
            if (stages[lane] == stage)
            {
                lanes |= 1 << lane;
                ReadOnlySpan<double> function = Function(lane);
                Lanes.Combine(loop.Rows(stage), function[shape.Carried..], _injected);
                Quad mask = Vector256.Equals(Vector256.Create<double>(lane), Quad.Indices);
                Span<Quad> sensitivity = _sensitivity;
                for (int c = 0; c < sensitivity.Length; c++)
                {
                    sensitivity[c] += mask & Vector256.Create(_injected[c] + (c < shape.Carried ? function[c] : 0));
                }
            }
        }

        return lanes;
    }

    // From the sensitivity to the next stage's [x; memory], to that to this stage's [x; memory; w]. It goes from the
    // last entry down, so that the memory's shift reads what is not yet overwritten.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StepBack(ReadOnlySpan<double> columns, Span<Quad> sensitivity)
    {
        (nint stride, nint inputs, int carried) = (Lanes.RoundUp(shape.Outputs), shape.Inputs, shape.Carried);
        Debug.Assert(columns.Length == stride * sensitivity.Length);
        Quad vz = sensitivity[5], vy = sensitivity[4], vx = sensitivity[3];
        Quad z = sensitivity[2], y = sensitivity[1], x = sensitivity[0];
        ref double first = ref MemoryMarshal.GetReference(columns);
        if (shape.Memory == 0)
        {
            for (int c = 0; c < sensitivity.Length; c++)
            {
                ref double next = ref Unsafe.Add(ref first, c * stride + inputs);
                sensitivity[c] = Three(ref next, x, y, z) + Three(ref Unsafe.Add(ref next, 3), vx, vy, vz);
            }

            return;
        }

        Quad a = sensitivity[carried - 3], b = sensitivity[carried - 2], d = sensitivity[carried - 1];
        for (int c = sensitivity.Length - 1; c >= 0; c--)
        {
            ref double column = ref Unsafe.Add(ref first, c * stride);
            ref double next = ref Unsafe.Add(ref column, inputs);
            Quad sum = Three(ref next, x, y, z) + Three(ref Unsafe.Add(ref next, 3), vx, vy, vz);
            sum += Three(ref column, a, b, d);
            sensitivity[c] = c >= StageShape.NextMemory && c < carried ? sum + sensitivity[c - 3] : sum;
        }
    }
}
