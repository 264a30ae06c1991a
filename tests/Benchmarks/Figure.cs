namespace Nrho.Benchmarks;

/// <summary>One row of the table.</summary>
internal sealed record Figure(string What, string Target, string Measured)
{
    public Figure(string what, string target, IEnumerable<string> cells)
        : this(what, target, string.Join(", ", cells))
    {
    }

    /// <summary>
    /// The least of each of several measurements, which take turns. So all see the same machine, and what else runs on
    /// it drops out.
    /// </summary>
    public static double[] SideBySide(int rounds, params Func<double>[] measurements)
    {
        double[][] all = [.. Enumerable.Range(0, rounds).Select(_ => measurements.Select(take => take()).ToArray())];
        return [.. measurements.Select((_, i) => all.Min(round => round[i]))];
    }
}
