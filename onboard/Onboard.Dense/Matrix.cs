using System.Numerics;
using System.Runtime.CompilerServices;
using Nrho.Numerics;

namespace Nrho.Onboard.Dense;

/// <summary>
/// Just enough algebra to write the paper's formulas. A vector is a matrix of one column. MathNet's matrices look for
/// their providers by reflection, which NativeAOT cannot follow.
/// </summary>
public sealed class Matrix(int rows, int columns)
{
    private readonly double[] _values = new double[rows * columns];

    public int Rows => rows;

    public int Columns => columns;

    /// <summary>Row by row.</summary>
    public Span<double> Values => _values;

    public ref double this[int row, int column] => ref Row(row)[column];

    public static Matrix operator +(Matrix a, Matrix b) => Of(a.Rows, a.Columns, (i, j) => a[i, j] + b[i, j]);

    public static Matrix operator -(Matrix a, Matrix b) => a + -b;

    public static Matrix operator -(Matrix a) => -1 * a;

    public static Matrix operator *(double scale, Matrix a) => Of(a.Rows, a.Columns, (i, j) => scale * a[i, j]);

    public static Matrix operator *(Matrix a, Matrix b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, a.Columns);
        Matrix product = new(a.Rows, b.Columns);
        for (int i = 0; i < a.Rows; i++)
        {
            for (int l = 0; l < a.Columns; l++)
            {
                AddScaled(a[i, l], b.Row(l), product.Row(i));
            }
        }

        return product;
    }

    public static Matrix Of(int rows, int columns, Func<int, int, double> entry)
    {
        Matrix matrix = new(rows, columns);
        for (int i = 0; i < matrix._values.Length; i++)
        {
            matrix._values[i] = entry(i / columns, i % columns);
        }

        return matrix;
    }

    public static Matrix Of(BlockArray block) =>
        Of(block.Rows, block.Columns, (i, j) => block.Values[i * block.Columns + j]);

    public static Matrix Column(int rows, Func<int, double> entry) => Of(rows, 1, (i, _) => entry(i));

    public static Matrix Diagonal(int size, Func<int, double> entry) => Of(size, size, (i, j) => i == j ? entry(i) : 0);

    public static Matrix Identity(int size) => Diagonal(size, _ => 1);

    public Span<double> Row(int row) => _values.AsSpan(row * columns, columns);

    public Matrix RowsFrom(int first, int count) => Of(count, columns, (i, j) => this[first + i, j]);

    /// <summary>[this, right]</summary>
    public Matrix Beside(Matrix right) =>
        Of(rows, columns + right.Columns, (i, j) => j < columns ? this[i, j] : right[i, j - columns]);

    /// <summary>[this; lower]</summary>
    public Matrix Above(Matrix lower) =>
        Of(rows + lower.Rows, columns, (i, j) => i < rows ? this[i, j] : lower[i - rows, j]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        (Vector<double> sums, double rest, int i) = (default, 0, 0);
        for (; i + Vector<double>.Count <= a.Length; i += Vector<double>.Count)
        {
            sums += new Vector<double>(a[i..]) * new Vector<double>(b[i..]);
        }

        for (; i < a.Length; i++)
        {
            rest += a[i] * b[i];
        }

        return Vector.Sum(sums) + rest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static void AddScaled(double scale, ReadOnlySpan<double> a, Span<double> sum)
    {
        for (int i = 0; scale != 0 && i < a.Length; i++)
        {
            sum[i] += scale * a[i];
        }
    }
}
