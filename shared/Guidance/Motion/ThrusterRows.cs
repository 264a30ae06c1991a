using Nrho.Guidance.Solver;
using Nrho.Numerics;

namespace Nrho.Guidance.Motion;

/// <summary>
/// The six rows that hold one commanded vector within its bound: +x, −x, +y, −y, +z, −z. The vector is a weighted sum
/// of neighbouring burns or control points in a stage's z, which a controller may turn and shift before it commands it.
/// </summary>
/// <param name="at">Where the first of them is in z.</param>
/// <param name="weights">One for each.</param>
internal readonly struct ThrusterRows(int at, params double[] weights)
{
    public const int Count = 6;

    public static int AxisOf(int row) => row / 2;

    public static double Excess(int row, Vec3 commanded, Vec3 max) =>
        Sign(row) * commanded[AxisOf(row)] - max[AxisOf(row)];

    /// <summary>Offers the nearer of an axis's two rows. The six are numbered from <paramref name="first"/>.</summary>
    public static void Offer(ViolationList violations, int group, int first, int axis, double commanded, double max) =>
        violations.Offer(group, first + 2 * axis + (commanded < 0 ? 1 : 0), Math.Abs(commanded) - max);

    /// <summary>The weighted sum.</summary>
    public Vec3 Of(ReadOnlySpan<double> z)
    {
        Vec3 sum = Vec3.Zero;
        for (int l = 0; l < weights.Length; l++)
        {
            sum += weights[l] * Vec3.From(z[(at + 3 * l)..]);
        }

        return sum;
    }

    /// <summary>One axis of it.</summary>
    public double Of(ReadOnlySpan<double> z, int axis)
    {
        double sum = 0;
        for (int l = 0; l < weights.Length; l++)
        {
            sum += weights[l] * z[at + 3 * l + axis];
        }

        return sum;
    }

    /// <summary>Writes a row's coefficients on z into zeros, for a command of toCommand times the sum.</summary>
    public void Describe(int row, in Mat3 toCommand, Span<double> coefficients)
    {
        Vec3 direction = Sign(row) * toCommand[AxisOf(row)];
        for (int l = 0; l < weights.Length; l++)
        {
            (weights[l] * direction).CopyTo(coefficients[(at + 3 * l)..]);
        }
    }

    private static double Sign(int row) => row % 2 == 0 ? 1 : -1;
}
