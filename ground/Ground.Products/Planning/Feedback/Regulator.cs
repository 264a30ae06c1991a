using MathNet.Numerics.LinearAlgebra;
using static Nrho.Ground.Products.Planning.Feedback.LinearStage;

namespace Nrho.Ground.Products.Planning.Feedback;

/// <summary>The prices of a stage's squared departures.</summary>
/// <param name="Rows">One for each of <see cref="LinearStage.Rows"/>.</param>
/// <param name="Inputs">One for each axis of each burn. An infinite one keeps it as planned.</param>
internal sealed record StageWeights(double[] Rows, double[] Inputs);

/// <summary>The linear-quadratic regulator about a plan.</summary>
internal static class Regulator
{
    /// <summary>For each stage, the matrix [I; K] that gives [s; u] from s.</summary>
    /// <param name="stages">The plan's.</param>
    /// <param name="weights">One for each stage.</param>
    /// <param name="final">The prices of the final state's six entries.</param>
    public static Matrix<double>[] Solve(LinearStage[] stages, StageWeights[] weights, ReadOnlySpan<double> final)
    {
        var laws = new Matrix<double>[stages.Length];
        Matrix<double> toGo = Matrix<double>.Build.DenseOfDiagonalArray([.. final, .. new double[State - Motion]]);
        for (int k = stages.Length - 1; k >= 0; k--)
        {
            Matrix<double> cost = stages[k].Dynamics.TransposeThisAndMultiply(toGo * stages[k].Dynamics);
            AddRows(stages[k].Rows, weights[k].Rows, cost);
            int inputs = weights[k].Inputs.Length;
            foreach ((int input, double weight) in weights[k].Inputs.Index())
            {
                int at = State + input;
                if (double.IsPositiveInfinity(weight))
                {
                    cost.ClearRow(at);
                    cost.ClearColumn(at);
                }

                cost[at, at] += double.IsPositiveInfinity(weight) ? 1 : weight;
            }

            Matrix<double> gain =
                -cost.SubMatrix(State, inputs, State, inputs).LU().Solve(cost.SubMatrix(State, inputs, 0, State));
            laws[k] = Matrix<double>.Build.DenseIdentity(State).Stack(gain);
            toGo = laws[k].TransposeThisAndMultiply(cost * laws[k]);
            toGo = (toGo + toGo.Transpose()) / 2;
        }

        return laws;
    }

    private static void AddRows(IReadOnlyList<RuleRow> rows, double[] weights, Matrix<double> cost)
    {
        double[] sum = cost.AsColumnMajorArray();
        for (int row = 0; row < rows.Count; row++)
        {
            double[] c = rows[row].Coefficients.AsArray();
            for (int i = 0; i < c.Length; i++)
            {
                for (int j = 0; j < c.Length && c[i] != 0; j++)
                {
                    sum[i * c.Length + j] += weights[row] * c[i] * c[j];
                }
            }
        }
    }
}
