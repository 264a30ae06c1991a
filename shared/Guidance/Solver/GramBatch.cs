using System.Runtime.Intrinsics;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Solver;

/// <summary>
/// The factor's next rows for up to four normals, with a SIMD lane for each. That reads the active normals and the
/// factor once for all four, and needs no sums across lanes.
/// </summary>
internal sealed class GramBatch(int unknowns, int capacity)
{
    private readonly Quad[] _normals = new Quad[Lanes.RoundUp(unknowns)];

    // L⁻¹g, for the Gram column g of each normal.
    private readonly Quad[] _solved = new Quad[Lanes.RoundUp(capacity + 2 * Lanes.Width)];

    // The four normals' products with each other.
    private readonly Quad[] _own = new Quad[Lanes.Width];

    /// <summary>Takes the four normals that follow the active ones, of which the last may be zero.</summary>
    /// <param name="normals">The active normals, and then these.</param>
    /// <param name="factor">That of the active ones.</param>
    /// <param name="support">The union of these normals' supports.</param>
    /// <param name="start">The first active normal that meets it.</param>
    public void Prepare(RowTable normals, GramFactor factor, Support support, int start)
    {
        int count = factor.Count;
        normals.Interleave(count, support, _normals);
        for (int i = Lanes.RoundDown(start); i < count + Lanes.Width; i += Lanes.Width)
        {
            (_solved[i], _solved[i + 1], _solved[i + 2], _solved[i + 3]) = normals.Dot(i, _normals, support);
        }

        _solved.AsSpan(count, Lanes.Width).CopyTo(_own);
        factor.SolveLower(_solved, start);
    }

    /// <summary>
    /// Writes D⁻¹L⁻¹g for one of the normals, each earlier one having been appended or refused. Gives its squared
    /// length, and what is left of that outside the span of the active ones.
    /// </summary>
    public (double SquaredLength, double Pivot) Column(int lane, GramFactor factor, int start, Span<double> column)
    {
        ReadOnlySpan<double> inversePivots = factor.InversePivots[start..];
        ReadOnlySpan<Quad> solved = _solved.AsSpan(start, inversePivots.Length);
        ReadOnlySpan<double> own = Lanes.Doubles(_solved)[(start * Lanes.Width + lane)..];
        column[..start].Clear();
        column = column.Slice(start, inversePivots.Length);
        Quad left = _own[lane];
        for (int i = 0; i < inversePivots.Length; i++)
        {
            left -= Vector256.Create(column[i] = own[i * Lanes.Width] * inversePivots[i]) * solved[i];
        }

        _solved[factor.Count] = left;
        return (_own[lane][lane], left[lane]);
    }
}
