using System.Runtime.CompilerServices;

namespace Nrho.Contracts.Packaging.Validation;

/// <summary>
/// Compares blocks whose entries have mixed units. With velocities multiplied by the step's duration, every entry of a
/// block has one unit, and a difference can be set against the largest.
/// </summary>
internal sealed class BlockScale
{
    private readonly double[] _factors;

    private BlockScale(int rows, int columns, double velocityRow, double velocityColumn)
    {
        _factors = new double[rows * columns];
        for (int i = 0; i < _factors.Length; i++)
        {
            _factors[i] = (i / columns < 3 ? 1 : velocityRow) / Math.Pow(velocityColumn, i % columns / 3);
        }
    }

    /// <summary>For entries that have one unit already.</summary>
    public static BlockScale Plain { get; } = new(1, 1, 1, 1);

    public static BlockScale Transition(double stepS) => new(6, 6, stepS, stepS);

    public static BlockScale InteriorTransition(double stepS) => new(3, 6, 1, stepS);

    public static BlockScale Thrust(double stepS) => new(6, 3, stepS, 1);

    /// <summary>For blocks on [state; acceleration].</summary>
    public static BlockScale Drift(double stepS) => new(6, 9, stepS, stepS);

    /// <summary>
    /// The largest difference over the largest expected entry, in one block or several. NaN if either has a NaN.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Gap(ReadOnlySpan<double> found, ReadOnlySpan<double> expected)
    {
        double difference = 0, size = 0;
        for (int i = 0; i < expected.Length; i++)
        {
            double factor = Factor(i);
            difference = Math.Max(difference, Math.Abs(found[i] - expected[i]) * factor);
            size = Math.Max(size, Math.Abs(expected[i]) * factor);
        }

        return difference / size;
    }

    public double Factor(int entry) => _factors[entry % _factors.Length];
}
