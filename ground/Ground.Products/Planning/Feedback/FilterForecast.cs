using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Planning;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;
using static Nrho.Ground.Products.Planning.Feedback.LinearStage;

namespace Nrho.Ground.Products.Planning.Feedback;

/// <summary>What the chaser's filter will know at one node. Both are covariances of a stage's s.</summary>
/// <param name="News">Of the change that the node's measurement makes to the estimate.</param>
/// <param name="Unknown">Of the estimate's error after it.</param>
internal sealed record FilterForecast(Matrix<double> News, Matrix<double> Unknown)
{
    /// <summary>One for each node of a planner from <see cref="PlanOutlook.Along"/>.</summary>
    public static FilterForecast[] Of(Planner planner)
    {
        (FlightStages stages, ErrorModel errors) = (planner.Stages, planner.Errors);
        var forecasts = new FilterForecast[stages.Steps + 1];
        Covariance stage = new(stages.Width);
        BurnForecast first = new(stages, errors, planner.Estimate.Errors.Size);
        first.Update(0, planner.Estimate, planner.FirstCommands(), ThrusterBehaviour.AlwaysFiring);
        first.TotalErrors(planner.Estimate, stage);
        Matrix<double> unknown = Read(stage, stages.WideIndex);
        forecasts[0] = new(PositivePart(ScatterOf(errors.Flight.Scatter) - unknown), unknown);
        if (errors.HasSensorBias)
        {
            first.IgnoreSensorBias();
            first.TotalErrors(planner.Estimate, stage);
        }

        PlanCovariance filter = new(stages, errors);
        filter.Begin(planner.Estimate);
        for (int step = 0; step < stages.Steps; step++)
        {
            var end = LvlhState.From(planner.Stage(step + 1));
            double rangeM = Math.Max(Vec3.From(planner.Stage(step)).Length, end.PositionM.Length);
            filter.Advance(step, stage, rangeM);
            Matrix<double> before = Read(filter.Carried, i => i);
            filter.Measure(step, end.PositionM.Length, withNews: false);
            filter.SetStage(step + 1, planner.Stage(step + 1), stage);
            Covariance biased = new(stages.Width);
            biased.SetLeading(stage);
            filter.AddSensorBias(end, biased);
            forecasts[step + 1] = new(before - Read(stage, stages.WideIndex), Read(biased, stages.WideIndex));
        }

        return forecasts;

        Matrix<double> Read(Covariance from, Func<int, int> place) => Matrix<double>.Build.Dense(
            State, State, (i, j) => Math.Max(i, j) < stages.Carried ? from[place(i), place(j)] : 0);
    }

    public static Matrix<double> ScatterOf(StartScatter scatter) => Matrix<double>.Build.DenseDiagonal(
        State, State, i => i >= Motion ? 0 : Math.Pow(i < 3 ? scatter.PositionSigmaM : scatter.VelocitySigmaMps, 2));

    // A chaser that is told no scatter believes its first measurement, whose error may exceed the true scatter.
    private static Matrix<double> PositivePart(Matrix<double> symmetric)
    {
        Evd<double> parts = symmetric.Evd(Symmetricity.Symmetric);
        return (parts.EigenVectors * parts.D.PointwiseMaximum(0)).TransposeAndMultiply(parts.EigenVectors);
    }
}
