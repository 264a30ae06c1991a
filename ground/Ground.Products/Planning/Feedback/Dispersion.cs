using MathNet.Numerics.LinearAlgebra;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Planning;
using Nrho.Numerics;
using static Nrho.Ground.Products.Planning.Feedback.LinearStage;

namespace Nrho.Ground.Products.Planning.Feedback;

/// <summary>The mean and the covariances of flights' true states at a node, before its impulse.</summary>
internal readonly record struct NodeSpread(LvlhState Mean, Mat3 PositionM2, Mat3 VelocityM2ps2)
{
    public Vec3 PositionSigmaM => Sigmas(PositionM2);

    public Vec3 VelocitySigmaMps => Sigmas(VelocityM2ps2);

    private static Vec3 Sigmas(in Mat3 covariance) =>
        new(Root(covariance.Row0.X), Root(covariance.Row1.Y), Root(covariance.Row2.Z));

    private static double Root(double variance) => Math.Sqrt(Math.Max(variance, 0));
}

/// <summary>
/// How flights scatter about a plan, by a linear covariance analysis. The chaser does not track the plan: it spends
/// fuel only where a rule is at stake. So the feedback here is the linear one of least mean Δv that keeps each rule's
/// 3σ within its clearance. The true spread is the estimate's plus the filter's error, which are uncorrelated,
/// about the <see cref="Rehearsal"/>.
/// </summary>
internal sealed class Dispersion
{
    // A rule's clearance, in σ of the spread that it is left.
    private const double ClearanceSigmas = 3;

    // The estimate's spread is allowed at least this share of the variance of the step's own error.
    private const double LeastAllowedShare = 0.25;

    // A price moves by the ratio of the σ that its row has to the one it may have, and by this factor at most.
    private const int Rounds = 30;
    private const double GreatestChange = 3;

    // What a row at its allowed spread costs at first, and at most, in shares of the plan's Δv.
    private const double FirstPrice = 1e-4, GreatestPrice = 10;

    // The square of a normal vector's mean length is 0.85 of its mean square.
    private const double MeanLengthShare = 0.85;
    private const double LeastBurnMps = 1e-6;

    private readonly Planner _planner;
    private readonly LinearStage[] _stages;
    private readonly FilterForecast[] _filter;
    private readonly StageWeights[] _weights;
    private readonly NodeSpread[] _nodes;
    private readonly double _scaleMps;

    public Dispersion(FlightSection flight, Rehearsal rehearsal)
    {
        Planner planner = PlanOutlook.Along(flight, rehearsal.Path);
        (_planner, _stages, _filter) = (planner, LinearStage.Of(planner), FilterForecast.Of(planner));
        _scaleMps = planner.Cost.DeltaVMps(0, planner.Plan) + _stages.Length * LeastBurnMps;
        _nodes = new NodeSpread[_stages.Length];
        _weights =
        [
            .. _stages.Select(stage => new StageWeights(
                [.. stage.Rows.Select(row => FirstPrice * _scaleMps / AllowedVariance(row))],
                [.. Enumerable.Repeat(1 / _scaleMps, planner.Stages.Shape.Inputs)])),
        ];
        for (int round = 0; round < Rounds; round++)
        {
            Fly(Regulator.Solve(_stages, _weights, planner.Cost.Weights(planner.Stages.Steps)[^Motion..]));
        }

        _nodes[0] = SpreadOf(FilterForecast.ScatterOf(flight.Scatter), flight.PlannedStart);
    }

    public IReadOnlyList<NodeSpread> Nodes => _nodes;

    /// <summary>The mean Δv of a flight, with its corrections and its thrusters' noise.</summary>
    public double MeanDeltaVMps { get; private set; }

    private static double AllowedVariance(RuleRow row) => Math.Max(
        Math.Pow(Math.Max(row.Clearance, 0) / ClearanceSigmas, 2) - row.Sigma * row.Sigma,
        LeastAllowedShare * row.Sigma * row.Sigma);

    private static NodeSpread SpreadOf(Matrix<double> covariance, in LvlhState mean)
    {
        return new(mean, Block(0), Block(3));

        Mat3 Block(int at) => new(Row(at, at), Row(at + 1, at), Row(at + 2, at));

        Vec3 Row(int row, int at) => new(covariance[row, at], covariance[row, at + 1], covariance[row, at + 2]);
    }

    // Carries the estimate's covariance through the flight, and sets the next round's prices by it.
    private void Fly(Matrix<double>[] laws)
    {
        Matrix<double> estimate = Matrix<double>.Build.Dense(State, State);
        MeanDeltaVMps = 0;
        foreach ((int k, LinearStage stage) in _stages.Index())
        {
            estimate += _filter[k].News;
            _nodes[k] = SpreadOf(estimate + _filter[k].Unknown, LvlhState.From(_planner.Stage(k)));
            Matrix<double> whole = (laws[k] * estimate).TransposeAndMultiply(laws[k]);
            foreach ((int i, RuleRow row) in stage.Rows.Index())
            {
                double allowed = AllowedVariance(row), variance = row.Coefficients * (whole * row.Coefficients);
                double change =
                    Math.Clamp(Math.Sqrt(Math.Max(variance, 0) / allowed), 1 / GreatestChange, GreatestChange);
                _weights[k].Rows[i] = Math.Min(change * _weights[k].Rows[i], GreatestPrice * _scaleMps / allowed);
            }

            PriceBurns(k, whole);
            estimate = (stage.Dynamics * whole).TransposeAndMultiply(stage.Dynamics);
        }
    }

    // As in the planner's own cost, a burn's weight is one over its mean length.
    private void PriceBurns(int node, Matrix<double> whole)
    {
        Actuators actuators = _planner.Stages.ActuatorsAt(node);
        for (int burn = 0; burn < actuators.Burns; burn++)
        {
            int type = actuators.TypeOf(burn), at = State + 3 * burn;
            ThrusterType thrusters = actuators[type];
            Vec3 max = type == Actuators.Electric && node == _planner.Stages.Steps ? Vec3.Zero : thrusters.Max;
            double planned = Vec3.From(_planner.Stage(node)[Actuators.At(burn)..]).LengthSquared;
            double mended = Math.Max(whole[at, at] + whole[at + 1, at + 1] + whole[at + 2, at + 2], 0);
            double noise = thrusters.Sigma.LengthSquared + thrusters.BiasMax.LengthSquared / 3;
            double meanMps = Math.Sqrt(planned + MeanLengthShare * (mended + noise));
            MeanDeltaVMps += max == Vec3.Zero ? 0 : meanMps / thrusters.Count;
            for (int axis = 0; axis < 3; axis++)
            {
                _weights[node].Inputs[3 * burn + axis] =
                    max[axis] > 0 ? 1 / (thrusters.Count * (meanMps + LeastBurnMps)) : double.PositiveInfinity;
            }
        }
    }
}
