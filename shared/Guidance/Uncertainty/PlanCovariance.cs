using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Guidance.Uncertainty;

/// <summary>
/// The filter's covariance, carried along a plan with the measurements to come. It keeps [x; a] alone, with x as the
/// sensor sees it. What is not yet known of the thrusters counts as noise in every step, though the filter will have
/// lessened it, and what is not known of the sensor is added to each stage anew.
/// </summary>
internal sealed class PlanCovariance(FlightStages stages, ErrorModel errors)
{
    private const int State = StageShape.State;

    // The share of the news that is left unanswered from one step to the next. Older news has had cheaper chances.
    private const double NewsMemory = 0.85;

    private readonly Covariance _carried = new(stages.Carried);
    private readonly Covariance _news = new(stages.Carried);
    private readonly Covariance _latestNews = new(stages.Carried);
    private readonly Covariance _olderNews = new(stages.Carried);
    private readonly Mat3[] _additive = new Mat3[Actuators.Types];
    private Actuators? _additiveOf;
    private ChaserEstimate? _estimate;
    private double _bearingVariance;

    /// <summary>The variance of a burn's direction about each axis.</summary>
    public double TiltVariance { get; private set; }

    /// <summary>The position's covariance at the last node that was reached, as far as the sensor can see it.</summary>
    public Mat3 SeenPosition => _carried.Block(0, 0);

    /// <summary>The whole of [x; a] there.</summary>
    public Covariance Carried => _carried;

    public Mat3 Velocity => _carried.Block(3, 3);

    private ChaserEstimate Estimate => _estimate!;

    public double StretchVariance(int type) => Estimate.Variance(ChaserEstimate.ThrustScaleAt(type));

    public void Begin(ChaserEstimate estimate)
    {
        (_estimate, _additiveOf) = (estimate, null);
        TiltVariance = errors.PointingVariance + estimate.Errors.MeanVariance(ChaserEstimate.MisalignmentAt);
        _bearingVariance = errors.HasSensorBias ? estimate.Errors.MeanVariance(ChaserEstimate.BearingAt) : 0;
        _news.Clear();
    }

    /// <summary>The covariance of the stage at the node that was last measured, without the sensor's bias.</summary>
    public void SetStage(int node, ReadOnlySpan<double> z, Covariance stage)
    {
        Widen(_carried, stage);
        Actuators actuators = stages.ActuatorsAt(node);
        Span<Vec3> burns = stackalloc Vec3[actuators.Burns];
        for (int burn = 0; burn < burns.Length; burn++)
        {
            burns[burn] = Vec3.From(z[Actuators.At(burn)..]);
        }

        ErrorModel.AddPointing(burns, TiltVariance, TiltVariance, stage);
        for (int type = 0; type < Actuators.Types; type++)
        {
            ref readonly ThrusterType thrusters = ref actuators[type];
            if (actuators != _additiveOf)
            {
                int at = ChaserEstimate.BiasAt(type);
                _additive[type] = errors.Additive(thrusters, Estimate.Misalignment)
                    + thrusters.BiasShare * thrusters.BiasShare * Estimate.Errors.Block(at, at);
            }

            ErrorModel.AddToBurns(thrusters, _additive[type], stage);
            if (errors.HasThrustScale)
            {
                Span<Vec3> own = burns[thrusters.First..thrusters.End];
                ErrorModel.AddTurnAndStretch(own, Actuators.At(thrusters.First), 0, StretchVariance(type), stage);
            }
        }

        _additiveOf = actuators;
    }

    public void AddSensorBias(in LvlhState state, Covariance stage)
    {
        if (errors.HasSensorBias)
        {
            double scaleVariance = Estimate.Variance(ChaserEstimate.SensorScaleAt);
            ErrorModel.AddTurnAndStretch(
                [state.PositionM, state.VelocityMps], 0, _bearingVariance, scaleVariance, stage);
        }
    }

    /// <summary>What the sensor's bias adds to the variance of normal · ρ.</summary>
    public double SensorVariance(Vec3 normal, Vec3 positionM) => !errors.HasSensorBias ? 0
        : Estimate.Variance(ChaserEstimate.SensorScaleAt) * normal.Dot(positionM) * normal.Dot(positionM)
            + _bearingVariance * normal.Cross(positionM).LengthSquared;

    /// <summary>Goes from a stage to its step's end, before the measurement there.</summary>
    public void Advance(int step, Covariance stage, double rangeM)
    {
        _carried.Clear();
        _carried.AddTransformed(stages.WideDynamics(step)[..(State * stages.WideStride)], stage, stages.IsDisturbed);
        errors.AddModelError(step, rangeM, _carried);
    }

    /// <summary>Takes in the measurement at a step's end.</summary>
    /// <param name="step">The one that was last advanced.</param>
    /// <param name="rangeM">At its end.</param>
    /// <param name="withNews">Whether to keep <see cref="NewsVariance"/> up, which a later step cannot resume.</param>
    public void Measure(int step, double rangeM, bool withNews)
    {
        if (withNews)
        {
            _latestNews.SetScaled(1, _carried);
        }

        for (int entry = 0; entry < State; entry++)
        {
            _carried.Observe(entry, errors.NavigationVariance(entry, rangeM), out _);
        }

        if (withNews)
        {
            _latestNews.Add(-1, _carried);
            _olderNews.SetScaled(NewsMemory * NewsMemory, _news);
            _news.SetScaled(1, _latestNews);
            _news.AddTransformed(stages.CoastDynamics(step), _olderNews, stages.IsDisturbed);
        }
    }

    /// <summary>
    /// The variances by which a row's mean will have moved: for the measurement at its own node, and for the latest
    /// few, were they not answered.
    /// </summary>
    /// <param name="columns">The row's coefficients on the wide stage, from its first on.</param>
    /// <param name="stride">From one to the next.</param>
    public (double Latest, double Recent) NewsVariance(ReadOnlySpan<double> columns, int stride)
    {
        Span<double> row = stackalloc double[_news.Stride];
        for (int i = 0; i < _news.Size; i++)
        {
            row[i] = columns[stages.WideIndex(i) * stride];
        }

        return (Math.Max(0, _latestNews.Variance(row)), Math.Max(0, _news.Variance(row)));
    }

    private void Widen(Covariance carried, Covariance wide)
    {
        wide.Clear();
        for (int i = 0; i < carried.Size; i++)
        {
            Span<double> from = carried.Row(i), to = wide.Row(stages.WideIndex(i));
            Vec3.From(from).CopyTo(to);
            Vec3.From(from[3..]).CopyTo(to[3..]);
            if (stages.IsDisturbed)
            {
                Vec3.From(from[State..]).CopyTo(to[stages.Shape.Size..]);
            }
        }
    }
}
