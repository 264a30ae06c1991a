using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Solver;

/// <summary>
/// An ordered list of vectors that are zero outside their supports. Products take four rows at a time and skip the
/// zeros. Rows past the last one in use are all zero, and removing a row moves no data.
/// </summary>
internal sealed class RowTable
{
    private readonly double[] _values;
    private readonly int[] _offsets;
    private readonly Support[] _supports;
    private readonly int _length;

    public RowTable(int capacity, int length)
    {
        int rows = Lanes.RoundUp(capacity + 1);
        _length = Lanes.RoundUp(length);
        _values = Lanes.NewAligned(rows * _length, out int start);
        _offsets = [.. Enumerable.Range(0, rows).Select(row => start + row * _length)];
        _supports = [.. Enumerable.Repeat(Support.Empty, rows)];
    }

    public Span<double> this[int row] => _values.AsSpan(_offsets[row], _length);

    public Support SupportOf(int row) => _supports[row];

    public void SetSupport(int row, Support support) => _supports[row] = support.Intersect(new(0, _length));

    public void Clear(int row)
    {
        Support support = _supports[row];
        if (support.Length > 0)
        {
            this[row][support.Start..support.End].Clear();
        }

        _supports[row] = Support.Empty;
    }

    /// <summary>Takes a row out of the first <paramref name="count"/>; the later ones move up.</summary>
    public void Remove(int row, int count)
    {
        Clear(row);
        int freed = _offsets[row];
        _offsets.AsSpan(row + 1, count - row - 1).CopyTo(_offsets.AsSpan(row));
        _supports.AsSpan(row + 1, count - row - 1).CopyTo(_supports.AsSpan(row));
        (_offsets[count - 1], _supports[count - 1]) = (freed, Support.Empty);
    }

    /// <summary>The products of the four rows from <paramref name="row"/> with a part of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Quad Dot(int row, ReadOnlySpan<double> vector, Support part)
    {
        part = Overlap(row, part);
        if (part.End <= part.Start)
        {
            return Quad.Zero;
        }

        ReadOnlySpan<Quad> quads = Lanes.Of(vector[part.Start..part.End]);
        ref Quad r0 = ref At(row, part), r1 = ref At(row + 1, part);
        ref Quad r2 = ref At(row + 2, part), r3 = ref At(row + 3, part);
        Quad a = Quad.Zero, b = Quad.Zero, c = Quad.Zero, d = Quad.Zero;
        for (int i = 0; i < quads.Length; i++)
        {
            Quad v = quads[i];
            a = Lanes.MultiplyAdd(v, Unsafe.Add(ref r0, i), a);
            b = Lanes.MultiplyAdd(v, Unsafe.Add(ref r1, i), b);
            c = Lanes.MultiplyAdd(v, Unsafe.Add(ref r2, i), c);
            d = Lanes.MultiplyAdd(v, Unsafe.Add(ref r3, i), d);
        }

        return Lanes.Sums(a, b, c, d);
    }

    /// <summary>The same with four vectors, one in each lane: a result for each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Quad, Quad, Quad, Quad) Dot(int row, ReadOnlySpan<Quad> vectors, Support part)
    {
        part = Overlap(row, part);
        if (part.End <= part.Start)
        {
            return default;
        }

        ref Quad first = ref MemoryMarshal.GetReference(vectors[part.Start..part.End]);
        ref double r0 = ref Start(row, part), r1 = ref Start(row + 1, part);
        ref double r2 = ref Start(row + 2, part), r3 = ref Start(row + 3, part);
        Quad a = Quad.Zero, b = Quad.Zero, c = Quad.Zero, d = Quad.Zero;
        Quad e = Quad.Zero, f = Quad.Zero, g = Quad.Zero, h = Quad.Zero;
        for (nint i = 0, length = part.End - part.Start; i < length; i += 2)
        {
            Quad v = Unsafe.Add(ref first, i), w = Unsafe.Add(ref first, i + 1);
            a = Lanes.MultiplyAdd(v, Vector256.Create(Unsafe.Add(ref r0, i)), a);
            b = Lanes.MultiplyAdd(v, Vector256.Create(Unsafe.Add(ref r1, i)), b);
            c = Lanes.MultiplyAdd(v, Vector256.Create(Unsafe.Add(ref r2, i)), c);
            d = Lanes.MultiplyAdd(v, Vector256.Create(Unsafe.Add(ref r3, i)), d);
            e = Lanes.MultiplyAdd(w, Vector256.Create(Unsafe.Add(ref r0, i + 1)), e);
            f = Lanes.MultiplyAdd(w, Vector256.Create(Unsafe.Add(ref r1, i + 1)), f);
            g = Lanes.MultiplyAdd(w, Vector256.Create(Unsafe.Add(ref r2, i + 1)), g);
            h = Lanes.MultiplyAdd(w, Vector256.Create(Unsafe.Add(ref r3, i + 1)), h);
        }

        return (a + e, b + f, c + g, d + h);
    }

    /// <summary>Copies a part of the four rows from <paramref name="row"/>, each into a lane.</summary>
    public void Interleave(int row, Support part, Span<Quad> vectors)
    {
        ReadOnlySpan<double> a = this[row], b = this[row + 1], c = this[row + 2], d = this[row + 3];
        for (int i = part.Start; i < part.End; i++)
        {
            vectors[i] = Vector256.Create(a[i], b[i], c[i], d[i]);
        }
    }

    /// <summary>The union of the supports of the four rows from <paramref name="row"/>.</summary>
    public Support SupportOfFour(int row) => Overlap(row, new(0, _length));

    /// <summary>Takes multiples of the four rows from <paramref name="row"/> off a part of a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Subtract(int row, Quad factors, Span<double> vector, Support part)
    {
        part = Overlap(row, part);
        if (part.End <= part.Start)
        {
            return;
        }

        Span<Quad> quads = Lanes.Of(vector[part.Start..part.End]);
        ref Quad r0 = ref At(row, part), r1 = ref At(row + 1, part);
        ref Quad r2 = ref At(row + 2, part), r3 = ref At(row + 3, part);
        Quad a = Vector256.Create(-factors[0]), b = Vector256.Create(-factors[1]);
        Quad c = Vector256.Create(-factors[2]), d = Vector256.Create(-factors[3]);
        for (int i = 0; i < quads.Length; i++)
        {
            Quad v = Lanes.MultiplyAdd(a, Unsafe.Add(ref r0, i), quads[i]);
            v = Lanes.MultiplyAdd(b, Unsafe.Add(ref r1, i), v);
            v = Lanes.MultiplyAdd(c, Unsafe.Add(ref r2, i), v);
            quads[i] = Lanes.MultiplyAdd(d, Unsafe.Add(ref r3, i), v);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Support Overlap(int row, Support part)
    {
        ReadOnlySpan<Support> four = _supports.AsSpan(row, Lanes.Width);
        return four[0].Union(four[1]).Union(four[2].Union(four[3])).Intersect(part);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Quad At(int row, Support part) => ref Unsafe.As<double, Quad>(ref Start(row, part));

    // Unchecked: the part lies within the supports, and those within the rows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Start(int row, Support part)
    {
        Debug.Assert(part.Start >= 0 && part.End <= _length && _offsets[row] + _length <= _values.Length);
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_values), (nint)_offsets[row] + part.Start);
    }
}
