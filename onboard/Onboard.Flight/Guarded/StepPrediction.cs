using Nrho.Contracts.Motion;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Guarded;

/// <summary>
/// The estimate at the next node under one behaviour of the thrusters, and how well a measurement fits it.
/// </summary>
internal sealed class StepPrediction(GuardedStages stages, ErrorModel errors)
{
    private const int State = StageShape.State;

    // What each noise source adds to the innovation's covariance S, in the order of NoiseSource.
    private readonly Covariance[] _parts = [new(State), new(State), new(State)];
    private readonly BurnForecast _forecast = new(stages.Actuators, errors);
    private readonly Covariance _inverse = new(State);
    private readonly double[] _transition = new double[ChaserEstimate.Size * Lanes.RoundUp(ChaserEstimate.Size)];
    private readonly double[] _innovation = new double[Lanes.RoundUp(State)];
    private readonly double[] _weighted = new double[Lanes.RoundUp(State)];

    public ChaserEstimate Estimate { get; } = new();

    /// <summary>νᵀS⁻¹ν for the innovation ν: χ² of six degrees of freedom, if all is as predicted.</summary>
    public double Misfit { get; private set; }

    /// <summary>Minus twice the log of the measurement's likelihood, but for a constant.</summary>
    public double Surprise { get; private set; }

    private Covariance NavigationNoise => _parts[(int)NoiseSource.Navigation];

    public void Predict(ChaserEstimate from, int step, ReadOnlySpan<Vec3> commanded, ThrusterBehaviour behaviour)
    {
        _forecast.Update(from, commanded, behaviour);
        ReadOnlySpan<double> dynamics = stages.Dynamics(step);
        (int size, int stride) = (_forecast.ThrustNoise.Size, _forecast.ThrustNoise.Stride);
        Span<double> next = stackalloc double[State];
        for (int i = 0; i < ChaserEstimate.Size; i++)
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
        Estimate.State = LvlhState.From(next);
        Estimate.Errors.Clear();
        Estimate.Errors.AddTransformed(_transition, from.Errors);
        AddNoise(NoiseSource.Thrust, dynamics, _forecast.ThrustNoise);
        AddNoise(NoiseSource.Pointing, dynamics, _forecast.PointingNoise);
        double rangeM = Math.Max(from.State.PositionM.Length, Estimate.State.PositionM.Length);
        errors.AddModelError(step, rangeM, Estimate.Errors);
    }

    public void Compare(in LvlhState measured)
    {
        (measured - Estimate.State).CopyTo(_innovation);
        double rangeM = Estimate.State.PositionM.Length;
        for (int i = 0; i < State; i++)
        {
            NavigationNoise[i, i] = errors.NavigationVariance(i, rangeM);
        }

        _inverse.SetLeading(Estimate.Errors);
        _inverse.Add(NavigationNoise);
        double logDeterminant = _inverse.Invert();
        _inverse.Multiply(_innovation, _weighted);
        Misfit = Lanes.Dot(_innovation, _weighted);
        Surprise = Misfit + logDeterminant;
    }

    /// <summary>Corrects the estimate by the measurement that it was compared with.</summary>
    public void Correct() => Estimate.Correct(_innovation.AsSpan(0, State), NavigationNoise);

    /// <summary>
    /// Shows the noise levels the innovation, scaled down to a misfit that one wild value cannot ruin them with.
    /// </summary>
    public void InformLevels(double greatestMisfit)
    {
        Span<double> observed = stackalloc double[NoiseLevels.Sources];
        Span<double> expected = stackalloc double[NoiseLevels.Sources];
        Span<double> product = stackalloc double[_weighted.Length];
        for (int source = 0; source < NoiseLevels.Sources; source++)
        {
            _parts[source].Multiply(_weighted, product);
            observed[source] = Lanes.Dot(_weighted, product) * greatestMisfit / Math.Max(Misfit, greatestMisfit);
            expected[source] = _parts[source].TraceWith(_inverse);
        }

        errors.Levels.TakeIn(observed, expected);
    }

    private void AddNoise(NoiseSource source, ReadOnlySpan<double> dynamics, Covariance ofStage)
    {
        Covariance part = _parts[(int)source];
        part.Clear();
        part.AddTransformed(dynamics, ofStage);
        Estimate.Errors.Add(part);
    }
}
