using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Solver.Interior;

/// <summary>
/// SIMD kernels on a tall matrix in blocks of four rows, each block with one vector for each column. Every kernel
/// checks its spans once, on entry.
/// </summary>
internal static class Blocks
{
    /// <summary>result = A z, for a number of columns that is a multiple of three.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(ReadOnlySpan<Quad> blocks, ReadOnlySpan<double> z, Span<Quad> result)
    {
        Debug.Assert(z.Length % 3 == 0);
        ref Quad first = ref MemoryMarshal.GetReference(blocks[..(result.Length * z.Length)]);
        result.Clear();
        for (int c = 0; c + 2 < z.Length; c += 3)
        {
            Quad p = Vector256.Create(z[c]), q = Vector256.Create(z[c + 1]), r = Vector256.Create(z[c + 2]);
            nint at = c;
            for (int b = 0; b < result.Length; b++, at += z.Length)
            {
                ref Quad a = ref Unsafe.Add(ref first, at);
                Quad sum = Lanes.MultiplyAdd(q, Unsafe.Add(ref a, 1), Lanes.MultiplyAdd(p, a, result[b]));
                result[b] = Lanes.MultiplyAdd(r, Unsafe.Add(ref a, 2), sum);
            }
        }
    }

    /// <summary>result = Aᵀy, and then zeros, for a number of columns that is a multiple of three.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyTransposed(
        ReadOnlySpan<Quad> blocks, ReadOnlySpan<Quad> y, int columns, Span<double> result)
    {
        Debug.Assert(columns % 3 == 0);
        ref Quad first = ref MemoryMarshal.GetReference(blocks[..(y.Length * columns)]);
        Lanes.Of(result)[^1] = Quad.Zero;
        for (int c = 0; c + 2 < columns; c += 3)
        {
            Quad p = Quad.Zero, q = Quad.Zero, r = Quad.Zero;
            nint at = c;
            for (int b = 0; b < y.Length; b++, at += columns)
            {
                ref Quad a = ref Unsafe.Add(ref first, at);
                p = Lanes.MultiplyAdd(y[b], a, p);
                q = Lanes.MultiplyAdd(y[b], Unsafe.Add(ref a, 1), q);
                r = Lanes.MultiplyAdd(y[b], Unsafe.Add(ref a, 2), r);
            }

            Quad sums = Lanes.Sums(p, q, r, r);
            (result[c + 2], result[c + 1], result[c]) = (sums[2], sums[1], sums[0]);
        }
    }

    /// <summary>
    /// Adds multiples of one column to the four from <paramref name="first"/>, and gives the products of the sums with
    /// a vector. If there are weights, that vector is first set to the first sum times them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad Reduce(
        Span<Quad> blocks,
        int columns,
        int pivot,
        int first,
        ReadOnlySpan<double> multiples,
        ReadOnlySpan<Quad> weights,
        Span<Quad> vector)
    {
        Debug.Assert(pivot >= 0 && pivot < first && first + Lanes.Width <= columns);
        ref Quad start = ref MemoryMarshal.GetReference(blocks[..(vector.Length * columns)]);
        ReadOnlySpan<double> four = multiples.Slice(first, Lanes.Width);
        Quad m0 = Vector256.Create(four[0]), m1 = Vector256.Create(four[1]);
        Quad m2 = Vector256.Create(four[2]), m3 = Vector256.Create(four[3]);
        Quad s0 = Quad.Zero, s1 = Quad.Zero, s2 = Quad.Zero, s3 = Quad.Zero;
        nint at = first, back = pivot - first;
        for (int b = 0; b < vector.Length; b++, at += columns)
        {
            ref Quad a = ref Unsafe.Add(ref start, at);
            Quad p = Unsafe.Add(ref a, back);
            Quad a0 = Lanes.MultiplyAdd(m0, p, a), a1 = Lanes.MultiplyAdd(m1, p, Unsafe.Add(ref a, 1));
            Quad a2 = Lanes.MultiplyAdd(m2, p, Unsafe.Add(ref a, 2));
            Quad a3 = Lanes.MultiplyAdd(m3, p, Unsafe.Add(ref a, 3));
            Quad v = weights.IsEmpty ? vector[b] : vector[b] = weights[b] * a0;
            a = a0;
            Unsafe.Add(ref a, 1) = a1;
            Unsafe.Add(ref a, 2) = a2;
            Unsafe.Add(ref a, 3) = a3;
            s0 = Lanes.MultiplyAdd(a0, v, s0);
            s1 = Lanes.MultiplyAdd(a1, v, s1);
            s2 = Lanes.MultiplyAdd(a2, v, s2);
            s3 = Lanes.MultiplyAdd(a3, v, s3);
        }

        return Lanes.Sums(s0, s1, s2, s3);
    }
}
