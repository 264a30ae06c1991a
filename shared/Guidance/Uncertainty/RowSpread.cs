using System.Runtime.Intrinsics;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Rules;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Uncertainty;

/// <summary>How far one stage lies inside each of its rows, and how uncertain that is.</summary>
internal sealed class RowSpread(FlightStages stages, FlightRows flightRows)
{
    /// <summary>Beyond this many standard deviations, a chance is below 1e-18.</summary>
    public const double Remote = 9;

    private readonly double[] _clearances = new double[flightRows.MostRows];
    private readonly double[] _sigmas = new double[flightRows.MostRows];
    private readonly double[] _modelSigmas = new double[flightRows.MostRows];
    private readonly double[] _factors = new double[stages.WideStride];
    private Covariance? _errors;
    private double _caution;

    public StageRows Rows { get; private set; } = flightRows[0];

    /// <summary>b − c · [z; a] for each row.</summary>
    public ReadOnlySpan<double> Clearances => _clearances.AsSpan(0, Rows.Count);

    public ReadOnlySpan<double> Sigmas => _sigmas.AsSpan(0, Rows.Count);

    /// <param name="rows">The stage's.</param>
    /// <param name="mean">The wide stage.</param>
    /// <param name="errors">Its covariance, which must last as long as this spread is read.</param>
    /// <param name="modelError">The σ of the linear model's error at its end.</param>
    /// <param name="caution">A factor on all variances.</param>
    public void Update(
        StageRows rows,
        ReadOnlySpan<double> mean,
        Covariance errors,
        (double PositionM, double VelocityMps) modelError,
        double caution)
    {
        (Rows, _errors, _caution) = (rows, errors, caution);
        int padded = rows.Padded;
        Span<Quad> clearances = Of(_clearances)[..(padded / Lanes.Width)], sigmas = Of(_sigmas)[..clearances.Length];
        Lanes.Combine(rows.Columns, mean[..errors.Size], _clearances.AsSpan(0, padded));
        errors.Variances(rows.Columns, _sigmas.AsSpan(0, padded));
        for (int q = 0; q < sigmas.Length; q++)
        {
            Quad model = Of(_modelSigmas)[q] = Of(rows.ErrorSigmas)[q]
                + Of(rows.PositionErrorShares)[q] * modelError.PositionM
                + Of(rows.VelocityErrorShares)[q] * modelError.VelocityMps;
            sigmas[q] = Vector256.Sqrt((Vector256.Max(sigmas[q], Quad.Zero) + model * model) * caution);
            clearances[q] = Of(rows.Offsets)[q] - clearances[q];
        }

        static Span<Quad> Of(double[] values) => Lanes.Of(values.AsSpan());
    }

    /// <summary>The least clearance of a face beyond some room, in standard deviations.</summary>
    public double LeastQuantile(Face face, double room = 0)
    {
        double least = double.PositiveInfinity;
        for (int row = face.FirstRow; row < face.EndRow; row++)
        {
            least = double.MinNative(least, (_clearances[row] - room) / _sigmas[row]);
        }

        return least;
    }

    /// <summary>
    /// A bound on the chance that some row is violated, at the estimated noise levels and without the caution. A face's
    /// samples are strongly correlated, so the bound counts the first, and for each later one only the chance that it
    /// is violated while the one before is not. For standard normal variables an angle θ apart, that is at most
    /// (Q(z₂) − Q(z₁))⁺ + θ/2π · exp(−max(z₁, z₂)²/2).
    /// </summary>
    public double ChanceOfBreaking()
    {
        double chance = 0;
        foreach (Face face in Rows.Faces)
        {
            double before = double.PositiveInfinity, tailBefore = 0;
            for (int row = face.FirstRow; row < face.EndRow; row++)
            {
                double z = (_clearances[row] + face.Limit.Tolerance) * Math.Sqrt(_caution) / _sigmas[row];
                double larger = Math.Max(z, before);
                double tail = z > Remote ? 0 : Tails.Normal(Math.Max(z, -Remote));
                chance += Math.Max(0, tail - tailBefore);
                chance += larger < Remote ? AngleToPrevious(row) / (2 * Math.PI) * Math.Exp(-larger * larger / 2) : 0;
                (before, tailBefore) = (z, tail);
            }
        }

        // Not a number counts as certain.
        return chance < 1 ? chance : 1;
    }

    private double AngleToPrevious(int row)
    {
        Span<double> previous = stackalloc double[stages.WideStride], weighted = stackalloc double[stages.WideStride];
        for (int c = 0; c < stages.Width; c++)
        {
            (_factors[c], previous[c]) = (Rows.Columns[c * Rows.Padded + row], Rows.Columns[c * Rows.Padded + row - 1]);
        }

        _errors!.Multiply(_factors, weighted);
        double covariance = _modelSigmas[row] * _modelSigmas[row - 1] + Lanes.Dot(previous, weighted);
        return Math.Acos(Math.Clamp(_caution * covariance / (_sigmas[row] * _sigmas[row - 1]), -1, 1));
    }
}
