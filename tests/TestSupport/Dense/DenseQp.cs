using MathNet.Numerics.LinearAlgebra;
using Nrho.Onboard.Dense;

namespace Nrho.TestSupport.Dense;

/// <summary>Minimise ½xᵀHx + fᵀx subject to lower ≤ Ax ≤ upper, where an infinite bound is none.</summary>
public sealed record DenseQp(
    Matrix<double> H,
    Vector<double> F,
    Matrix<double> A,
    Vector<double> Lower,
    Vector<double> Upper)
{
    /// <summary>The same program with its Hessian formed, as other solvers take it.</summary>
    public static DenseQp Of(LeastSquaresProgram program)
    {
        Matrix<double> c = Convert(program.C);
        return new(
            c.TransposeThisAndMultiply(c),
            -c.TransposeThisAndMultiply(Convert(program.D).Column(0)),
            Convert(program.A),
            Convert(program.Lower).Column(0),
            Convert(program.Upper).Column(0));

        static Matrix<double> Convert(Onboard.Dense.Matrix matrix) =>
            Matrix<double>.Build.DenseOfRowMajor(matrix.Rows, matrix.Columns, matrix.Values.ToArray());
    }

    public double Objective(Vector<double> x) => x * (H * x) / 2 + F * x;

    public double Violation(Vector<double> x) => Math.Max((A * x - Upper).Maximum(), (Lower - A * x).Maximum());

    /// <summary>The same program with only upper bounds.</summary>
    public (Matrix<double> Rows, Vector<double> Bounds) OneSided()
    {
        (Vector<double> Row, double Bound)[] rows =
        [
            .. Enumerable.Range(0, A.RowCount)
                .SelectMany(i => new[] { (Row: A.Row(i), Bound: Upper[i]), (Row: -A.Row(i), Bound: -Lower[i]) })
                .Where(side => double.IsFinite(side.Bound)),
        ];
        return (
            Matrix<double>.Build.DenseOfRowVectors(rows.Select(side => side.Row)),
            Vector<double>.Build.DenseOfEnumerable(rows.Select(side => side.Bound)));
    }
}
