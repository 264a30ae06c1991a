using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Guidance.Uncertainty;

/// <summary>
/// The estimate at the next node under one behaviour of the thrusters, and how well a measurement fits it.
/// </summary>
internal sealed class StepPrediction
{
    /// <summary>Noise of three times the stated σ seldom gives more.</summary>
    public const double ImpossibleMisfit = 100;

    private const int State = StageShape.State;

    // What each noise source adds to the innovation's covariance S, in the order of NoiseSource.
    private readonly Covariance[] _parts = [new(State), new(State), new(State)];
    private readonly BurnForecast _forecast;
    private readonly Covariance _inverse = new(State);
    private readonly double[] _transition;
    private readonly double[] _innovation = new double[Lanes.RoundUp(State)];
    private readonly double[] _weighted = new double[Lanes.RoundUp(State)];
    private readonly FlightStages _stages;
    private readonly ErrorModel _errors;

    public StepPrediction(FlightStages stages, ErrorModel errors)
    {
        (_stages, _errors, Estimate) = (stages, errors, new(stages, errors));
        _forecast = new(stages, errors, Estimate.Errors.Size);
        _transition = new double[Estimate.Errors.Size * Estimate.Errors.Stride];
    }

    public ChaserEstimate Estimate { get; }

    /// <summary>νᵀS⁻¹ν for the innovation ν: χ² of six degrees of freedom, if all is as predicted.</summary>
    public double Misfit { get; private set; }

    /// <summary>Minus twice the log of the measurement's likelihood, but for a constant.</summary>
    public double Surprise { get; private set; }

    /// <summary>The mean of the wide stage that was last predicted from, with its burns as they are applied.</summary>
    public ReadOnlySpan<double> Stage => _forecast.Mean;

    private Covariance NavigationNoise => _parts[(int)NoiseSource.Navigation];

    public void Predict(ChaserEstimate from, int step, ReadOnlySpan<Vec3> commanded, ThrusterBehaviour behaviour)
    {
        _forecast.Update(step, from, commanded, behaviour);
        (int size, int stride) = (_stages.Width, _stages.WideStride);
        ReadOnlySpan<double> dynamics = _stages.WideDynamics(step)[..(State * stride)];
        Span<double> next = stackalloc double[State];
        for (int i = 0; i < from.Errors.Size; i++)
        {
            Span<double> row = _transition.AsSpan(i * from.Errors.Stride, from.Errors.Stride);
            row[i] = 1;
            if (i < State)
            {
                next[i] = Lanes.Dot(_forecast.Mean, dynamics[(i * stride)..]);
                Lanes.Combine(_forecast.Sensitivity, dynamics.Slice(i * stride, size), row);
            }
        }

        Estimate.SetMean(from);
        Estimate.Seen = LvlhState.From(next);
        if (_errors.HasSensorBias)
        {
            PassSensor();
        }

        Estimate.Errors.Clear();
        Estimate.Errors.AddTransformed(_transition, from.Errors);
        AddNoise(NoiseSource.Thrust, dynamics, _forecast.ThrustNoise);
        AddNoise(NoiseSource.Pointing, dynamics, _forecast.PointingNoise);
        double rangeM = Math.Max(from.Seen.PositionM.Length, Estimate.Seen.PositionM.Length);
        _errors.AddModelError(step, rangeM, Estimate.Errors);
    }

    public void Compare(in LvlhState measured)
    {
        (measured - Estimate.Seen).CopyTo(_innovation);
        double rangeM = Estimate.Seen.PositionM.Length;
        for (int i = 0; i < State; i++)
        {
            NavigationNoise[i, i] = _errors.NavigationVariance(i, rangeM);
        }

        _inverse.SetLeading(Estimate.Errors);
        _inverse.Add(NavigationNoise);
        double logDeterminant = _inverse.Invert();
        _inverse.Multiply(_innovation, _weighted);
        Misfit = Lanes.Dot(_innovation, _weighted);
        Surprise = Misfit + logDeterminant;
    }

    /// <summary>Corrects the estimate by the measurement that it was compared with.</summary>
    public void Correct() => Estimate.Correct(_innovation, NavigationNoise[0, 0], NavigationNoise[3, 3]);

    /// <summary>Takes in the average measurement, which is as predicted and shows the noise to be as stated.</summary>
    public void CorrectAsExpected()
    {
        Compare(Estimate.Seen);
        Span<double> expected = stackalloc double[NoiseLevels.Sources];
        FindExpected(expected);
        _errors.Levels.TakeIn(expected, expected);
        Correct();
    }

    public void CopyTo(ChaserEstimate estimate)
    {
        estimate.SetMean(Estimate);
        estimate.Errors.SetLeading(Estimate.Errors);
    }

    /// <summary>
    /// Shows the noise levels the innovation, scaled down to a misfit that one wild value cannot ruin them with.
    /// </summary>
    public void InformLevels()
    {
        Span<double> observed = stackalloc double[NoiseLevels.Sources];
        Span<double> expected = stackalloc double[NoiseLevels.Sources];
        Span<double> product = stackalloc double[_weighted.Length];
        for (int source = 0; source < NoiseLevels.Sources; source++)
        {
            _parts[source].Multiply(_weighted, product);
            observed[source] = Lanes.Dot(_weighted, product) * ImpossibleMisfit / Math.Max(Misfit, ImpossibleMisfit);
        }

        FindExpected(expected);
        _errors.Levels.TakeIn(observed, expected);
    }

    private void FindExpected(Span<double> expected)
    {
        for (int source = 0; source < NoiseLevels.Sources; source++)
        {
            expected[source] = _parts[source].TraceWith(_inverse);
        }
    }

    // From the true state at the next node, and its derivatives, to the seen ones.
    private void PassSensor()
    {
        Mat3 toSensor = Estimate.ToSensor;
        int stride = Estimate.Errors.Stride;
        for (int first = 0; first < State * stride; first += 3 * stride)
        {
            for (int at = first; at < first + stride; at++)
            {
                (_transition[at], _transition[at + stride], _transition[at + 2 * stride]) =
                    toSensor * new Vec3(_transition[at], _transition[at + stride], _transition[at + 2 * stride]);
            }
        }

        Estimate.Seen = ChaserEstimate.Turned(toSensor, Estimate.Seen);
        Estimate.AddSensorColumns(Estimate.Seen, Mat3.Identity, _transition);
    }

    private void AddNoise(NoiseSource source, ReadOnlySpan<double> dynamics, Covariance ofStage)
    {
        Covariance part = _parts[(int)source];
        part.Clear();
        part.AddTransformed(dynamics, ofStage);
        Estimate.Errors.Add(part);
    }
}
