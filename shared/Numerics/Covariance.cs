namespace Nrho.Numerics;

/// <summary>A symmetric matrix with padded rows, and the operations of a Kalman filter on it.</summary>
internal sealed class Covariance(int size)
{
    private readonly double[] _values = new double[size * Lanes.RoundUp(size)];
    private readonly double[] _scratch = new double[Lanes.RoundUp(size)];

    public int Size => size;

    public int Stride => _scratch.Length;

    public ref double this[int row, int column] => ref _values[row * Stride + column];

    public Span<double> Row(int row) => _values.AsSpan(row * Stride, Stride);

    public void Clear() => Array.Clear(_values);

    /// <summary>
    /// Takes the leading rows and columns of another matrix, as many as both have, and clears the rest.
    /// </summary>
    public void SetLeading(Covariance other)
    {
        Clear();
        int shared = Math.Min(size, other.Size);
        for (int i = 0; i < shared; i++)
        {
            other.Row(i)[..shared].CopyTo(Row(i));
        }
    }

    /// <summary>Adds a matrix that is no larger to the leading rows and columns.</summary>
    public void Add(Covariance other)
    {
        for (int i = 0; i < other.Size; i++)
        {
            Lanes.Accumulate(other.Row(i), [1], Row(i)[..other.Stride]);
        }
    }

    /// <summary>Adds A S Aᵀ to the leading rows and columns. The rows of A are padded like those of S.</summary>
    public void AddTransformed(ReadOnlySpan<double> map, Covariance source)
    {
        int stride = source.Stride;
        Span<double> mapped = source._scratch;
        for (int i = 0; i < map.Length / stride; i++)
        {
            Lanes.Combine(source._values, map.Slice(i * stride, source.Size), mapped);
            for (int j = 0; j <= i; j++)
            {
                this[j, i] = this[i, j] += Lanes.Dot(mapped, map[(j * stride)..]);
            }
        }
    }

    /// <summary>Adds a multiple of a matrix of this size.</summary>
    public void Add(double factor, Covariance other) => Lanes.Accumulate(other._values, [factor], _values);

    /// <summary>The mean variance of the three entries from one.</summary>
    public double MeanVariance(int at) => (this[at, at] + this[at + 1, at + 1] + this[at + 2, at + 2]) / 3;

    public Mat3 Block(int row, int column) =>
        new(Vec3.From(Row(row)[column..]), Vec3.From(Row(row + 1)[column..]), Vec3.From(Row(row + 2)[column..]));

    /// <summary>Adds a 3×3 block. Off the diagonal, the caller adds its mirror image too.</summary>
    public void AddBlock(int row, int column, in Mat3 block)
    {
        Add(Row(row)[column..], block.Row0);
        Add(Row(row + 1)[column..], block.Row1);
        Add(Row(row + 2)[column..], block.Row2);

        static void Add(Span<double> entries, Vec3 values) => (Vec3.From(entries) + values).CopyTo(entries);
    }

    /// <summary>
    /// The update for a measurement of one entry. The result is the Kalman gain times the innovation's variance,
    /// and lasts until the next call.
    /// </summary>
    public ReadOnlySpan<double> Observe(int entry, double noiseVariance, out double innovationVariance)
    {
        Row(entry).CopyTo(_scratch);
        innovationVariance = Math.Max(_scratch[entry], 0) + noiseVariance;
        double scale = -1 / innovationVariance;
        for (int i = 0; i < size; i++)
        {
            Lanes.Accumulate(_scratch, [scale * _scratch[i]], Row(i));
        }

        return _scratch;
    }

    /// <summary>
    /// Inverts a positive definite matrix by Gauss-Jordan sweeps, and gives the log of its determinant.
    /// </summary>
    public double Invert()
    {
        double logDeterminant = 0;
        for (int p = 0; p < size; p++)
        {
            Span<double> pivotRow = Row(p);
            double pivot = pivotRow[p];
            logDeterminant += Math.Log(pivot);
            pivotRow[p] = 1;
            Lanes.Combine(pivotRow, [1 / pivot], pivotRow);
            for (int i = 0; i < size; i++)
            {
                if (i != p)
                {
                    double factor = -this[i, p];
                    this[i, p] = 0;
                    Lanes.Accumulate(pivotRow, [factor], Row(i));
                }
            }
        }

        return logDeterminant;
    }

    /// <summary>product = S v, with padding.</summary>
    public void Multiply(ReadOnlySpan<double> vector, Span<double> product) =>
        Lanes.Combine(_values, vector[..size], product[..Stride]);

    /// <summary>vᵀ S v, for a padded v.</summary>
    public double Variance(ReadOnlySpan<double> vector)
    {
        Multiply(vector, _scratch);
        return Lanes.Dot(_scratch, vector);
    }

    /// <summary>The trace of the product with another matrix of this size.</summary>
    public double TraceWith(Covariance other) => Lanes.Dot(_values, other._values);
}
