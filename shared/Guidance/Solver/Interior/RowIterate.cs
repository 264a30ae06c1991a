using System.Runtime.Intrinsics;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Solver.Interior;

/// <summary>
/// The rows' part of an interior point: slacks s and multipliers λ above zero, and residuals r = excess − ρλ + s.
/// Newton's step towards r = 0 and sλ = t, for a change Δz of the plan, is
/// Δλ = D (AΔz + r − s + t/λ) and Δs = t/λ − s − (s/λ) Δλ, with D = λ/(s + ρλ). An equality has s = 0 and t = 0,
/// and its λ may take either sign.
/// </summary>
internal sealed class RowIterate(int capacity)
{
    // Both are added to s in D, the second as a share of |r|. They leave that much in r for each doubling of λ. So
    // rounding cannot drive the multipliers of dependent rows, and no λ grows over a hundredfold in a step.
    private const double LeastSlack = 1e-12;
    private const double ResidualShare = 1e-2;

    // No step is taken whole that would lose an s or a λ many times over, so the corrector counts on no more.
    private const double GreatestLoss = 3;

    private readonly Quad[] _softness = new Quad[capacity / Lanes.Width];
    private readonly Quad[] _slacks = new Quad[capacity / Lanes.Width];
    private readonly Quad[] _multipliers = new Quad[capacity / Lanes.Width];
    private readonly Quad[] _residuals = new Quad[capacity / Lanes.Width];
    private readonly Quad[] _weights = new Quad[capacity / Lanes.Width];
    private readonly Quad[] _slackSteps = new Quad[capacity / Lanes.Width];
    private readonly Quad[] _multiplierSteps = new Quad[capacity / Lanes.Width];

    // t/λ.
    private readonly Quad[] _aims = new Quad[capacity / Lanes.Width];
    private int _blocks;

    /// <summary>D.</summary>
    public ReadOnlySpan<Quad> Weights => _weights.AsSpan(0, _blocks);

    public Span<double> Softness => Lanes.Doubles(_softness);

    public Span<double> Slacks => Lanes.Doubles(_slacks);

    public Span<double> Multipliers => Lanes.Doubles(_multipliers);

    public void Resize(int rows) => _blocks = rows / Lanes.Width;

    /// <summary>Takes a row's residual from its excess.</summary>
    public void Measure(int row, double excess) =>
        Lanes.Doubles(_residuals)[row] = excess - Softness[row] * Multipliers[row] + Slacks[row];

    /// <summary>Sets D, and t = 0. Gives μ, which is the mean of sλ, the largest |r|, and Σ λ (r − s).</summary>
    /// <param name="usualMultiplier">An equality weighs as an active row with at least this λ.</param>
    public (double Gap, double Residual, double WeightedExcess) Weigh(double usualMultiplier)
    {
        Quad gap = Quad.Zero, worst = Quad.Zero, sum = Quad.Zero, least = Vector256.Create(LeastSlack);
        Quad usual = Vector256.Create(usualMultiplier), share = Vector256.Create(ResidualShare);
        for (int b = 0; b < _blocks; b++)
        {
            Quad s = _slacks[b], l = _multipliers[b], r = _residuals[b];
            Quad damped = Lanes.MultiplyAdd(share, Vector256.Abs(r), s + least);
            _weights[b] = (Vector256.Abs(l) + (usual & IsEquality(s))) / Lanes.MultiplyAdd(_softness[b], l, damped);
            _aims[b] = Quad.Zero;
            gap = Lanes.MultiplyAdd(s, l, gap);
            sum = Lanes.MultiplyAdd(r - s, l, sum);
            worst = Vector256.MaxNative(worst, Vector256.Abs(r));
        }

        return (Mean(gap), Largest(worst), Vector256.Sum(sum));
    }

    /// <summary>λ + Δλ if the plan stayed as it is.</summary>
    public void Pull(Span<Quad> result)
    {
        for (int b = 0; b < result.Length; b++)
        {
            result[b] = Lanes.MultiplyAdd(_weights[b], _residuals[b] - _slacks[b] + _aims[b], _multipliers[b]);
        }
    }

    /// <summary>λ of the hard rows, and zero for the soft ones.</summary>
    public void HardMultipliers(Span<Quad> result)
    {
        for (int b = 0; b < result.Length; b++)
        {
            result[b] = _multipliers[b] & Vector256.Equals(_softness[b], Quad.Zero);
        }
    }

    /// <summary>Sets Δs and Δλ from AΔz. Gives the share of them at which the first s or λ reaches zero.</summary>
    public double Follow(ReadOnlySpan<Quad> changes)
    {
        Quad fastest = Quad.Zero;
        for (int b = 0; b < changes.Length; b++)
        {
            Quad s = _slacks[b], aim = _aims[b];
            Quad step = _weights[b] * (changes[b] + (_residuals[b] - s + aim));
            Quad rate = Vector256.AndNot(step / _multipliers[b], IsEquality(s));
            Quad slackStep = aim - Lanes.MultiplyAdd(s, rate, s);
            (_multiplierSteps[b], _slackSteps[b]) = (step, slackStep);
            fastest = Vector256.MinNative(fastest, Vector256.AndNot(slackStep / s, IsEquality(s)));
            fastest = Vector256.MinNative(fastest, rate);
        }

        return 1 / Math.Abs(Largest(-fastest));
    }

    /// <summary>μ after a share of the step.</summary>
    public double GapAfter(double share)
    {
        Quad gap = Quad.Zero, a = Vector256.Create(share);
        for (int b = 0; b < _blocks; b++)
        {
            Quad s = Lanes.MultiplyAdd(a, _slackSteps[b], _slacks[b]);
            gap = Lanes.MultiplyAdd(s, Lanes.MultiplyAdd(a, _multiplierSteps[b], _multipliers[b]), gap);
        }

        return Mean(gap);
    }

    /// <summary>Sets t to a gap, less the product ΔsΔλ that the last step left out.</summary>
    public void AimAt(double gap)
    {
        Quad t = Vector256.Create(gap), loss = Vector256.Create(-GreatestLoss);
        for (int b = 0; b < _blocks; b++)
        {
            Quad l = _multipliers[b], slackStep = Vector256.MaxNative(_slackSteps[b], loss * _slacks[b]);
            Quad aim = (t - slackStep * Vector256.MaxNative(_multiplierSteps[b], loss * l)) / l;
            _aims[b] = Vector256.AndNot(aim, IsEquality(_slacks[b]));
        }
    }

    /// <summary>Takes a share of the step, but leaves each s and λ at least a part of what it was.</summary>
    public void Advance(double share, double kept, ReadOnlySpan<Quad> changes)
    {
        Quad a = Vector256.Create(share), loss = Vector256.Create(kept - 1);
        for (int b = 0; b < changes.Length; b++)
        {
            Quad l = _multipliers[b], s = _slacks[b];
            Quad step = a * _multiplierSteps[b];
            step = Vector256.ConditionalSelect(IsEquality(s), step, Vector256.MaxNative(step, loss * l));
            Quad slackStep = Vector256.MaxNative(a * _slackSteps[b], loss * s);
            _residuals[b] += a * changes[b] + slackStep - _softness[b] * step;
            (_multipliers[b], _slacks[b]) = (l + step, s + slackStep);
        }
    }

    private static Quad IsEquality(Quad slacks) => Vector256.Equals(slacks, Quad.Zero);

    private static double Largest(Quad values) =>
        Math.Max(Math.Max(values[0], values[1]), Math.Max(values[2], values[3]));

    private double Mean(Quad sums) => Vector256.Sum(sums) / Math.Max(1, _blocks * Lanes.Width);
}
