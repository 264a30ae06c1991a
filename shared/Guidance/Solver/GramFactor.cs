using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Nrho.Numerics;

namespace Nrho.Guidance.Solver;

/// <summary>
/// L D Lᵀ of the active rows' Gram matrix, kept up to date as rows come and go. L is unit lower triangular, and each of
/// its rows starts at its first entry that is not zero: rows far apart in time do not interact, so that on a long
/// horizon L is a band. Vectors passed in are zero from <see cref="Count"/> up to the next multiple of four.
/// </summary>
internal sealed class GramFactor(int capacity)
{
    private readonly RowTable _lower = new(capacity, capacity);
    private readonly double[] _inversePivots = new double[Lanes.RoundUp(capacity + 1)];
    private readonly double[] _removed = new double[capacity];
    private readonly double[] _gains = new double[capacity];

    public int Count { get; private set; }

    /// <summary>1/D.</summary>
    public ReadOnlySpan<double> InversePivots => _inversePivots.AsSpan(0, Count);

    public void Clear()
    {
        for (; Count > 0; Count--)
        {
            _lower.Clear(Count - 1);
        }
    }

    /// <summary>
    /// Replaces g with D⁻¹L⁻¹g, and gives gᵀ(LDLᵀ)⁻¹g. The entries of g before <paramref name="start"/> are zero.
    /// </summary>
    public double SolveLower(Span<double> vector, int start)
    {
        Support all = Support.Covering(start, Count);
        for (int row = all.Start; row < Count; row += Lanes.Width)
        {
            Vector256<double> known = _lower.Dot(row, vector, new(all.Start, row));
            Span<double> y = vector.Slice(row, Lanes.Width);
            ReadOnlySpan<double> l1 = Corner(row, 1), l2 = Corner(row, 2), l3 = Corner(row, 3);
            double y0 = y[0] - known[0];
            double y1 = y[1] - known[1] - l1[0] * y0;
            double y2 = y[2] - known[2] - l2[0] * y0 - l2[1] * y1;
            double y3 = y[3] - known[3] - l3[0] * y0 - l3[1] * y1 - l3[2] * y2;
            Vector256.Create(y0, y1, y2, y3).CopyTo(y);
        }

        Span<Vector256<double>> solved = Lanes.Of(vector[all.Start..all.End]);
        ReadOnlySpan<Vector256<double>> scales = Lanes.Of(_inversePivots.AsSpan(all.Start, all.Length));
        Vector256<double> square = Vector256<double>.Zero;
        for (int i = 0; i < solved.Length; i++)
        {
            Vector256<double> y = solved[i];
            solved[i] = y * scales[i];
            square = Lanes.MultiplyAdd(y, solved[i], square);
        }

        return Vector256.Sum(square);
    }

    /// <summary>Replaces g with L⁻¹g, for four vectors, one in each lane.</summary>
    public void SolveLower(Span<Vector256<double>> vectors, int start)
    {
        for (int first = Lanes.RoundDown(start), row = first; row < Count; row += Lanes.Width)
        {
            var (a, b, c, d) = _lower.Dot(row, vectors, new(first, row));
            Span<Vector256<double>> y = vectors.Slice(row, Lanes.Width);
            ReadOnlySpan<double> l1 = Corner(row, 1), l2 = Corner(row, 2), l3 = Corner(row, 3);
            y[0] -= a;
            y[1] = y[1] - b - l1[0] * y[0];
            y[2] = y[2] - c - l2[0] * y[0] - l2[1] * y[1];
            y[3] = y[3] - d - l3[0] * y[0] - l3[1] * y[1] - l3[2] * y[2];
        }
    }

    /// <summary>Replaces y with L⁻ᵀy.</summary>
    public void SolveUpper(Span<double> vector)
    {
        for (int row = Lanes.RoundUp(Count) - Lanes.Width; row >= 0; row -= Lanes.Width)
        {
            Span<double> x = vector.Slice(row, Lanes.Width);
            ReadOnlySpan<double> l1 = Corner(row, 1), l2 = Corner(row, 2), l3 = Corner(row, 3);
            double x3 = x[3];
            double x2 = x[2] - l3[2] * x3;
            double x1 = x[1] - l3[1] * x3 - l2[1] * x2;
            double x0 = x[0] - l3[0] * x3 - l2[0] * x2 - l1[0] * x1;
            Vector256<double> solved = Vector256.Create(x0, x1, x2, x3);
            solved.CopyTo(x);
            _lower.Subtract(row, solved, vector, new(0, row));
        }
    }

    /// <summary>Adds a last row, from D⁻¹L⁻¹g of its Gram column g.</summary>
    public void Append(ReadOnlySpan<double> solved, int start, double pivot)
    {
        solved[start..Count].CopyTo(_lower[Count][start..]);
        _lower.SetSupport(Count, start < Count ? Support.Covering(start, Count) : Support.Empty);
        _inversePivots[Count++] = 1 / pivot;
    }

    /// <summary>
    /// Takes out a row and its column. The rows below it take over its part, d l lᵀ, as a rank-one update: method C1 of
    /// Gill, Golub, Murray and Saunders, "Methods for modifying matrix factorizations" (1974), done row by row.
    /// </summary>
    public void Remove(int index)
    {
        double weight = 1 / _inversePivots[index];
        for (int row = index + 1; row < Count; row++)
        {
            double entry = UpdateRow(row, index);
            double pivot = 1 / _inversePivots[row], inverse = 1 / (pivot + weight * entry * entry);
            _removed[row] = entry;
            _gains[row] = weight * entry * inverse;
            weight *= pivot * inverse;
            _inversePivots[row - 1] = inverse;
        }

        _lower.Remove(index, Count--);
    }

    // Updates one row and closes its gap. The result is its entry of L⁻¹l, where l is the removed column.
    private double UpdateRow(int row, int index)
    {
        Support support = _lower.SupportOf(row);
        if (support.Length == 0)
        {
            return 0;
        }

        Span<double> lower = _lower[row][..row];
        int start = Math.Min(Math.Max(support.Start, index + 1), row);
        double entry = lower[index];
        ReadOnlySpan<double> removed = _removed.AsSpan(0, lower.Length), gains = _gains.AsSpan(0, lower.Length);
        for (int column = start; column < lower.Length; column++)
        {
            double old = lower[column];
            entry = double.MultiplyAddEstimate(-removed[column], old, entry);
            lower[column - 1] = double.MultiplyAddEstimate(gains[column], entry, old);
        }

        lower[^1] = 0;
        int first = Math.Min(support.Start, start - 1);
        while (first < row - 1 && lower[first] == 0)
        {
            first++;
        }

        _lower.SetSupport(row, first < row - 1 ? Support.Covering(first, row - 1) : Support.Empty);
        return entry;
    }

    // One row of the 4×4 block on the diagonal.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Corner(int block, int row) => _lower[block + row].Slice(block, Lanes.Width);
}
