using Nrho.Guidance.Motion;
using Nrho.Guidance.Rules;
using Nrho.Guidance.Solver;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;

namespace Nrho.Guidance.Planning;

/// <summary>
/// The bound on each burn of a plan, held by its <see cref="ThrusterRows"/> in the axes in which burns are commanded.
/// The coming step may use all the thrust, while later ones leave a reserve for feedback.
/// </summary>
internal sealed class BurnLimits
{
    // The pointing error of the last burn cannot be mended, so that burn is planned small enough to leave about this.
    private const double ArrivalErrorMps = 2e-3;

    // The reserve takes out so many σ of a full burn's error, and has a share of the bound besides for what the model
    // misses. With very noisy thrusters it stops at the greatest share, or nothing would be left to plan with.
    private const double ReserveSigmas = 3;
    private const double LeastReserveShare = 0.05;
    private const double GreatestReserveShare = 0.4;

    private readonly FlightStages _stages;
    private readonly ErrorModel _errors;
    private readonly Actuators _layout;
    private readonly bool _hasMargins;
    private readonly int _gentleStage;
    private readonly ThrusterRows[] _rows;
    private readonly Vec3[] _reserve;
    private readonly Vec3[] _bias = new Vec3[Actuators.Types];
    private readonly Mat3[] _toCommand = new Mat3[Actuators.Types];
    private double _gentleMps;
    private int _node;

    public BurnLimits(FlightStages stages, ErrorModel errors, Goal goal, bool hasMargins)
    {
        (_stages, _errors, _layout, _hasMargins) = (stages, errors, stages.ActuatorsAt(0), hasMargins);
        _gentleStage = goal != Goal.RestAtPort || !hasMargins ? -1 : stages.Steps - (_layout.HasImpulse ? 0 : 1);
        _rows = [.. Enumerable.Range(0, _layout.Burns).Select(_layout.RowsOf)];
        _reserve = new Vec3[(stages.Steps + 1) * Actuators.Types];
        double tilt = Math.Sqrt(errors.PointingVariance);
        for (int i = 0; i < _reserve.Length && hasMargins; i++)
        {
            (int stage, int type) = Math.DivRem(i, Actuators.Types);
            (_, _, Vec3 max, _, Vec3 sigma, _) = stages.ActuatorsAt(stage)[type];
            double scale = type == Actuators.Impulsive
                ? errors.Flight.Impulsive?.ScaleSigma ?? 0
                : errors.Flight.Electric?.ScaleSigma ?? 0;
            Vec3 error = sigma + Vec3.All(tilt * max.MaxAbs) + scale * max;
            _reserve[i] = (LeastReserveShare * max + ReserveSigmas * error).Clip(GreatestReserveShare * max);
        }
    }

    public int Burns => _rows.Length;

    public int RowsPerStage => ThrusterRows.Count * Burns;

    /// <summary>The greatest reserve, over the thrust that a plan may count on.</summary>
    public double ReserveRatio
    {
        get
        {
            double ratio = 0;
            for (int i = 0; i < 3 * Actuators.Types; i++)
            {
                (int type, int axis) = Math.DivRem(i, 3);
                double reserve = _reserve[_node * Actuators.Types + type][axis];
                ratio = double.MaxNumber(ratio, reserve / (_stages.ActuatorsAt(_node)[type].Max[axis] - reserve));
            }

            return ratio;
        }
    }

    public void Update(int node, ChaserEstimate estimate)
    {
        _node = node;
        _gentleMps = ArrivalErrorMps / Math.Sqrt(2 * _errors.PointingVariance);
        for (int type = 0; type < Actuators.Types; type++)
        {
            double gain = estimate.ThrustGain(type);
            _toCommand[type] = 1 / (gain * (_hasMargins ? _errors.MeanGain : 1)) * estimate.Misalignment.Transposed();
            _bias[type] = estimate.Bias(type) / gain;
        }
    }

    /// <summary>How much one thruster type's reserve can change direction · ρ̇ in a step.</summary>
    public double ReserveMps(int stage, int type, Vec3 direction) => _reserve[stage * Actuators.Types + type]
        .Dot(new(Math.Abs(direction.X), Math.Abs(direction.Y), Math.Abs(direction.Z)));

    /// <summary>The command that gives a wanted burn on average, before it is clipped.</summary>
    public Vec3 CommandFor(int stage, int burn, Vec3 wanted)
    {
        int type = _layout.TypeOf(burn);
        return _toCommand[type] * wanted - _stages.ActuatorsAt(stage)[type].BiasShare * _bias[type];
    }

    public Vec3 Max(int stage, int burn)
    {
        int type = _layout.TypeOf(burn);
        ref readonly ThrusterType thrusters = ref _stages.ActuatorsAt(stage)[type];
        if (stage == _node)
        {
            return thrusters.Max;
        }

        Vec3 max = thrusters.Max - _reserve[stage * Actuators.Types + type];
        return stage == _gentleStage ? max.Clip(Vec3.All(_gentleMps) + thrusters.BiasMax) : max;
    }

    public double Excess(int stage, int slot, ReadOnlySpan<double> z)
    {
        (int burn, int row) = Math.DivRem(slot, ThrusterRows.Count);
        return ThrusterRows.Excess(row, CommandFor(stage, burn, _rows[burn].Of(z)), Max(stage, burn));
    }

    /// <summary>Writes a row's coefficients on z into zeros.</summary>
    public void Describe(int slot, Span<double> coefficients)
    {
        (int burn, int row) = Math.DivRem(slot, ThrusterRows.Count);
        _rows[burn].Describe(row, _toCommand[_layout.TypeOf(burn)], coefficients);
    }

    /// <summary>Offers one burn's violated rows. The stage's are numbered from <paramref name="first"/>.</summary>
    public void Offer(ViolationList violations, int group, int first, int stage, int burn, ReadOnlySpan<double> z)
    {
        Vec3 commanded = CommandFor(stage, burn, _rows[burn].Of(z)), max = Max(stage, burn);
        first += ThrusterRows.Count * burn;
        ThrusterRows.Offer(violations, group, first, 0, commanded.X, max.X);
        ThrusterRows.Offer(violations, group, first, 1, commanded.Y, max.Y);
        ThrusterRows.Offer(violations, group, first, 2, commanded.Z, max.Z);
    }
}
