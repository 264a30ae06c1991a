namespace Nrho.Guidance.Solver.Stages;

/// <summary>Rows for the active set to start from, in order of time.</summary>
internal sealed class RowGuess(int capacity)
{
    private readonly int[] _rows = new int[capacity];
    private int _count;

    public ReadOnlySpan<int> Rows => _rows.AsSpan(0, _count);

    /// <summary>Takes as many as fit.</summary>
    public void Set(ReadOnlySpan<int> rows)
    {
        _count = Math.Min(rows.Length, capacity);
        rows[.._count].CopyTo(_rows);
    }

    public void SetSorted(ReadOnlySpan<int> rows)
    {
        Set(rows);
        _rows.AsSpan(0, _count).Sort();
    }
}
