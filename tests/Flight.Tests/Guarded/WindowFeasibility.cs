using MathNet.Numerics.LinearAlgebra;
using Nrho.Contracts.Model;
using Nrho.Numerics;
using Nrho.TestSupport.Dense;

namespace Nrho.Flight.Tests.Guarded;

/// <summary>
/// Whether a window can be flown without errors on 70% of its thrust, by a linear program on the package's matrices
/// that shares nothing with the planner. The corridor counts at every tenth of the first steps, where a start can doom
/// a flight, and later at every fifth tenth. The thrust is constant in a step.
/// </summary>
internal static class WindowFeasibility
{
    private const double ThrustShare = 0.7, ArrivalM = 0.5, ArrivalMps = 5e-4;

    public static bool Holds(FlightSection flight)
    {
        (LinearModel model, int steps) = (flight.Model, flight.Steps);
        int points = flight.Electric?.SplineDegree + 1 ?? 0;
        int perStep = (flight.Impulsive is null ? 0 : 3) + 3 * Math.Sign(points);
        int unknowns = (steps + 1) * perStep;

        // The state, as a matrix on [burns over their bounds; 1].
        Matrix<double> state = Matrix<double>.Build.Dense(6, unknowns + 1);
        double[] start = new double[6];
        flight.PlannedStart.CopyTo(start);
        state.SetColumn(unknowns, start);
        Matrix<double> Burn(int at, Vec3 max) =>
            Matrix<double>.Build.Dense(3, unknowns + 1, (axis, c) => c == at + axis ? ThrustShare * max[axis] : 0);

        List<(Vector<double> Row, double Bound)> rules = [];
        void Demand(Vector<double> row, double bound) => rules.Add((row.SubVector(0, unknowns), bound - row[unknowns]));
        for (int step = 0; ; step++)
        {
            if (flight.Impulsive is { } impulsive)
            {
                Matrix<double> impulse = Burn(step * perStep, impulsive.MaxMps);
                state.SetSubMatrix(3, 0, state.SubMatrix(3, 3, 0, unknowns + 1) + impulse);
            }

            if (step == steps)
            {
                break;
            }

            Matrix<double> thrust = Burn((step + 1) * perStep - 3, flight.Electric?.MaxMps2 ?? Vec3.Zero);
            Matrix<double> next = Enumerable.Range(0, points).Aggregate(
                Block(model.Transition, step) * state,
                (sum, l) => sum + Block(model.Thrust!, step * points + l) * thrust);
            foreach (int tenth in Enumerable.Range(1, 10).Where(tenth => step < 2 || tenth % 5 == 0))
            {
                Matrix<double> position = tenth == 10 ? next.SubMatrix(0, 3, 0, unknowns + 1)
                    : points == 0 ? Block(model.InteriorTransition, 9 * step + tenth - 1) * state
                    : Block(model.InteriorTransition, 9 * step + tenth - 1) * state
                        + Block(model.InteriorThrust!, 9 * step + tenth - 1) * thrust.Stack(thrust);
                foreach (((double x, double y, double z), double offsetM) in flight.Corridor.Faces())
                {
                    Demand(Vector<double>.Build.Dense([x, y, z]) * position, offsetM);
                }
            }

            state = next;
        }

        for (int side = 0; side < 12; side++)
        {
            Demand((side % 2 * 2 - 1) / (side < 6 ? ArrivalM : ArrivalMps) * state.Row(side / 2), 1);
        }

        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(unknowns);
        return Feasibility.Room(
            Matrix<double>.Build.DenseOfRowVectors(rules.Select(rule => rule.Row)).Stack(identity).Stack(-identity),
            Vector<double>.Build.Dense(rules.Count + 2 * unknowns, i => i < rules.Count ? rules[i].Bound : 1),
            Vector<double>.Build.Dense(rules.Count + 2 * unknowns, i => i < rules.Count ? 1 : 0)) > 0;
    }

    private static Matrix<double> Block(BlockArray blocks, int index) =>
        Matrix<double>.Build.DenseOfRowMajor(blocks.Rows, blocks.Columns, blocks[index].ToArray());
}
