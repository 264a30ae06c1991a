using System.Runtime.Intrinsics;
using Nrho.Numerics;

namespace Nrho.Guidance.Solver;

/// <summary>
/// The rows that the solver holds as equalities, with their normals M and the factor of M Mᵀ + diag(ρ). They are
/// always linearly independent.
/// </summary>
internal sealed class ActiveSet
{
    // A pivot is the squared distance of a normal from the span of the others. Relative to the squared length, it is
    // noise below the first figure, and below the second it is measured again without the cancellation.
    private const double DependentPivot = 1e-13;
    private const double DoubtfulPivot = 1e-7;

    private readonly RowTable _normals;
    private readonly GramFactor _factor;
    private readonly int[] _rows;

    // The earliest start of the supports of the normals up to each one.
    private readonly int[] _reach;
    private readonly double[] _softness;
    private readonly double[] _squaredLengths;
    private readonly double[] _column;
    private readonly double[] _combination;
    private readonly double[] _remainder;

    // The most active rows that one normal has met since the set was cleared.
    private int _band;

    public ActiveSet(int unknowns, int capacity)
    {
        _normals = new(capacity + 1, unknowns);
        _factor = new(capacity + 1);
        _rows = new int[capacity + 1];
        _reach = new int[capacity + 1];
        _softness = new double[capacity + 1];
        _squaredLengths = new double[capacity + 1];
        _column = NewVector();
        _combination = NewVector();
        _remainder = new double[Lanes.RoundUp(unknowns)];
    }

    public int Count => _factor.Count;

    /// <summary>Counts up, in the units of <see cref="Work"/>.</summary>
    public long WorkDone { get; set; }

    public bool IsFull => Count == _rows.Length - 1;

    public ReadOnlySpan<int> Rows => _rows.AsSpan(0, Count);

    public ReadOnlySpan<double> Softness => _softness.AsSpan(0, Count);

    public ReadOnlySpan<double> SquaredLengths => _squaredLengths.AsSpan(0, Count);

    /// <summary>
    /// After <see cref="TryAdd"/> has refused a row: the multiples of the active normals that give its own.
    /// </summary>
    public ReadOnlySpan<double> Combination => _combination.AsSpan(0, Count);

    /// <summary>A vector with room for one entry for each active row.</summary>
    public double[] NewVector() => new double[Lanes.RoundUp(_rows.Length + 1)];

    public void Clear()
    {
        for (int i = 0; i < Count; i++)
        {
            _normals.Clear(i);
        }

        _factor.Clear();
        _band = 0;
    }

    /// <summary>Adds a row as the last one, unless it depends on the others.</summary>
    public bool TryAdd(ILeastDistanceProgram program, int row)
    {
        int count = Count;
        Span<double> normal = _normals[count];
        Support support = program.Normal(row, normal);
        _normals.SetSupport(count, support);
        int start = GramColumn(normal, support);
        _band = Math.Max(_band, count - start);
        WorkDone += Work.OfAdding(support.Length, count - start);
        double softness = program.Softness(row);
        double squaredLength = _column[count] + softness;
        _column.AsSpan(count, Lanes.RoundUp(count + 1) - count).Clear();

        double pivot = squaredLength - _factor.SolveLower(_column, start);
        if (!(pivot > DoubtfulPivot * squaredLength))
        {
            pivot = SquaredDistance(normal) + softness;
            if (!(pivot > DependentPivot * squaredLength))
            {
                DropNoise(squaredLength);
                _normals.Clear(count);
                return false;
            }
        }

        (_rows[count], _softness[count], _squaredLengths[count]) = (row, softness, squaredLength);
        _factor.Append(_column, start, pivot);
        UpdateReach(count);
        return true;
    }

    public void Remove(int index)
    {
        WorkDone += Work.OfDropping(Count - index, _band);
        CloseGap(_rows.AsSpan(0, Count), index);
        CloseGap(_softness.AsSpan(0, Count), index);
        CloseGap(_squaredLengths.AsSpan(0, Count), index);
        _normals.Remove(index, Count);
        _factor.Remove(index);
        UpdateReach(index);
    }

    /// <summary>Solves (M Mᵀ + diag(ρ)) x = b. Leading zeros of b cost nothing.</summary>
    public void Solve(ReadOnlySpan<double> right, Span<double> solution)
    {
        right[..Lanes.RoundUp(Count)].CopyTo(solution);
        int start = right[..Count].IndexOfAnyExcept(0);
        if (start >= 0)
        {
            WorkDone += Work.OfSolving(Count, _band);
            _factor.SolveLower(solution, start);
            _factor.SolveUpper(solution);
        }
    }

    /// <summary>point −= Mᵀ multiples.</summary>
    public void Subtract(ReadOnlySpan<double> multiples, Span<double> point)
    {
        for (int i = 0; i < Count; i += Lanes.Width)
        {
            _normals.Subtract(i, Vector256.Create(multiples[i..]), point, new(0, point.Length));
        }
    }

    /// <summary>point −= multiple · m, for one active row.</summary>
    public void Subtract(int index, double multiple, Span<double> point)
    {
        (int start, int end) = _normals.SupportOf(index);
        if (multiple != 0 && start < end)
        {
            Lanes.Accumulate(_normals[index][start..end], [-multiple], point[start..end]);
        }
    }

    /// <summary>Takes an entry out of a vector that has one for each active row.</summary>
    public static void CloseGap<T>(Span<T> values, int index)
        where T : struct
    {
        values[(index + 1)..].CopyTo(values[index..]);
        values[^1] = default;
    }

    // The products of the candidate with each active normal and with itself. Those before the result are zero.
    private int GramColumn(ReadOnlySpan<double> normal, Support support)
    {
        int start = Count;
        while (start > 0 && _reach[start - 1] < support.End)
        {
            start--;
        }

        _column.AsSpan(0, Lanes.RoundDown(start)).Clear();
        for (int i = Lanes.RoundDown(start); i <= Count; i += Lanes.Width)
        {
            _normals.Dot(i, normal, support).CopyTo(_column, i);
        }

        return start;
    }

    private void UpdateReach(int from)
    {
        for (int i = from; i < Count; i++)
        {
            _reach[i] = Math.Min(i > 0 ? _reach[i - 1] : int.MaxValue, _normals.SupportOf(i).Start);
        }
    }

    private double SquaredDistance(ReadOnlySpan<double> normal)
    {
        WorkDone += Work.OfAdding(normal.Length, Count);
        _column.AsSpan(0, Lanes.RoundUp(Count)).CopyTo(_combination);
        _factor.SolveUpper(_combination);
        normal.CopyTo(_remainder);
        Subtract(_combination, _remainder);
        double square = Lanes.Dot(_remainder, _remainder);
        for (int i = 0; i < Count; i++)
        {
            square += _softness[i] * _combination[i] * _combination[i];
        }

        return square;
    }

    // A row whose share of the combination is rounding noise must not be taken for one that can make way.
    private void DropNoise(double squaredLength)
    {
        for (int i = 0; i < Count; i++)
        {
            if (_combination[i] * _combination[i] * _squaredLengths[i] < DependentPivot * squaredLength)
            {
                _combination[i] = 0;
            }
        }
    }
}
