using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Ground.Astro.Spk;

/// <summary>
/// SPK types 2 and 3: Chebyshev series over equal intervals, for the position or also for the velocity.
/// </summary>
internal sealed class ChebyshevSegment : SpkSegment
{
    private const int MostCoefficients = 256, MostStates = 20_000;
    private const double StateSpacingS = 60;

    private readonly double _firstS, _intervalS;
    private readonly int _records, _coefficients;

    // The interval's middle and half-length, then the coefficients of each component in turn.
    private readonly double[] _record;
    private int _loaded = -1;

    public ChebyshevSegment(SegmentSummary summary)
        : base(summary)
    {
        Span<double> trailer = stackalloc double[4];
        ReadTrailer(trailer);
        (_firstS, _intervalS, double size, double records) = (trailer[0], trailer[1], trailer[2], trailer[3]);
        double coefficients = (size - 2) / (summary.Type == 2 ? 3 : 6);
        if (!double.IsInteger(coefficients) || coefficients is < 1 or > MostCoefficients || !double.IsInteger(records)
            || records * size + trailer.Length != Length || !(_intervalS > 0))
        {
            throw Damaged($"claims {records} records of {size} numbers and {_intervalS} s, in {Length} numbers");
        }

        (_records, _coefficients, _record) = ((int)records, (int)coefficients, new double[(int)size]);
    }

    public override IReadOnlyList<TimedState> States(TdbTime origin, double fromS, double toS)
    {
        int steps = (int)Math.Clamp(Math.Ceiling((toS - fromS) / StateSpacingS), 1, MostStates);
        return
        [
            .. Enumerable.Range(0, steps + 1)
                .Select(i => double.Lerp(fromS, toS, (double)i / steps))
                .Select(timeS => new TimedState(timeS, At(origin.Plus(timeS)).State)),
        ];
    }

    protected override Kinematics Evaluate(TdbTime time)
    {
        int index = Math.Clamp((int)(time.Since(_firstS) / _intervalS), 0, _records - 1);
        if (index != _loaded)
        {
            File.Read(Summary.FirstAddress + (long)index * _record.Length, _record);
            _loaded = index;
        }

        double halfS = _record[1], x = time.Since(_record[0]) / halfS;
        if (!(halfS > 0 && Math.Abs(x) <= 1.001))
        {
            throw Damaged($"has no record for {time}, which it claims to cover");
        }

        (Vec3 position, Vec3 slope, Vec3 curvature) = Series(0, x);
        if (Summary.Type == 2)
        {
            return new(position, slope / halfS, curvature / (halfS * halfS));
        }

        (Vec3 velocity, Vec3 velocitySlope, _) = Series(3, x);
        return new(position, velocity, velocitySlope / halfS);
    }

    /// <summary>Σ cₖTₖ(x) and its two derivatives for three components, by Clenshaw's recurrence.</summary>
    private (Vec3 Value, Vec3 Slope, Vec3 Curvature) Series(int firstComponent, double x)
    {
        int n = _coefficients;
        ReadOnlySpan<double> c = _record.AsSpan(2 + firstComponent * n, 3 * n);
        Vec3 b1 = default, b2 = default, d1 = default, d2 = default, e1 = default, e2 = default;
        for (int k = n - 1; k > 0; k--)
        {
            (e1, e2) = (4 * d1 + 2 * x * e1 - e2, e1);
            (d1, d2) = (2 * b1 + 2 * x * d1 - d2, d1);
            (b1, b2) = (new Vec3(c[k], c[n + k], c[2 * n + k]) + 2 * x * b1 - b2, b1);
        }

        return (
            MetresPerKm * (new Vec3(c[0], c[n], c[2 * n]) + (x * b1 - b2)),
            MetresPerKm * (b1 + x * d1 - d2),
            MetresPerKm * (2 * d1 + x * e1 - e2));
    }
}
