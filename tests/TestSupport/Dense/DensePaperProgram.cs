using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.TestSupport.Dense;

/// <summary>
/// The paper's program written out as it is printed, with dense stacks. The unknowns are the N + 1 impulses and then
/// the N + q control points times ΔT. The rows are the bounds on the impulses, the corridor node by node, and the
/// thrust.
/// </summary>
public sealed class DensePaperProgram(FlightSection flight)
{
    private static readonly MatrixBuilder<double> M = Matrix<double>.Build;
    private static readonly VectorBuilder<double> V = Vector<double>.Build;

    private readonly int _n = flight.Steps;
    private readonly int _points = flight.Electric is { } electric ? electric.SplineDegree + 1 : 0;

    /// <summary>How many of the unknowns, and of the rows, are for impulses.</summary>
    public int Impulses { get; } = flight.Impulsive is null ? 0 : 3 * (flight.Steps + 1);

    private int Unknowns => Impulses + (_points == 0 ? 0 : 3 * (_n + _points - 1));

    public DenseQp At(int node, LvlhState state, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        double[] start = new double[6];
        state.CopyTo(start);
        Vector<double> drift = V.Dense(mean.ToArray());
        Matrix<double> spread = M.Dense(6, 6, covariance.ToArray());
        List<(Vector<double> Row, double Lower, double Upper)> rows = [.. ImpulseBounds()];
        double beta = flight.Tuning.ImpulseWeight;
        double weight = flight.Tuning.TerminalWeight * flight.MeanMotionRadps * flight.MeanMotionRadps;
        Matrix<double> hessian = M.DenseDiagonal(Unknowns, Unknowns, i => i < Impulses ? beta : 1 - beta);
        Vector<double> gradient = V.Dense(Unknowns), free = V.Dense(start) + drift;
        Matrix<double> forced = M.Dense(6, Unknowns);
        for (int j = 1; j <= _n; j++)
        {
            forced = Advance(node, j - 1, forced);
            free = Transition(node + j - 1) * free + drift;
            foreach (CorridorFace face in flight.Corridor.Faces())
            {
                Vector<double> normal = V.Dense([face.Normal.X, face.Normal.Y, face.Normal.Z, 0, 0, 0]);
                double room = face.OffsetM - normal * free - Margin(node, j, normal, spread);
                double perStep = 1 / flight.StepDurationS;
                rows.Add((perStep * normal * forced, double.NegativeInfinity, perStep * room));
            }

            if (node + j >= _n)
            {
                Matrix<double> position = forced.SubMatrix(0, 3, 0, Unknowns);
                hessian += weight * position.TransposeThisAndMultiply(position);
                gradient += weight * position.TransposeThisAndMultiply(free.SubVector(0, 3));
            }
        }

        rows.AddRange(ThrustBounds());
        return new(
            hessian,
            gradient,
            M.DenseOfRowVectors(rows.Select(row => row.Row)),
            V.DenseOfEnumerable(rows.Select(row => row.Lower)),
            V.DenseOfEnumerable(rows.Select(row => row.Upper)));
    }

    /// <summary>
    /// The relaxed form of a program from <see cref="At"/>. Each corridor row gains an unknown for its violation, and
    /// the thrust's bound moves to the control points.
    /// </summary>
    public DenseQp Relaxed(DenseQp hard)
    {
        int faces = Corridor.FaceCount * _n;
        double beta = flight.Tuning.ImpulseWeight;
        double weight = Math.Min(Impulses > 0 ? beta : double.MaxValue, _points > 0 ? 1 - beta : double.MaxValue);
        Vector<double> max = V.Dense(Unknowns, i => i < Impulses
            ? flight.Impulsive!.MaxMps[i % 3]
            : flight.Electric!.MaxMps2[i % 3] * flight.StepDurationS);
        double Penalty(int row) => 1e8 * weight / Math.Pow(row / Corridor.FaceCount + 1, 4);
        return new(
            hard.H.DiagonalStack(M.DenseDiagonal(faces, faces, Penalty)),
            V.Dense([.. hard.F, .. new double[faces]]),
            M.DenseIdentity(Unknowns, Unknowns + faces)
                .Stack(hard.A.SubMatrix(Impulses, faces, 0, Unknowns).Append(-M.DenseIdentity(faces))),
            V.Dense([.. -max, .. hard.Lower.SubVector(Impulses, faces)]),
            V.Dense([.. max, .. hard.Upper.SubVector(Impulses, faces)]));
    }

    /// <summary>The first impulse, and the first q + 1 control points times ΔT.</summary>
    public double[] CommandOf(Vector<double> solution) =>
        [.. Impulses == 0 ? new double[3] : solution.Take(3), .. solution.Skip(Impulses).Take(3 * _points)];

    private Matrix<double> Transition(int step) => M.DenseOfRowMajor(6, 6, flight.Model.Transition[step].ToArray());

    private Matrix<double> Advance(int node, int j, Matrix<double> forced)
    {
        for (int axis = 0; axis < 3 && Impulses > 0; axis++)
        {
            forced[3 + axis, 3 * j + axis] += 1;
        }

        Matrix<double> next = Transition(node + j) * forced;
        for (int l = 0; l < _points; l++)
        {
            Matrix<double> block = M.DenseOfRowMajor(6, 3, flight.Model.Thrust![(node + j) * _points + l].ToArray());
            int column = Impulses + 3 * (j + l);
            next.SetSubMatrix(0, column, next.SubMatrix(0, 6, column, 3) + block / flight.StepDurationS);
        }

        return next;
    }

    private double Margin(int node, int j, Vector<double> normal, Matrix<double> covariance)
    {
        double alpha = ChiSquared.InvCDF(6, flight.Tuning.Probability), margin = 0;
        for (int i = j; i >= 0; i--)
        {
            margin += Math.Sqrt(Math.Max(0, alpha * (normal * covariance * normal)));
            normal = i > 0 ? normal * Transition(node + i - 1) : normal;
        }

        return margin;
    }

    private IEnumerable<(Vector<double>, double, double)> ImpulseBounds() => Enumerable.Range(0, Impulses).Select(i =>
        (V.Dense(Unknowns, c => c == i ? 1 : 0), -flight.Impulsive!.MaxMps[i % 3], flight.Impulsive.MaxMps[i % 3]));

    private IEnumerable<(Vector<double>, double, double)> ThrustBounds()
    {
        double[] weights = new double[_points];
        for (int sample = 0; flight.Electric is { } electric && sample <= electric.BoundSamples; sample++)
        {
            double time = (double)(sample * _n) / electric.BoundSamples;
            int step = Math.Min((int)time, _n - 1);
            UniformBSpline.Weights(time - step, weights);
            for (int axis = 0; axis < 3; axis++)
            {
                Vector<double> row = V.Dense(Unknowns);
                for (int l = 0; l < _points; l++)
                {
                    row[Impulses + 3 * (step + l) + axis] = weights[l];
                }

                double max = electric.MaxMps2[axis] * flight.StepDurationS;
                yield return (row, -max, max);
            }
        }
    }
}
