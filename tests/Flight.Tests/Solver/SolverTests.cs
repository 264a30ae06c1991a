using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using Nrho.Guidance.Solver;
using Nrho.TestSupport;
using Nrho.TestSupport.Dense;

namespace Nrho.Flight.Tests.Solver;

public sealed class SolverTests
{
    private const int Cases = 300;

    private static readonly MatrixBuilder<double> M = Matrix<double>.Build;
    private static readonly VectorBuilder<double> V = Vector<double>.Build;

    [Test]
    public void Finds_the_optimum_of_the_published_programs()
    {
        string[] files = Directory.GetFiles(Folders.PublicData("qp"), "*.json");
        Assert.That(files, Is.Not.Empty);
        using IDisposable scope = Assert.EnterMultipleScope();
        foreach (string file in files)
        {
            (DenseQp program, double objective) = Read(file);
            DenseProgram solver = new(program);
            Assert.That(solver.Solve(), Is.EqualTo(SolveOutcome.Optimal), file);
            Assert.That(program.Violation(solver.Solution), Is.LessThan(1e-8), file);
            Assert.That(
                program.Objective(solver.Solution),
                Is.EqualTo(objective).Within(1e-8 * Math.Max(1, Math.Abs(objective))),
                file);
        }
    }

    [Test]
    public void Finds_a_planted_optimum_from_any_guess([Values] bool degenerate, [Values] bool banded)
    {
        for (int seed = 0; seed < Cases; seed++)
        {
            Random random = new(seed);
            (DenseQp program, Vector<double> optimum) = Plant(random, degenerate, banded);
            int[] guess = [.. Enumerable.Range(0, seed % 3 * 10).Select(_ => random.Next(program.A.RowCount))];
            DenseProgram solver = new(program);

            Assert.That(solver.Solve(guess), Is.EqualTo(SolveOutcome.Optimal), $"seed {seed}");
            Assert.That((solver.Solution - optimum).InfinityNorm(), Is.LessThan(1e-7), $"seed {seed}");
            AssertOptimalityConditions(program, solver, seed);
        }
    }

    [Test]
    public void Names_a_contradiction_infeasible([Values] bool degenerate)
    {
        for (int seed = 0; seed < Cases; seed++)
        {
            // Farkas: a row that is minus a positive combination of others, with a bound below theirs.
            Random random = new(seed);
            (DenseQp program, _) = Plant(random, degenerate, banded: false);
            Vector<double> shares = V.Dense(program.A.RowCount, i => i < 1 + seed % 5 ? 0.1 + random.NextDouble() : 0);
            DenseQp contradictory = program with
            {
                A = program.A.InsertRow(0, -(shares * program.A)),
                Lower = V.Dense(program.A.RowCount + 1, double.NegativeInfinity),
                Upper = V.DenseOfEnumerable(program.Upper.Prepend(-(shares * program.Upper) - 1e-3)),
            };

            Assert.That(new DenseProgram(contradictory).Solve(), Is.EqualTo(SolveOutcome.Infeasible), $"seed {seed}");
        }
    }

    [Test]
    public void Names_the_limits_that_stop_it()
    {
        // The nearest point to the origin with x ≥ 1 has all eight rows active.
        DenseQp corner = new(M.DenseIdentity(8), V.Dense(8), M.DenseIdentity(8), V.Dense(8, 1), V.Dense(8, 2));
        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(new DenseProgram(corner).Solve(iterationLimit: 3), Is.EqualTo(SolveOutcome.IterationLimit));
        Assert.That(new DenseProgram(corner).Solve(maxActive: 7), Is.EqualTo(SolveOutcome.WorkspaceFull));
        Assert.That(new DenseProgram(corner).Solve(maxActive: 8), Is.EqualTo(SolveOutcome.Optimal));
        Assert.That(
            new DenseProgram(corner with { F = V.Dense(8, double.NaN) }).Solve(),
            Is.EqualTo(SolveOutcome.NotFinite));
    }

    private static void AssertOptimalityConditions(DenseQp program, DenseProgram solver, int seed)
    {
        Vector<double> x = solver.Solution, multipliers = solver.Multipliers, slack = program.Upper - program.A * x;
        Vector<double> stationarity = program.H * x + program.F + multipliers * program.A;
        double scale = 1 + program.F.InfinityNorm() + multipliers.Maximum();
        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(stationarity.InfinityNorm(), Is.LessThan(1e-9 * scale), $"seed {seed}");
        Assert.That(slack.Minimum(), Is.GreaterThan(-1e-7), $"seed {seed}");
        Assert.That(multipliers.Minimum(), Is.GreaterThanOrEqualTo(0), $"seed {seed}");
        Assert.That(slack.PointwiseMultiply(multipliers).InfinityNorm(), Is.LessThan(1e-8 * scale), $"seed {seed}");
    }

    // Builds a program backwards from its optimum. A degenerate one has more rows through the optimum than unknowns,
    // among them repeated ones, opposite ones and ones without a multiplier.
    private static (DenseQp Program, Vector<double> Optimum) Plant(Random random, bool degenerate, bool banded)
    {
        double Draw() => 2 * random.NextDouble() - 1;
        int n = random.Next(1, 30), m = n + random.Next(2, 50), tight = random.Next(degenerate ? m : n + 1);
        Matrix<double> root = banded ? M.DenseDiagonal(n, n, _ => Draw()) : M.Dense(n, n, (_, _) => Draw());
        Matrix<double> hessian = root.TransposeThisAndMultiply(root) + 1e-2 * M.DenseIdentity(n);
        Matrix<double> rows = M.Dense(m, n, (i, j) => !banded || Math.Abs(i * 7 % n - j) < 3 ? Draw() : 0);
        for (int i = 3; degenerate && i < tight; i += 3)
        {
            rows.SetRow(i, Draw() * rows.Row(random.Next(i)));
        }

        Vector<double> optimum = V.Dense(n, _ => Draw());
        Vector<double> multipliers = V.Dense(m, i => i < tight && (!degenerate || i % 2 == 0) ? 1.1 + Draw() : 0);
        Vector<double> upper = rows * optimum + V.Dense(m, i => i < tight ? 0 : 1.01 + Draw());
        Vector<double> gradient = -(hessian * optimum) - multipliers * rows;
        return (new(hessian, gradient, rows, V.Dense(m, double.NegativeInfinity), upper), optimum);
    }

    private static (DenseQp Program, double Objective) Read(string file)
    {
        using JsonDocument json = JsonDocument.Parse(File.ReadAllText(file));
        Matrix<double> Matrix(string name) =>
            M.DenseOfRowArrays(json.RootElement.GetProperty(name).Deserialize<double[][]>());
        Vector<double> Vector(string name, double none) =>
            V.DenseOfEnumerable(json.RootElement.GetProperty(name).Deserialize<double?[]>()!.Select(v => v ?? none));
        DenseQp program = new(
            Matrix("H"),
            Vector("f", 0),
            Matrix("A"),
            Vector("lower", double.NegativeInfinity),
            Vector("upper", double.PositiveInfinity));
        return (program, json.RootElement.GetProperty("objective").GetDouble());
    }
}
