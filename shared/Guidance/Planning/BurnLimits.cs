using Nrho.Guidance.Motion;
using Nrho.Guidance.Rules;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;

namespace Nrho.Guidance.Planning;

/// <summary>
/// The thruster bounds as rows of the program, six for each burn: +x, −x, +y, −y, +z, −z in the axes in which burns are
/// commanded. For a ramp they bound its first and last control points, and so all that lies between. The coming step
/// may use all the thrust, while later ones leave a reserve for feedback.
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
    private readonly Vec3[] _reserve;
    private readonly Vec3[] _bias = new Vec3[Actuators.Types];
    private readonly Mat3[] _toCommand = new Mat3[Actuators.Types];
    private double _gentleMps;
    private int _node;

    public BurnLimits(FlightStages stages, ErrorModel errors, Goal goal, bool hasMargins)
    {
        (_stages, _errors, _layout, _hasMargins) = (stages, errors, stages.ActuatorsAt(0), hasMargins);
        _gentleStage = goal != Goal.RestAtPort || !hasMargins ? -1 : _layout.HasImpulse ? stages.Steps : stages.Steps - 1;
        _reserve = new Vec3[(stages.Steps + 1) * Actuators.Types];
        double tilt = Math.Sqrt(errors.PointingVariance);
        for (int i = 0; i < _reserve.Length && hasMargins; i++)
        {
            (int stage, int type) = Math.DivRem(i, Actuators.Types);
            (_, _, Vec3 max, _, Vec3 sigma, _) = stages.ActuatorsAt(stage)[type];
            double scale = (type == Actuators.Impulsive ? errors.Flight.Impulsive?.ScaleSigma : errors.Flight.Electric?.ScaleSigma) ?? 0;
            Vec3 error = sigma + Vec3.All(tilt * max.MaxAbs) + scale * max;
            _reserve[i] = (LeastReserveShare * max + ReserveSigmas * error).Clip(GreatestReserveShare * max);
        }
    }

    public int RowsPerStage => 6 * _layout.Burns;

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

    /// <summary>The commanded vector that one burn's rows bound.</summary>
    public Vec3 Commanded(int stage, int burn, ReadOnlySpan<double> z)
    {
        (int other, double share) = Blend(burn);
        Vec3 own = Vec3.From(z[Actuators.At(burn)..]);
        return CommandFor(stage, burn, own + share * (Vec3.From(z[Actuators.At(other)..]) - own));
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

    public double Excess(int stage, int row, ReadOnlySpan<double> z)
    {
        (int burn, int side) = Math.DivRem(row, 6);
        return Sign(side) * Commanded(stage, burn, z)[side / 2] - Max(stage, burn)[side / 2];
    }

    /// <summary>Writes a row's coefficients on z into zeros.</summary>
    public void Describe(int row, Span<double> coefficients)
    {
        (int burn, int side) = Math.DivRem(row, 6);
        (int other, double share) = Blend(burn);
        Vec3 direction = Sign(side) * _toCommand[_layout.TypeOf(burn)][side / 2];
        (share * direction).CopyTo(coefficients[Actuators.At(other)..]);
        ((1 - share) * direction).CopyTo(coefficients[Actuators.At(burn)..]);
    }

    private static double Sign(int side) => side % 2 == 0 ? 1 : -1;

    // A ramp's outer control points lie beyond its ends, by the same share on either side.
    private (int Other, double Share) Blend(int burn)
    {
        ref readonly ThrusterType thrusters = ref _layout[_layout.TypeOf(burn)];
        return thrusters.Count == 2 ? (2 * thrusters.First + 1 - burn, _layout.EndShare(0)) : (burn, 0);
    }
}
