using MathNet.Numerics.LinearAlgebra;

namespace Nrho.TestSupport.Dense;

/// <summary>
/// Decides whether linear rows can all be met, by the simplex method. It shares nothing with the flight code or with
/// the dense solver, and suits a few hundred unknowns.
/// </summary>
public static class Feasibility
{
    private const double Tiny = 1e-10;

    /// <summary>
    /// The most room, up to one, that some x leaves on all of a program's one-sided rows while it keeps the two-sided
    /// ones, which are its thruster bounds. It is below zero if the program is infeasible.
    /// </summary>
    public static double Room(DenseQp program)
    {
        (Matrix<double> rows, Vector<double> bounds) = program.OneSided();
        IEnumerable<double> shares = program.Lower.Zip(program.Upper)
            .SelectMany(b => new[] { b.First, b.Second }.Count(double.IsFinite) switch
            {
                2 => new[] { 0.0, 0.0 },
                1 => [1.0],
                _ => [],
            });
        return Room(rows, bounds, Vector<double>.Build.DenseOfEnumerable(shares));
    }

    /// <summary>
    /// The greatest t ≤ 1 for which some x has rows · x + t shares ≤ bounds. With shares of one, the rows are feasible
    /// if and only if t ≥ 0. A row with a share of zero is kept as it is, and x = 0 must meet it.
    /// </summary>
    public static double Room(Matrix<double> rows, Vector<double> bounds, Vector<double> shares)
    {
        // t counts from a value at which x = 0 is feasible, so that the slacks are a first basis.
        (int m, int n) = (rows.RowCount, rows.ColumnCount);
        double Least(Vector<double> left) =>
            Enumerable.Range(0, m).Where(i => shares[i] > 0).Select(i => left[i] / shares[i]).Append(1).Min();
        double from = Least(bounds);
        double[][] table =
        [
            .. Enumerable.Range(0, m).Select(i => Scaled([.. rows.Row(i), shares[i], bounds[i] - from * shares[i]])),
            [.. new double[n], 1, 1 - from],
            [.. new double[n], -1, 0],
        ];
        if (table[..m].Any(row => row[^1] < -Tiny))
        {
            throw new ArgumentException("x = 0 must meet the rows that have no share.", nameof(bounds));
        }

        double[] x = Maximise(table, n + 1);

        // The answer is what that x really leaves, so a room above zero does not depend on the table's rounding.
        Vector<double> left = bounds - rows * Vector<double>.Build.Dense(x[..n]);
        return Enumerable.Range(0, m).All(i => shares[i] > 0 || left[i] > -1e-9)
            ? Least(left)
            : throw new InvalidOperationException("The simplex method lost its accuracy.");
    }

    private static double[] Scaled(double[] row)
    {
        double size = row[..^1].Max(Math.Abs);
        return size > 0 ? [.. row.Select(entry => entry / size)] : row;
    }

    // Row i says: basic[i] = last entry − Σ entry · nonbasic. The last row is the objective. The unknowns below `free`
    // may take either sign, so they enter in either direction and never leave.
    private static double[] Maximise(double[][] table, int free)
    {
        int[] nonbasic = [.. Enumerable.Range(0, free)], basic = [.. Enumerable.Range(free, table.Length - 1)];
        double[] objective = table[^1];
        double Gain(int j) => nonbasic[j] < free ? Math.Abs(objective[j]) : -objective[j];
        for (int pivots = 0; pivots < 100 * table.Length; pivots++)
        {
            int column = Enumerable.Range(0, free).MaxBy(Gain);
            if (Gain(column) < 1e-12)
            {
                return [.. Enumerable.Range(0, free).Select(j => Array.IndexOf(basic, j))
                    .Select(i => i < 0 ? 0 : table[i][^1])];
            }

            // Harris's test: of the rows that block within rounding of the first, the one with the largest pivot.
            double sign = -Math.Sign(objective[column]);
            double Rate(int i) => sign * table[i][column];
            int[] blocking = [.. Enumerable.Range(0, basic.Length).Where(i => basic[i] >= free && Rate(i) > Tiny)];
            if (blocking.Length == 0)
            {
                objective[column] = 0;
                continue;
            }

            double reach = blocking.Min(i => (Math.Max(0, table[i][^1]) + 1e-12) / Rate(i));
            int row = blocking.Where(i => table[i][^1] <= reach * Rate(i)).MaxBy(Rate);
            Pivot(table, row, column);
            (basic[row], nonbasic[column]) = (nonbasic[column], basic[row]);
        }

        throw new InvalidOperationException("The simplex method did not converge.");
    }

    private static void Pivot(double[][] table, int row, int column)
    {
        double[] pivot = table[row];
        double inverse = 1 / pivot[column];
        (pivot[column], pivot[^1]) = (1, Math.Max(0, pivot[^1]));
        for (int j = 0; j < pivot.Length; j++)
        {
            pivot[j] *= inverse;
        }

        foreach (double[] other in table.Where(other => other != pivot && other[column] != 0))
        {
            double factor = other[column];
            other[column] = 0;
            for (int j = 0; j < pivot.Length; j++)
            {
                other[j] -= factor * pivot[j];
            }
        }
    }
}
