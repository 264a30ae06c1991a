using System.Runtime.Intrinsics;
using Nrho.Contracts.Model;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Onboard.Flight.Guarded;

/// <summary>How far inside each face one step's path lies at each sample, and how uncertain that is.</summary>
internal sealed class CorridorSpread
{
    private const int Faces = Corridor.FaceCount;
    private const int Padded = GuardedStages.PaddedRows;

    // Beyond this many standard deviations, a chance is below 1e-18.
    private const double Remote = 9;

    private readonly GuardedStages _stages;
    private readonly double[] _offsetsM = new double[Padded];

    // The model's error grows with the square of the time, and shows in a row by the length of its normal.
    private readonly double[] _modelShare = new double[Padded];
    private readonly double[] _clearanceM = new double[Padded];
    private readonly double[] _sigmaM = new double[Padded];
    private readonly double[] _weighted;
    private int _step;
    private double _modelErrorM;
    private double _caution;

    public CorridorSpread(GuardedStages stages)
    {
        _stages = stages;
        _weighted = new double[stages.Actuators.Shape.Size * Padded];
        for (int row = 0; row < GuardedStages.CorridorRows; row++)
        {
            double fraction = (row / Faces + 1.0) / GuardedStages.Samples;
            _offsetsM[row] = stages.Faces[row % Faces].OffsetM;
            _modelShare[row] = fraction * fraction * stages.Faces[row % Faces].Normal.Length;
        }
    }

    /// <summary>b_f − a_f · ρ for each row.</summary>
    public ReadOnlySpan<double> ClearanceM => _clearanceM.AsSpan(0, GuardedStages.CorridorRows);

    public ReadOnlySpan<double> SigmaM => _sigmaM.AsSpan(0, GuardedStages.CorridorRows);

    /// <param name="step">The step of the window.</param>
    /// <param name="mean">Its z.</param>
    /// <param name="errors">The covariance of its z.</param>
    /// <param name="modelErrorM">The σ of the linear model's error at its end.</param>
    /// <param name="caution">A factor on all variances.</param>
    public void Update(int step, ReadOnlySpan<double> mean, Covariance errors, double modelErrorM, double caution)
    {
        (_step, _modelErrorM, _caution) = (step, modelErrorM, caution);
        ReadOnlySpan<double> columns = _stages.CorridorColumns(step);
        Lanes.Combine(columns, mean[..errors.Size], _clearanceM);
        for (int c = 0; c < errors.Size; c++)
        {
            Lanes.Combine(columns, errors.Row(c)[..errors.Size], _weighted.AsSpan(c * Padded, Padded));
        }

        ReadOnlySpan<Quad> plain = Lanes.Of(columns), weighted = Lanes.Of(_weighted);
        Span<Quad> clearance = Lanes.Of(_clearanceM.AsSpan()), sigma = Lanes.Of(_sigmaM.AsSpan());
        for (int q = 0; q < sigma.Length; q++)
        {
            Quad model = Lanes.Of(_modelShare.AsSpan())[q] * modelErrorM, variance = Quad.Zero;
            for (int at = q; at < plain.Length; at += sigma.Length)
            {
                variance = Lanes.MultiplyAdd(plain[at], weighted[at], variance);
            }

            sigma[q] = Vector256.Sqrt((Vector256.MaxNative(variance, Quad.Zero) + model * model) * caution);
            clearance[q] = Lanes.Of(_offsetsM.AsSpan())[q] - clearance[q];
        }
    }

    /// <summary>The least clearance of a face over the step, in standard deviations.</summary>
    public double LeastQuantile(int face)
    {
        double least = double.PositiveInfinity;
        for (int row = face; row < GuardedStages.CorridorRows; row += Faces)
        {
            least = double.MinNative(least, _clearanceM[row] / _sigmaM[row]);
        }

        return least;
    }

    /// <summary>
    /// A bound on the chance that some row is violated, at the estimated noise levels and without the caution.
    /// A face's samples are strongly correlated, so the bound counts
    /// the first, and for each later one only the chance that it is violated while the one before is not. For standard
    /// normal variables an angle θ apart, that is at most (Q(z₂) − Q(z₁))⁺ + θ/2π · exp(−max(z₁, z₂)²/2).
    /// </summary>
    public double ChanceOfLeaving()
    {
        double chance = 0;
        for (int face = 0; face < Faces; face++)
        {
            if (LeastQuantile(face) > Remote)
            {
                continue;
            }

            double before = double.PositiveInfinity, tailBefore = 0;
            for (int row = face; row < GuardedStages.CorridorRows; row += Faces)
            {
                double z = (_clearanceM[row] + Corridor.ToleranceM) * Math.Sqrt(_caution) / _sigmaM[row];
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
        ReadOnlySpan<double> columns = _stages.CorridorColumns(_step);
        double covariance = _modelShare[row] * _modelShare[row - Faces] * _modelErrorM * _modelErrorM;
        for (int at = row; at < columns.Length; at += Padded)
        {
            covariance += columns[at - Faces] * _weighted[at];
        }

        return Math.Acos(Math.Clamp(_caution * covariance / (_sigmaM[row] * _sigmaM[row - Faces]), -1, 1));
    }
}
