using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Solver.Stages;

/// <summary>
/// Products of a stage's matrices, whose rows are all padded to one stride. A state has six numbers and a burn three,
/// so they go three rows of the right factor at a time. Each checks its spans once, on entry.
/// </summary>
internal static class StageProducts
{
    /// <summary>result += a b, for as many rows as the result has, and as many columns of a as b has rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int stride, int rows, Span<double> result) =>
        Add(a, (stride, 1), 1, b, stride, rows, result);

    /// <summary>result += sign · aᵀb.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTransposed(
        double sign, ReadOnlySpan<double> a, ReadOnlySpan<double> b, int stride, int rows, Span<double> result) =>
        Add(a, (1, stride), sign, b, stride, rows, result);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(
        ReadOnlySpan<double> a,
        (int Down, int Across) steps,
        double sign,
        ReadOnlySpan<double> b,
        int stride,
        int rows,
        Span<double> result)
    {
        Debug.Assert(stride % Lanes.Width == 0 && b.Length % (3 * stride) == 0);
        (nint down, nint across, nint quads) = (steps.Down, steps.Across, stride / Lanes.Width);
        ref Quad sums = ref MemoryMarshal.GetReference(Lanes.Of(result[..(rows * stride)]));
        for (int inner = 0; b.Length >= 3 * stride; inner += 3, b = b[(3 * stride)..])
        {
            ref double factors = ref MemoryMarshal.GetReference(
                a.Slice(inner * steps.Across, (rows - 1) * steps.Down + 2 * steps.Across + 1));
            ref Quad three = ref MemoryMarshal.GetReference(Lanes.Of(b));
            for (nint q = 0; q < quads; q++)
            {
                Quad x = sign * Unsafe.Add(ref three, q), y = sign * Unsafe.Add(ref three, q + quads);
                Quad z = sign * Unsafe.Add(ref three, q + 2 * quads);
                for (nint at = 0, to = q, end = rows * down; at < end; at += down, to += quads)
                {
                    ref double factor = ref Unsafe.Add(ref factors, at);
                    Quad sum = Lanes.MultiplyAdd(x, Vector256.Create(factor), Unsafe.Add(ref sums, to));
                    sum = Lanes.MultiplyAdd(y, Vector256.Create(Unsafe.Add(ref factor, across)), sum);
                    sum = Lanes.MultiplyAdd(z, Vector256.Create(Unsafe.Add(ref factor, 2 * across)), sum);
                    Unsafe.Add(ref sums, to) = sum;
                }
            }
        }
    }
}
