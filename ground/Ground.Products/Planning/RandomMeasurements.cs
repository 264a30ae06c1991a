using MathNet.Numerics.Distributions;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Solver.Stages;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;

namespace Nrho.Ground.Products.Planning;

/// <summary>
/// One flight's measurements, each drawn from what a filter predicts of it from those before. This filter keeps to the
/// stated noise. The chaser's own raises its levels on a large draw, and would then draw larger ones.
/// </summary>
internal sealed class RandomMeasurements
{
    private const int State = StageShape.State;

    private readonly Normal _normal;
    private readonly ErrorModel _errors;
    private readonly ChaserEstimate _estimate;
    private readonly StepPrediction _next;

    public RandomMeasurements(FlightSection flight, FlightStages stages, Random random)
    {
        (_normal, _errors) = (new(random), new(flight, stages));
        (_estimate, _next) = (new(stages, _errors), new(stages, _errors));
        Covariance scatter = new(State);
        for (int i = 0; i < State; i++)
        {
            scatter[i, i] = Math.Pow(i < 3 ? flight.Scatter.PositionSigmaM : flight.Scatter.VelocitySigmaMps, 2);
        }

        First = Draw(flight.PlannedStart, scatter);
        _estimate.Reset();
        _estimate.Begin(First);
    }

    public LvlhState First { get; }

    /// <summary>The measurement at the end of a step. Steps come in order.</summary>
    public LvlhState After(int step, ReadOnlySpan<Vec3> commanded)
    {
        _next.Predict(_estimate, step, commanded, ThrusterBehaviour.AsStated);
        LvlhState measured = Draw(_next.Estimate.Seen, _next.Estimate.Errors);
        _next.Compare(measured);
        _next.Correct();
        _next.CopyTo(_estimate);
        return measured;
    }

    // A measurement of a state, each entry drawn given those before it.
    private LvlhState Draw(LvlhState mean, Covariance errors)
    {
        Covariance unknown = new(State);
        unknown.SetLeading(errors);
        double[] offset = new double[State], learned = new double[State];
        for (int entry = 0; entry < State; entry++)
        {
            double noise = _errors.NavigationVariance(entry, mean.PositionM.Length);
            ReadOnlySpan<double> gain = unknown.Observe(entry, noise, out double variance);
            double surprise = Math.Sqrt(variance) * _normal.Sample();
            offset[entry] = learned[entry] + surprise;
            for (int i = 0; i < State; i++)
            {
                learned[i] += gain[i] * surprise / variance;
            }
        }

        return mean + LvlhState.From(offset);
    }
}
