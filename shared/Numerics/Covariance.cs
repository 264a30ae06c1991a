using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Numerics;

/// <summary>A symmetric matrix with padded rows, and the operations of a Kalman filter on it.</summary>
internal sealed class Covariance(int size)
{
    private readonly double[] _values = new double[size * Lanes.RoundUp(size)];
    private readonly double[] _scratch = new double[Lanes.RoundUp(size)];

    public int Size => size;

    public int Stride { get; } = Lanes.RoundUp(size);

    public ref double this[int row, int column] => ref _values[row * Stride + column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => _values.AsSpan(row * Stride, Stride);

    public void Clear() => Array.Clear(_values);

    /// <summary>
    /// Takes the leading rows and columns of another matrix, as many as both have, and clears the rest.
    /// </summary>
    public void SetLeading(Covariance other)
    {
        Clear();
        int shared = Math.Min(size, other.Size);
        for (int i = 0; i < shared; i++)
        {
            other.Row(i)[..shared].CopyTo(Row(i));
        }
    }

    /// <summary>Becomes a multiple of a matrix of this size.</summary>
    public void SetScaled(double factor, Covariance other) => Lanes.Combine(other._values, [factor], _values);

    /// <summary>Adds a matrix that is no larger to the leading rows and columns.</summary>
    public void Add(Covariance other)
    {
        for (int i = 0; i < other.Size; i++)
        {
            Lanes.Accumulate(other.Row(i), [1], Row(i)[..other.Stride]);
        }
    }

    /// <summary>Adds A S Aᵀ to the leading rows and columns.</summary>
    /// <param name="map">The rows of A, padded like those of S.</param>
    /// <param name="source">S.</param>
    /// <param name="keepsLast">Whether A has three more rows, which hand on the last three entries as they are.</param>
    public void AddTransformed(ReadOnlySpan<double> map, Covariance source, bool keepsLast = false)
    {
        int stride = source.Stride, rows = map.Length / stride, own = Stride;
        int kept = keepsLast ? 3 : 0, firstKept = source.Size - kept;
        Span<double> mapped = source._scratch, dots = stackalloc double[Lanes.RoundUp(rows)], values = _values;
        for (int i = 0; i < rows; i++)
        {
            Lanes.Combine(source._values, map.Slice(i * stride, source.Size), mapped);
            Lanes.Dots(map[..((i + 1) * stride)], mapped, dots);
            for (int j = 0; j <= i; j++)
            {
                values[j * own + i] = values[i * own + j] += dots[j];
            }

            for (int k = 0; k < kept; k++)
            {
                values[(rows + k) * own + i] = values[i * own + rows + k] += mapped[firstKept + k];
            }
        }

        if (keepsLast)
        {
            AddBlock(rows, rows, source.Block(firstKept, firstKept));
        }
    }

    /// <summary>Adds a multiple of a matrix of this size.</summary>
    public void Add(double factor, Covariance other) => Lanes.AddScaled(factor, other._values, _values);

    /// <summary>The mean variance of the three entries from one.</summary>
    public double MeanVariance(int at) => (this[at, at] + this[at + 1, at + 1] + this[at + 2, at + 2]) / 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Mat3 Block(int row, int column) =>
        new(Vec3.From(Row(row)[column..]), Vec3.From(Row(row + 1)[column..]), Vec3.From(Row(row + 2)[column..]));

    /// <summary>Adds a 3×3 block. Off the diagonal, the caller adds its mirror image too.</summary>
    public void AddBlock(int row, int column, in Mat3 block)
    {
        Span<double> first = Row(row)[column..], second = Row(row + 1)[column..], third = Row(row + 2)[column..];
        (Vec3.From(first) + block.Row0).CopyTo(first);
        (Vec3.From(second) + block.Row1).CopyTo(second);
        (Vec3.From(third) + block.Row2).CopyTo(third);
    }

    /// <summary>
    /// The update for a measurement of one entry. The result is the Kalman gain times the innovation's variance,
    /// and lasts until the next call.
    /// </summary>
    public ReadOnlySpan<double> Observe(int entry, double noiseVariance, out double innovationVariance)
    {
        Lanes.Copy(Row(entry), _scratch);
        innovationVariance = Math.Max(_scratch[entry], 0) + noiseVariance;
        Lanes.AddOuter(-1 / innovationVariance, _scratch.AsSpan(0, size), _scratch, _values);
        return _scratch;
    }

    /// <summary>
    /// Inverts a positive definite matrix by Gauss-Jordan sweeps, and gives the log of its determinant.
    /// </summary>
    public double Invert()
    {
        double logDeterminant = 0;
        for (int p = 0; p < size; p++)
        {
            Span<double> pivotRow = Row(p);
            double pivot = pivotRow[p];
            logDeterminant += Math.Log(pivot);
            pivotRow[p] = 1;
            Lanes.Combine(pivotRow, [1 / pivot], pivotRow);
            for (int i = 0; i < size; i++)
            {
                if (i != p)
                {
                    double factor = -this[i, p];
                    this[i, p] = 0;
                    Lanes.Accumulate(pivotRow, [factor], Row(i));
                }
            }
        }

        return logDeterminant;
    }

    /// <summary>product = S v, with padding.</summary>
    public void Multiply(ReadOnlySpan<double> vector, Span<double> product) =>
        Lanes.Combine(_values, vector[..size], product[..Stride]);

    /// <summary>vᵀ S v, for a padded v.</summary>
    public double Variance(ReadOnlySpan<double> vector)
    {
        Multiply(vector, _scratch);
        return Lanes.Dot(_scratch, vector);
    }

    /// <summary>vᵀ S v for many v at once.</summary>
    /// <param name="entries">For each entry, its value in all the vectors, padded.</param>
    /// <param name="variances">As long as one such run of values.</param>
    public void Variances(ReadOnlySpan<double> entries, Span<double> variances)
    {
        Span<Quad> sums = Lanes.Of(variances);
        nint count = sums.Length;
        ref Quad first = ref MemoryMarshal.GetReference(Lanes.Of(entries[..(size * variances.Length)]));
        for (int q = 0; q < count; q += 2)
        {
            // With an odd count, the last four vectors are done twice over.
            ref Quad left = ref Unsafe.Add(ref first, q);
            ref Quad right = ref Unsafe.Add(ref first, Math.Min(q + 1, count - 1));
            Quad leftSum = Quad.Zero, rightSum = Quad.Zero;
            for (int i = 0; i < size; i++)
            {
                Quad a = Quad.Zero, b = Quad.Zero;
                nint at = 0;
                foreach (double value in _values.AsSpan(i * Stride, i))
                {
                    Quad factor = Vector256.Create(value);
                    a = Lanes.MultiplyAdd(factor, Unsafe.Add(ref left, at), a);
                    b = Lanes.MultiplyAdd(factor, Unsafe.Add(ref right, at), b);
                    at += count;
                }

                Quad half = Vector256.Create(this[i, i] / 2);
                Quad l = Unsafe.Add(ref left, at), r = Unsafe.Add(ref right, at);
                leftSum = Lanes.MultiplyAdd(l, Lanes.MultiplyAdd(half, l, a), leftSum);
                rightSum = Lanes.MultiplyAdd(r, Lanes.MultiplyAdd(half, r, b), rightSum);
            }

            (sums[q], sums[Math.Min(q + 1, sums.Length - 1)]) = (2 * leftSum, 2 * rightSum);
        }
    }

    /// <summary>The trace of the product with another matrix of this size.</summary>
    public double TraceWith(Covariance other) => Lanes.Dot(_values, other._values);
}
