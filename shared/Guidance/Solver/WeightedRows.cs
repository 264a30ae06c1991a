namespace Nrho.Guidance.Solver;

/// <summary>Some of a program's rows, each with a multiplier.</summary>
internal sealed class WeightedRows(int capacity)
{
    private readonly int[] _rows = new int[capacity];
    private readonly double[] _multipliers = new double[capacity];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Rows => _rows.AsSpan(0, Count);

    public ReadOnlySpan<double> Multipliers => _multipliers.AsSpan(0, Count);

    public void Clear() => Count = 0;

    public void Add(int row, double multiplier)
    {
        (_rows[Count], _multipliers[Count]) = (row, multiplier);
        Count++;
    }

    public void CopyTo(WeightedRows other)
    {
        Rows.CopyTo(other._rows);
        Multipliers.CopyTo(other._multipliers);
        other.Count = Count;
    }
}
