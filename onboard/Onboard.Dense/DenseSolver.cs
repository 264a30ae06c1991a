using System.Runtime.CompilerServices;
using Nrho.Onboard.Flight;

namespace Nrho.Onboard.Dense;

/// <param name="End">How the solve ended.</param>
/// <param name="U">The optimum, if it was found.</param>
/// <param name="Iterations">The changes of the active set.</param>
public sealed record DenseSolution(SolveEnd End, double[] U, int Iterations);

/// <summary>
/// The dual method of Goldfarb and Idnani (1983), from a cold start and by plane rotations alone. It shares no code
/// with the staged solver, and knows nothing of the program's structure.
/// </summary>
public sealed class DenseSolver
{
    // A row is met within the first, and an answer is believed within the second: both of one plus the row's bound.
    private const double Tolerance = 1e-10, FinalTolerance = 1e-7;

    // A normal follows from the active ones if no more than this share of it lies outside their span.
    private const double Dependence = 1e-12;

    private readonly LeastSquaresProgram _program;
    private readonly double[] _u;

    // The columns of J, where J Jᵀ is the inverse Hessian and Jᵀ N = [R; 0] for the active normals N.
    private readonly double[][] _basis;
    private readonly List<ActiveRow> _active = [];
    private int _iterations;

    // With [C, d] rotated to the triangle [T, c], J starts as T⁻¹, and the optimum without rows is J c.
    private DenseSolver(LeastSquaresProgram program)
    {
        int n = program.C.Columns;
        (_program, _u, _basis) = (program, new double[n], new double[n][]);
        Matrix rows = program.C.Beside(program.D), triangle = new(n, n + 1);
        for (int row = 0; row < rows.Rows; row++)
        {
            for (int i = 0; i < n; i++)
            {
                Rotation.Zeroing(triangle[i, i], rows[row, i]).Apply(triangle.Row(i)[i..], rows.Row(row)[i..]);
            }
        }

        for (int j = 0; j < n; j++)
        {
            double[] column = _basis[j] = new double[n];
            for (int i = j; i >= 0; i--)
            {
                column[i] = ((i == j ? 1 : 0) - Matrix.Dot(triangle.Row(i)[..n], column)) / triangle[i, i];
            }

            Matrix.AddScaled(triangle[j, n], column, _u);
        }
    }

    public static DenseSolution Solve(LeastSquaresProgram program)
    {
        DenseSolver solver = new(program);
        return new(solver.Run(), solver._u, solver._iterations);
    }

    private SolveEnd Run()
    {
        while (Worst(Tolerance, _active.Select(one => one.Row)) is { } row)
        {
            if (Activate(row) is { } failure)
            {
                return failure;
            }
        }

        return !_u.All(double.IsFinite) ? SolveEnd.NotFinite
            : Worst(FinalTolerance, []) is null ? SolveEnd.Optimal
            : SolveEnd.IllConditioned;
    }

    // The row that is violated the most, or null.
    private int? Worst(double tolerance, IEnumerable<int> leftOut)
    {
        (int? worst, double most) = (null, 0);
        foreach (int row in Enumerable.Range(0, _program.A.Rows).Except(leftOut))
        {
            (_, double bound, double excess) = Side(row);
            (worst, most) = excess > Math.Max(most, tolerance * (1 + Math.Abs(bound))) ? (row, excess) : (worst, most);
        }

        return worst;
    }

    // A row's nearer side, as sign · a u ≤ bound.
    private (double Sign, double Bound, double Excess) Side(int row)
    {
        double value = Matrix.Dot(_program.A.Row(row), _u);
        (double lower, double upper) = (_program.Lower[row, 0], _program.Upper[row, 0]);
        return value - upper >= lower - value ? (1, upper, value - upper) : (-1, -lower, lower - value);
    }

    // Raises a violated row's multiplier until the row is met, and drops each active row whose own reaches zero.
    private SolveEnd? Activate(int row)
    {
        (double sign, double bound, _) = Side(row);
        double[] normal = [.. _program.A.Row(row).ToArray().Select(entry => sign * entry)];
        for (double multiplier = 0; ++_iterations <= 100 * _u.Length;)
        {
            double[] column = Project(normal), rates = Rates(column);
            int q = _active.Count;
            double free = q < _u.Length ? column[q] : 0;
            bool moves = Math.Abs(free) > Dependence * Math.Sqrt(Matrix.Dot(column, column));
            double full = moves ? (Matrix.Dot(normal, _u) - bound) / (free * free) : double.PositiveInfinity;
            (double step, int blocking) = Enumerable.Range(0, q).Where(i => rates[i] > 0)
                .Select(i => (_active[i].Multiplier / rates[i], i)).Append((full, -1)).Min();
            if (!double.IsFinite(step))
            {
                return moves ? SolveEnd.NotFinite : SolveEnd.Infeasible;
            }

            if (moves)
            {
                Matrix.AddScaled(-step * free, _basis[q], _u);
            }

            multiplier += step;
            for (int i = 0; i < q; i++)
            {
                _active[i] = _active[i] with { Multiplier = Math.Max(_active[i].Multiplier - step * rates[i], 0) };
            }

            if (blocking < 0)
            {
                _active.Add(new(row, column, multiplier));
                return null;
            }

            Drop(blocking);
        }

        return SolveEnd.IterationLimit;
    }

    // Jᵀ n, with J turned so that one entry holds all that lies outside the span of the active normals.
    private double[] Project(double[] normal)
    {
        double[] column = [.. _basis.Select(direction => Matrix.Dot(direction, normal))];
        for (int i = column.Length - 1; i > _active.Count; i--)
        {
            Turn(i - 1, Rotation.Zeroing(column[i - 1], column[i]), [column]);
        }

        return column;
    }

    // R⁻¹ Jᵀ n: how fast each active multiplier falls as the new one rises.
    private double[] Rates(double[] column)
    {
        double[] rates = column[.._active.Count];
        for (int i = rates.Length - 1; i >= 0; i--)
        {
            rates[i] /= _active[i].Column[i];
            Matrix.AddScaled(-rates[i], _active[i].Column.AsSpan(0, i), rates);
        }

        return rates;
    }

    private void Drop(int place)
    {
        _active.RemoveAt(place);
        for (int i = place; i < _active.Count; i++)
        {
            double[] column = _active[i].Column;
            Turn(i, Rotation.Zeroing(column[i], column[i + 1]), _active.Skip(i).Select(one => one.Column));
        }
    }

    // Rotates columns i and i + 1 of J, and with them the same entries of some columns of Jᵀ N.
    private void Turn(int i, Rotation rotation, IEnumerable<double[]> columns)
    {
        rotation.Apply(_basis[i], _basis[i + 1]);
        foreach (double[] column in columns)
        {
            rotation.Apply(column.AsSpan(i, 1), column.AsSpan(i + 1, 1));
        }
    }

    private readonly record struct ActiveRow(int Row, double[] Column, double Multiplier);

    private readonly record struct Rotation(double Cos, double Sin)
    {
        /// <summary>The rotation that takes (a, b) to the first axis.</summary>
        public static Rotation Zeroing(double a, double b) =>
            b == 0 ? new(1, 0) : new(a / double.Hypot(a, b), b / double.Hypot(a, b));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Apply(Span<double> a, Span<double> b)
        {
            for (int i = 0; Sin != 0 && i < a.Length; i++)
            {
                (a[i], b[i]) = (Cos * a[i] + Sin * b[i], Cos * b[i] - Sin * a[i]);
            }
        }
    }
}
