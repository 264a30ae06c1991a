using MathNet.Numerics.LinearAlgebra;
using Nrho.Numerics;

namespace Nrho.Shared.Tests.Numerics;

/// <summary>The padded SIMD algebra against MathNet's, at sizes on both sides of each multiple of four.</summary>
public sealed class CovarianceTests
{
    [Test]
    public void A_transform_is_the_matrix_product(
        [Values(3, 6, 9, 12, 19)] int size, [Values(1, 4, 6, 13)] int rows, [Values] bool keepsLast)
    {
        Matrix<double> source = Spread(size), given = Draw(rows, size);
        Matrix<double> map = keepsLast
            ? given.Stack(Matrix<double>.Build.DenseIdentity(size).SubMatrix(size - 3, 3, 0, size))
            : given;
        Matrix<double> before = Spread(map.RowCount);
        Covariance sum = Pack(before);

        sum.AddTransformed(Padded(given), Pack(source), keepsLast);

        AssertHolds(sum, before + map * source * map.Transpose());
    }

    [Test]
    public void Many_variances_are_the_quadratic_forms([Values(1, 9, 14)] int size, [Values(0, 4, 8, 12)] int count)
    {
        Matrix<double> spread = Spread(size), vectors = Draw(size, count);
        double[] variances = new double[count];

        Pack(spread).Variances(vectors.ToRowMajorArray(), variances);

        Assert.That(variances, Is.EqualTo(vectors.EnumerateColumns().Select(v => v * (spread * v))).Within(1e-11));
    }

    [Test]
    public void A_measurement_adds_its_information([Values(3, 6, 9)] int size)
    {
        Matrix<double> prior = Spread(size), information = prior.Inverse();
        information[2, 2] += 1 / 0.3;
        Covariance errors = Pack(prior);

        errors.Observe(2, 0.3, out double innovationVariance);

        Assert.That(innovationVariance, Is.EqualTo(prior[2, 2] + 0.3));
        AssertHolds(errors, information.Inverse());
    }

    private static Matrix<double> Draw(int rows, int columns)
    {
        Random random = new(100 * rows + columns);
        return Matrix<double>.Build.Dense(rows, columns, (_, _) => 2 * random.NextDouble() - 1);
    }

    private static Matrix<double> Spread(int size) => Draw(size, size + 5).TransposeAndMultiply(Draw(size, size + 5));

    private static double[] Padded(Matrix<double> matrix) =>
        matrix.Resize(matrix.RowCount, Lanes.RoundUp(matrix.ColumnCount)).ToRowMajorArray();

    private static Covariance Pack(Matrix<double> matrix)
    {
        Covariance packed = new(matrix.RowCount);
        foreach ((int row, int column, double value) in matrix.EnumerateIndexed())
        {
            packed[row, column] = value;
        }

        return packed;
    }

    // The padding has to stay zero too.
    private static void AssertHolds(Covariance actual, Matrix<double> expected) => Assert.That(
        Enumerable.Range(0, actual.Size).SelectMany(row => actual.Row(row).ToArray()),
        Is.EqualTo(Padded(expected)).Within(1e-11));
}
