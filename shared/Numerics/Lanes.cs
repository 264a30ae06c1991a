using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Numerics;

/// <summary>
/// The SIMD kernels. They work on four doubles at a time, which the runtime splits up on narrower hardware. Each
/// checks its spans once, on entry, and every length that it loops over is a multiple of <see cref="Width"/>.
/// </summary>
internal static class Lanes
{
    public const int Width = 4;

    public static int RoundUp(int count) => (count + Width - 1) & -Width;

    public static int RoundDown(int count) => count & -Width;

    /// <summary>
    /// Zeros that start on a cache line, from the given index, so that no load of four straddles two.
    /// </summary>
    public static double[] NewAligned(int length, out int start)
    {
        const int Line = 64;
        double[] values = GC.AllocateArray<double>(length + Line / sizeof(double), pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(values, 0) & (Line - 1)) / sizeof(double);
        return values;
    }

    /// <summary>a b + c, fused where the hardware can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad MultiplyAdd(Quad a, Quad b, Quad c) => Vector256.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Quad> Of(Span<double> values) => MemoryMarshal.Cast<double, Quad>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Quad> Of(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Quad>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Doubles(Span<Quad> quads) => MemoryMarshal.Cast<Quad, double>(quads);

    /// <summary>For any length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsZero(ReadOnlySpan<double> values)
    {
        int i = values.Length - 1;
        while (i >= 0 && values[i] == 0)
        {
            i--;
        }

        return i < 0;
    }

    /// <summary>The 1-norm of each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad Sizes(ReadOnlySpan<Quad> values)
    {
        Quad sum = Quad.Zero;
        foreach (Quad value in values)
        {
            sum += Vector256.Abs(value);
        }

        return sum;
    }

    /// <summary>The sum of each argument's lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad Sums(Quad a, Quad b, Quad c, Quad d)
    {
        if (!Avx.IsSupported)
        {
            return Vector256.Create(Vector256.Sum(a), Vector256.Sum(b), Vector256.Sum(c), Vector256.Sum(d));
        }

        Quad ab = Avx.HorizontalAdd(a, b), cd = Avx.HorizontalAdd(c, d);
        return Avx.Permute2x128(ab, cd, 0x21) + Avx.Blend(ab, cd, 0b1100);
    }

    /// <summary>result = Σ factors[i] · row i, for consecutive rows as long as the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Combine(ReadOnlySpan<double> rows, ReadOnlySpan<double> factors, Span<double> result) =>
        Combine(rows, factors, result, keep: false);

    /// <summary>result += Σ factors[i] · row i, for consecutive rows as long as the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate(ReadOnlySpan<double> rows, ReadOnlySpan<double> factors, Span<double> result) =>
        Combine(rows, factors, result, keep: true);

    /// <summary>
    /// As <see cref="Combine(ReadOnlySpan{double}, ReadOnlySpan{double}, Span{double})"/>, for six rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void CombineSix(ReadOnlySpan<double> rows, ReadOnlySpan<double> factors, Span<double> result)
    {
        Span<Quad> sums = Of(result);
        nint stride = sums.Length;
        ref Quad row = ref MemoryMarshal.GetReference(Of(rows[..(6 * result.Length)]));
        Quad f = Vector256.Create(factors[5]), e = Vector256.Create(factors[4]), d = Vector256.Create(factors[3]);
        Quad c = Vector256.Create(factors[2]), b = Vector256.Create(factors[1]), a = Vector256.Create(factors[0]);
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = Three(a, b, c, ref Unsafe.Add(ref row, i), stride)
                + Three(d, e, f, ref Unsafe.Add(ref row, i + 3 * stride), stride);
        }
    }

    /// <summary>As <see cref="Accumulate"/>, for a number of rows that is a multiple of three.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AccumulateThrees(ReadOnlySpan<double> rows, ReadOnlySpan<double> factors, Span<double> result)
    {
        Span<Quad> sums = Of(result);
        for (; factors.Length >= 3; factors = factors[3..], rows = rows[(3 * result.Length)..])
        {
            ref Quad row = ref MemoryMarshal.GetReference(Of(rows[..(3 * result.Length)]));
            Quad a = Vector256.Create(factors[0]), b = Vector256.Create(factors[1]), c = Vector256.Create(factors[2]);
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += Three(a, b, c, ref Unsafe.Add(ref row, i), sums.Length);
            }
        }
    }

    /// <summary>values *= factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ScaleInPlace(double factor, Span<double> values)
    {
        foreach (ref Quad quad in Of(values))
        {
            quad *= factor;
        }
    }

    /// <summary>result += factor · values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double factor, ReadOnlySpan<double> values, Span<double> result)
    {
        Span<Quad> sums = Of(result);
        ReadOnlySpan<Quad> terms = Of(values)[..sums.Length];
        Quad scale = Vector256.Create(factor);
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = MultiplyAdd(scale, terms[i], sums[i]);
        }
    }

    /// <summary>matrix += factor · a bᵀ, for consecutive rows as long as b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddOuter(double factor, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> matrix)
    {
        ref Quad sum = ref MemoryMarshal.GetReference(Of(matrix[..(a.Length * b.Length)]));
        foreach (double value in a)
        {
            Quad scale = Vector256.Create(factor * value);
            foreach (Quad term in Of(b))
            {
                sum = MultiplyAdd(scale, term, sum);
                sum = ref Unsafe.Add(ref sum, 1);
            }
        }
    }

    /// <summary>For a few values, which a call would take longer over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(ReadOnlySpan<double> values, Span<double> result)
    {
        ReadOnlySpan<Quad> from = Of(values);
        Span<Quad> to = Of(result)[..from.Length];
        for (int i = 0; i < from.Length; i++)
        {
            to[i] = from[i];
        }
    }

    /// <summary>
    /// result[i] = row i · vector, for consecutive rows as long as the vector. The result's padding is overwritten.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Dots(ReadOnlySpan<double> rows, ReadOnlySpan<double> vector, Span<double> result)
    {
        ReadOnlySpan<Quad> terms = Of(vector), all = Of(rows);
        ref Quad first = ref MemoryMarshal.GetReference(all);
        nint stride = terms.Length, last = all.Length - stride;
        Span<Quad> dots = Of(result);
        for (nint at = 0, q = 0; at <= last; at += Width * stride)
        {
            nint second = Math.Min(at + stride, last), third = Math.Min(at + 2 * stride, last);
            nint fourth = Math.Min(at + 3 * stride, last);
            Quad a = Quad.Zero, b = Quad.Zero, c = Quad.Zero, d = Quad.Zero;
            for (int i = 0; i < terms.Length; i++)
            {
                a = MultiplyAdd(terms[i], Unsafe.Add(ref first, at + i), a);
                b = MultiplyAdd(terms[i], Unsafe.Add(ref first, second + i), b);
                c = MultiplyAdd(terms[i], Unsafe.Add(ref first, third + i), c);
                d = MultiplyAdd(terms[i], Unsafe.Add(ref first, fourth + i), d);
            }

            dots[(int)q++] = Sums(a, b, c, d);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Quad> left = Of(a), right = Of(b)[..left.Length];
        Quad sum = Quad.Zero;
        for (int i = 0; i < left.Length; i++)
        {
            sum = MultiplyAdd(left[i], right[i], sum);
        }

        return Vector256.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Three(Quad a, Quad b, Quad c, ref Quad row, nint stride) =>
        MultiplyAdd(c, Unsafe.Add(ref row, 2 * stride), MultiplyAdd(b, Unsafe.Add(ref row, stride), a * row));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Combine(ReadOnlySpan<double> rows, ReadOnlySpan<double> factors, Span<double> result, bool keep)
    {
        Span<Quad> quads = Of(result);
        nint stride = quads.Length, done = 0;
        ref Quad first = ref MemoryMarshal.GetReference(Of(rows[..(factors.Length * result.Length)]));
        ref Quad sums = ref MemoryMarshal.GetReference(quads);
        for (; done + 3 <= stride; done += 3)
        {
            ref Quad sum = ref Unsafe.Add(ref sums, done);
            Quad a = keep ? sum : Quad.Zero;
            Quad b = keep ? Unsafe.Add(ref sum, 1) : Quad.Zero;
            Quad c = keep ? Unsafe.Add(ref sum, 2) : Quad.Zero;
            nint at = done;
            foreach (double value in factors)
            {
                Quad factor = Vector256.Create(value);
                a = MultiplyAdd(factor, Unsafe.Add(ref first, at), a);
                b = MultiplyAdd(factor, Unsafe.Add(ref first, at + 1), b);
                c = MultiplyAdd(factor, Unsafe.Add(ref first, at + 2), c);
                at += stride;
            }

            sum = a;
            Unsafe.Add(ref sum, 1) = b;
            Unsafe.Add(ref sum, 2) = c;
        }

        for (; done < stride; done++)
        {
            Quad a = keep ? Unsafe.Add(ref sums, done) : Quad.Zero;
            nint at = done;
            foreach (double value in factors)
            {
                a = MultiplyAdd(Vector256.Create(value), Unsafe.Add(ref first, at), a);
                at += stride;
            }

            Unsafe.Add(ref sums, done) = a;
        }
    }
}
