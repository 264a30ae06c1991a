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
    private readonly GramBatch _batch;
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

    // How many normals wait after the active ones, the lane of the first of them, and where their Gram columns start.
    private int _waiting;
    private int _lane;
    private int _batchStart;

    public ActiveSet(int unknowns, int capacity)
    {
        _normals = new(capacity + 2 * Lanes.Width, unknowns);
        _factor = new(capacity + 1);
        _batch = new(unknowns, capacity);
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

    /// <summary>How many more rows fit.</summary>
    public int Room => _rows.Length - 1 - Count;

    public bool IsFull => Room == 0;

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

    /// <summary>Makes the normals of up to four rows, which must be the next to be tried, in this order.</summary>
    public void Prepare(ILeastDistanceProgram program, ReadOnlySpan<int> rows)
    {
        program.Normals(rows, _normals, Count);
        Support support = _normals.SupportOfFour(Count);
        (_waiting, _lane, _batchStart) = (rows.Length, 0, FirstToMeet(support));
        _batch.Prepare(_normals, _factor, support, _batchStart);
        WorkDone += 2 * Work.OfAdding(support.Length, Count - _batchStart);
    }

    /// <summary>Adds a row as the last one, unless it depends on the others.</summary>
    public bool TryAdd(ILeastDistanceProgram program, int row)
    {
        (int count, int start) = (Count, _batchStart);
        double squaredLength, pivot, softness = program.Softness(row);
        if (_waiting > 0)
        {
            _waiting--;
            (squaredLength, pivot) = _batch.Column(_lane++, _factor, start, _column);
            ClearColumnPast(count);
        }
        else
        {
            program.Normals([row], _normals, count);
            start = GramColumn(_normals[count], _normals.SupportOf(count));
            squaredLength = _column[count];
            ClearColumnPast(count);
            pivot = squaredLength - _factor.SolveLower(_column, start);
        }

        (squaredLength, pivot, _band) = (squaredLength + softness, pivot + softness, Math.Max(_band, count - start));
        if (!(pivot > DoubtfulPivot * squaredLength))
        {
            pivot = SquaredDistance(_normals[count]) + softness;
            if (!(pivot > DependentPivot * squaredLength))
            {
                DropNoise(squaredLength);
                _normals.Remove(count, count + 1 + _waiting);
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
        int start = FirstToMeet(support);
        WorkDone += Work.OfAdding(support.Length, Count - start);
        _column.AsSpan(0, Lanes.RoundDown(start)).Clear();
        for (int i = Lanes.RoundDown(start); i <= Count; i += Lanes.Width)
        {
            _normals.Dot(i, normal, support).CopyTo(_column, i);
        }

        return start;
    }

    private int FirstToMeet(Support support)
    {
        int start = Count;
        while (start > 0 && _reach[start - 1] < support.End)
        {
            start--;
        }

        return start;
    }

    private void ClearColumnPast(int count) => _column.AsSpan(count, Lanes.RoundUp(count + 1) - count).Clear();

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
