using MathNet.Numerics.Statistics;

namespace Nrho.Onboard.Simulation.Campaigns;

/// <summary>How one quantity is spread.</summary>
/// <param name="Mean">The mean.</param>
/// <param name="Percentiles">101 values, from the least to the greatest.</param>
public sealed record Distribution(double Mean, IReadOnlyList<double> Percentiles)
{
    public double Min => Percentiles[0];

    public double Median => Percentiles[50];

    public double P99 => Percentiles[99];

    public double Max => Percentiles[100];

    /// <summary>Exact, and linear between neighbours, as in NumPy. It sorts the values in place.</summary>
    public static Distribution Of(double[] values)
    {
        Array.Sort(values);
        return new(
            ArrayStatistics.Mean(values),
            [
                .. Enumerable.Range(0, 101)
                    .Select(p => SortedArrayStatistics.QuantileCustom(values, p / 100.0, QuantileDefinition.R7)),
            ]);
    }
}
