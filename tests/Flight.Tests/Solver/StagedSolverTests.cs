using MathNet.Numerics.LinearAlgebra;
using Nrho.Guidance.Solver;
using Nrho.Guidance.Solver.Interior;
using Nrho.Guidance.Solver.Stages;
using Nrho.TestSupport.Dense;

namespace Nrho.Flight.Tests.Solver;

public sealed class StagedSolverTests
{
    private static IEnumerable<TestCaseData> Sizes => [new(8, 40), new(30, 15), new(110, 3), new(400, 1)];

    [TestCaseSource(nameof(Sizes))]
    public void A_harsh_program_is_solved_cold_and_warm(int stages, int cases)
    {
        for (int seed = 0; seed < cases; seed++)
        {
            ListedProgram program = new HarshPrograms(seed, stages).Feasible;
            StagedSolver solver = SolverOf(program);
            foreach (string start in new[] { "cold", "warm" })
            {
                solver.ReviseGuess();
                Assert.That(solver.Solve(relaxed: false), Is.EqualTo(SolveOutcome.Optimal), $"seed {seed}, {start}");
                AssertOptimal(program, solver.Active, $"seed {seed}, {start}");
            }
        }
    }

    [Test]
    public void The_interior_point_method_alone_finds_the_optimum()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            ListedProgram program = new HarshPrograms(seed, 2 + seed % 9).Feasible;
            InteriorPointSolver solver = new(program, program.Rows);
            WeightedRows active = new(solver.Capacity);

            Assert.That(solver.Solve(active), Is.EqualTo(SolveOutcome.Optimal), $"seed {seed}");
            AssertOptimal(program, active, $"seed {seed}");
        }
    }

    [TestCaseSource(nameof(Sizes))]
    public void A_contradiction_has_a_certificate_and_a_relaxed_optimum(int stages, int cases)
    {
        for (int seed = 0; seed < cases; seed++)
        {
            ListedProgram program = new HarshPrograms(seed, stages).Contradicted(Math.Pow(10, -1 - seed % 5), out _);
            StagedSolver solver = SolverOf(program);

            Assert.That(solver.Solve(relaxed: false), Is.EqualTo(SolveOutcome.Infeasible), $"seed {seed}");
            AssertProof(program, solver.Certificate, $"seed {seed}");
            Assert.That(solver.Solve(relaxed: true), Is.EqualTo(SolveOutcome.Optimal), $"seed {seed}");
            AssertOptimal(program, solver.Active, $"seed {seed}");
        }
    }

    [Test]
    public void The_interior_point_method_resumes_after_a_bound_has_moved()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            ListedProgram program = new HarshPrograms(seed, 15).Contradicted(0.1, out int stage);
            InteriorPointSolver solver = new(program, program.Rows);
            WeightedRows found = new(solver.Capacity);
            int last = Array.FindLastIndex(program.List, row => row.Stage == stage);
            SolveOutcome Eased(double by)
            {
                program.List[last] = program.List[last] with { B = program.List[last].B + by };
                return solver.Solve(found, resume: true);
            }

            Assert.That(solver.Solve(found), Is.EqualTo(SolveOutcome.Infeasible), $"seed {seed}");
            Assert.That(Eased(0.099), Is.EqualTo(SolveOutcome.Infeasible), $"seed {seed}");
            AssertProof(program, found, $"seed {seed}");
            Assert.That(Eased(100), Is.EqualTo(SolveOutcome.Optimal), $"seed {seed}");
            AssertOptimal(program, found, $"seed {seed}");
        }
    }

    [Test]
    public void The_verdict_turns_where_a_linear_program_says()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            ListedProgram program = new HarshPrograms(seed, 10).Feasible;
            DenseQp dense = program.Dense();
            Vector<double> isRule = Vector<double>.Build.Dense(program.Rows, i => Math.Sign(program.List[i].Softness));
            double room = Feasibility.Room(dense.A, dense.Upper, isRule);
            SolveOutcome Tightened(double by) =>
                SolverOf(program.With(program.List.Select((row, i) => row with { B = row.B - isRule[i] * by })))
                    .Solve(relaxed: false);

            Assert.That(room, Is.InRange(-1e-8, 0.99), $"seed {seed}");
            Assert.That(Tightened(room - 1e-6), Is.EqualTo(SolveOutcome.Optimal), $"seed {seed}");
            Assert.That(Tightened(room + 1e-6), Is.EqualTo(SolveOutcome.Infeasible), $"seed {seed}");
        }
    }

    [Test]
    public void A_narrowed_certificate_names_the_stage_at_fault()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            // The contradiction is within one stage, and the stages before it are feasible.
            ListedProgram program = new HarshPrograms(seed, 40).Contradicted(1e-2, out int stage);
            StagedSolver solver = SolverOf(program);
            solver.Solve(relaxed: false);

            Assert.That(solver.NarrowCertificate(), Is.EqualTo((stage, stage)), $"seed {seed}");
            AssertProof(program, solver.Certificate, $"seed {seed}");
            Assert.That(
                solver.Certificate.Rows.ToArray().Select(row => program.List[row]).Where(row => row.Softness > 0),
                Is.Not.Empty.And.All.Property(nameof(ListedRow.Stage)).EqualTo(stage));
        }
    }

    [Test]
    public void A_certificate_fails_its_check_once_the_rows_can_be_met()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            ListedProgram program = new HarshPrograms(seed, 12).Contradicted(1e-3, out _);
            StagedSolver solver = SolverOf(program);
            solver.Solve(relaxed: false);
            solver.Solve(relaxed: true);
            Vector<double> excesses = program.Excesses(program.Inputs);
            ListedProgram mended =
                program.With(program.List.Select((row, i) => row with { B = row.B + Math.Max(0, excesses[i]) }));
            program.IsRelaxed = false;

            Assert.That(new FarkasCheck(program).Proves(solver.Certificate), Is.True, $"seed {seed}");
            Assert.That(new FarkasCheck(mended).Proves(solver.Certificate), Is.False, $"seed {seed}");
        }
    }

    [Test]
    public void Each_way_to_fail_has_its_own_outcome()
    {
        ListedProgram program = new HarshPrograms(0, 60).Feasible;
        ListedProgram broken = program.With([.. program.List, program.List[^1] with { B = double.NaN }]);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(new StagedSolver(program, 0, 1).Solve(relaxed: false), Is.EqualTo(SolveOutcome.IterationLimit));
        Assert.That(new InteriorPointSolver(broken, broken.Rows).Solve(new(0)), Is.EqualTo(SolveOutcome.NotFinite));
        Assert.That(new InteriorPointSolver(program, 8).Solve(new(0)), Is.EqualTo(SolveOutcome.WorkspaceFull));
    }

    [Test]
    public void A_row_that_is_not_a_number_does_not_count_as_met([Values] bool relaxed)
    {
        ListedProgram program = new HarshPrograms(1, 4).Feasible;
        ListedProgram broken = program.With([.. program.List, program.List[^1] with { B = double.NaN }]);

        Assert.That(SolverOf(broken).Solve(relaxed), Is.EqualTo(SolveOutcome.NotFinite));
    }

    [Test]
    public void A_solve_that_overflows_leaves_no_trace([Values(1e150, 1e300, double.NaN)] double excess)
    {
        ListedProgram program = new HarshPrograms(4, 20).Feasible;
        InteriorPointSolver solver = new(program, program.Rows);
        WeightedRows active = new(solver.Capacity);
        solver.Solve(active);
        (Vector<double> first, ListedRow row) = (program.Inputs, program.List[^1]);

        program.List[^1] = row with { B = -excess };
        SolveOutcome broken = solver.Solve(active);
        program.List[^1] = row;

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(broken, Is.Not.EqualTo(SolveOutcome.Optimal));
        Assert.That(solver.Solve(active), Is.EqualTo(SolveOutcome.Optimal));
        Assert.That(program.Inputs, Is.EqualTo(first));
    }

    private static StagedSolver SolverOf(ListedProgram program) => new(program, program.Rows, iterationLimit: null);

    // Weak duality: any multipliers give a lower bound on the cost, so a feasible plan that reaches it is the optimum.
    private static void AssertOptimal(ListedProgram program, WeightedRows active, string what)
    {
        (int[] rows, double[] multipliers) = (active.Rows.ToArray(), active.Multipliers.ToArray());
        Vector<double> inputs = program.Inputs, inverse = program.InverseWeights, excesses = program.Excesses(inputs);
        Vector<double> pull = program.Gradient(rows, multipliers), coast = program.Excesses(0 * inputs);
        double fuel = inputs.Select((u, i) => u == 0 ? 0 : u * u / inverse[i]).Sum();
        double Violation(int i) => Math.Max(0, excesses[i]);
        ILookup<bool, int> isSoft = Enumerable.Range(0, program.Rows).ToLookup(i => program.Softness(i) > 0);
        double cost = (fuel + isSoft[true].Sum(i => Violation(i) * Violation(i) / program.Softness(i))) / 2;
        double bound = rows.Zip(multipliers, (i, y) => y * (coast[i] - program.Softness(i) * y / 2)).Sum()
            - pull.PointwiseMultiply(inverse) * pull / 2;
        double rounding = 1e-15 * rows.Zip(multipliers, (i, y) => y * Math.Abs(program.List[i].B)).Sum();

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(multipliers, Is.All.GreaterThanOrEqualTo(0), what);
        Assert.That(isSoft[false].Max(Violation), Is.LessThan(1e-9 * Math.Max(1, Math.Sqrt(fuel) / 100)), what);
        Assert.That(bound, Is.EqualTo(cost).Within(1e-9 + 1e-6 * cost + rounding), what);
    }

    // The sum of the rows is linear in the inputs, and above zero at the corner of their box where it is least.
    private static void AssertProof(ListedProgram program, WeightedRows certificate, string what)
    {
        (int[] rows, double[] multipliers) = (certificate.Rows.ToArray(), certificate.Multipliers.ToArray());
        Vector<double> corner = -program.LargestInputMps * program.Gradient(rows, multipliers).PointwiseSign();
        Vector<double> excesses = program.Excesses(corner);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(multipliers, Is.All.GreaterThanOrEqualTo(0), what);
        Assert.That(rows.Zip(multipliers, (row, y) => y * excesses[row]).Sum(), Is.Positive, what);
    }
}
