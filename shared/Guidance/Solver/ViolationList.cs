namespace Nrho.Guidance.Solver;

/// <summary>
/// The rows that are worth adding to the active set. Rows of one group, such as a stage, are nearly parallel, so only
/// the worst of each is kept.
/// </summary>
internal sealed class ViolationList(int rows)
{
    private readonly Violation[] _worst = new Violation[rows];
    private readonly bool[] _excluded = new bool[rows];
    private readonly Stack<int> _implied = new(rows);
    private int _count;

    public double Tolerance { get; private set; }

    /// <summary>Whether the last scan met an excess that is not a number, and so cannot count as met.</summary>
    public bool HasNaN { get; private set; }

    public bool IsExcluded(int row) => _excluded[row];

    public void Reset()
    {
        _implied.Clear();
        Array.Clear(_excluded);
    }

    public void MarkActive(int row) => _excluded[row] = true;

    /// <summary>Leaves out a row that follows from the active ones, until one of them is dropped.</summary>
    public void MarkImplied(int row)
    {
        _excluded[row] = true;
        _implied.Push(row);
    }

    public void MarkDropped(int row)
    {
        _excluded[row] = false;
        while (_implied.TryPop(out int implied))
        {
            _excluded[implied] = false;
        }
    }

    /// <summary>The greatest excess of a row that is left out because it follows from the active ones.</summary>
    public double WorstImplied(ILeastDistanceProgram program)
    {
        double worst = 0;
        foreach (int row in _implied)
        {
            worst = Math.Max(worst, program.Excess(row));
        }

        return worst;
    }

    public void BeginScan(double tolerance) => (_count, Tolerance, HasNaN) = (0, tolerance, false);

    public void Offer(int group, int row, double excess)
    {
        if (excess <= Tolerance || _excluded[row])
        {
            return;
        }

        if (double.IsNaN(excess))
        {
            HasNaN = true;
        }
        else if (_count == 0 || _worst[_count - 1].Group != group)
        {
            _worst[_count++] = new(group, row, excess);
        }
        else if (excess > _worst[_count - 1].Excess)
        {
            _worst[_count - 1] = new(group, row, excess);
        }
    }

    /// <summary>The rows that are worse than those of the neighbouring groups, the worst of all first.</summary>
    public ReadOnlySpan<Violation> Peaks()
    {
        int peaks = 0, worst = 0;
        Violation before = default;
        for (int i = 0; i < _count; i++)
        {
            Violation here = _worst[i], after = i + 1 < _count ? _worst[i + 1] : default;
            bool belowBefore = before.Group == here.Group - 1 && before.Excess >= here.Excess;
            bool belowAfter = after.Group == here.Group + 1 && after.Excess > here.Excess;
            if (!belowBefore && !belowAfter)
            {
                _worst[peaks] = here;
                worst = here.Excess > _worst[worst].Excess ? peaks : worst;
                peaks++;
            }

            before = here;
        }

        (_worst[0], _worst[worst]) = (_worst[worst], _worst[0]);
        return _worst.AsSpan(0, peaks);
    }
}

internal readonly record struct Violation(int Group, int Row, double Excess);
