using MathNet.Numerics.LinearAlgebra;

namespace Nrho.Flight.Tests.Solver;

/// <summary>
/// Seeded approaches that are hard on a solver: steps from 1,800 s down to 10 s, no terminal cost, weights that span
/// 10⁶, weak and absent axes, stages without an impulse, equalities, and dozens of nearly parallel rows. The rows are
/// laid around a known flight, so that the program is feasible.
/// </summary>
internal sealed class HarshPrograms
{
    private static readonly MatrixBuilder<double> M = Matrix<double>.Build;
    private static readonly VectorBuilder<double> V = Vector<double>.Build;
    private static readonly double[] StepsS = [1800, 300, 120, 60, 10];

    private readonly Random _random;
    private readonly int _count;
    private readonly Matrix<double> _gravity;
    private readonly List<ListedRow> _rows = [];
    private readonly Vector<double>[] _flight;

    public HarshPrograms(int seed, int stages)
    {
        (_random, _count) = (new(seed), stages);
        Vector<double> radial = Direction();
        _gravity = Between(1e-12, 1e-10) * (3 * radial.OuterProduct(radial) - M.DenseIdentity(3));

        // A bound of zero is an infinite weight where the thrusters lie along the inputs, and else two opposed rows.
        bool isAligned = seed % 2 == 0;
        Matrix<double> thrusters = isAligned ? M.DenseIdentity(3) : M.Dense(3, 3, (_, _) => Draw()).QR().Q;
        Vector<double> max = V.Dense(3, _ => Between(0.01, 0.5)), inputs = V.Dense(3 * stages);
        max[seed % 3] *= new[] { 1, 0, 1e-2, 1e-5, 1 }[seed % 5];
        ListedStage[] list = new ListedStage[stages];
        for (int k = 0; k < stages; k++)
        {
            Vector<double> bound = Chance(0.15) ? 0 * max : max;
            double share = Chance(0.2) ? 2 : 1e-3;
            Vector<double> burn = bound.Map(b => Math.Clamp(share * b * Draw(), -b, b)) * thrusters;
            inputs.SetSubVector(3 * k, 3, burn);
            double weight = Chance(0.5) ? 1 / (burn.L2Norm() + 1e-6) : Between(1, 1e6);
            double[] weights = [.. bound.Select(b => isAligned && b == 0 ? double.PositiveInfinity : weight)];
            list[k] = new(Drift(StepS(k)), weights);
            _rows.AddRange(
                from axis in Enumerable.Range(0, 3)
                from sign in new[] { 1.0, -1 }
                select new ListedRow(k, V.Dense([0, 0, 0, 0, 0, 0, .. sign * thrusters.Row(axis)]), bound[axis], 0));
        }

        Vector<double> start = V.Dense([.. Between(100, 1e4) * Direction(), .. Between(0.01, 0.3) * Direction()]);
        ListedProgram bare = new(start, list, [], max.L2Norm());
        _flight = bare.Fly(inputs);
        for (int leg = 0; leg < StepsS.Length; leg++)
        {
            AddLeg([.. Enumerable.Range(0, stages).Where(k => LegOf(k) == leg)]);
        }

        Feasible = bare.With(_rows);
    }

    public ListedProgram Feasible { get; }

    /// <summary>With a further row: minus a sum of others, short of their bounds by so many m/s.</summary>
    public ListedProgram Contradicted(double shortMps, out int stage)
    {
        int k = stage = _random.Next(1, _count);
        ListedRow[] rules = [.. _rows.Where(row => row.Stage == k && row.Softness > 0).Take(3)];
        Vector<double> sum = rules.Aggregate(V.Dense(9), (a, row) => a + row.A);
        return Feasible.With([.. _rows, new(k, -sum, -rules.Sum(row => row.B) - shortMps, rules[0].Softness)]);
    }

    private void AddLeg(int[] stages)
    {
        // One free drift, seen from each of the leg's nodes, and walls that follow the flight at thirds of a step.
        Vector<double> plane = Direction();
        Vector<double>[] walls = [Direction(), Direction()];
        double roomM = Between(0.01, 100), leftS = 3e4, tilt = Chance(0.5) ? 0 : Between(1e-9, 1e-3);
        foreach (int k in stages)
        {
            AddRule(k, plane + tilt * Direction(), leftS, roomM, leftS);
            leftS = Math.Max(3e3, leftS - StepS(k));
            for (int third = 1; third <= 3; third++)
            {
                Array.ForEach(walls, wall => AddRule(k, wall, third * StepS(k) / 3, roomM, StepS(k)));
            }
        }

        // A box at its end, some of whose sides coincide.
        for (int axis = 0; axis < 3 && stages.Length > 0; axis++)
        {
            (int k, double halfM) = (stages[^1], Chance(0.3) ? 0 : roomM);
            AddRule(k, V.Dense(3, i => i == axis ? 1 : 0), StepS(k), halfM, StepS(k));
            AddRule(k, V.Dense(3, i => i == axis ? -1 : 0), StepS(k), halfM, StepS(k));
        }
    }

    private void AddRule(int stage, Vector<double> normal, double aheadS, double roomM, double unitS)
    {
        Vector<double> row = normal * Drift(aheadS).SubMatrix(0, 3, 0, 9) / unitS;
        _rows.Add(new(stage, row, row * _flight[stage] + roomM / unitS, 1e-5 * (stage + 1) * (stage + 1)));
    }

    // The state some time after an impulse, in a constant gradient of gravity.
    private Matrix<double> Drift(double timeS)
    {
        Matrix<double> g = timeS * timeS * _gravity, one = M.DenseIdentity(3);
        Matrix<double> even = one + g / 2 + g * g / 24, odd = timeS * (one + g / 6 + g * g / 120);
        return M.DenseOfMatrixArray(new[,] { { even, odd, odd }, { _gravity * odd, even, even } });
    }

    // The short steps are the many.
    private int LegOf(int stage) => (int)(StepsS.Length * Math.Sqrt((double)stage / _count));

    private double StepS(int stage) => StepsS[LegOf(stage)];

    private double Draw() => 2 * _random.NextDouble() - 1;

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private double Between(double low, double high) => low * Math.Pow(high / low, _random.NextDouble());

    private Vector<double> Direction() => V.Dense(3, _ => Draw()).Normalize(2);
}
