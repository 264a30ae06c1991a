using Nrho.Contracts.Motion;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Guarded;

/// <summary>
/// Guarded's cost, in m/s: the Δv, a price on the miss, and a steep one on the final speed. A burn u with additive
/// noise has the mean length √(|u|² + s²), nearly. A parabola of the weight 1/√(|ū|² + s²) lies above that and touches
/// it at the last plan's ū, so each program solved with these weights lowers the true cost.
/// </summary>
internal sealed class FuelCost(GuardedStages stages, ErrorModel errors, PlanUncertainty uncertainty)
{
    // The mean length of a normal vector over its σ on each axis is 1.6.
    private const double MeanLengthPerRootSumSquare = 0.92;

    // Without noise, s is this share of the plan's Δv. A sharper corner would slow the reweighting down.
    private const double LeastSmoothingShare = 1e-3;
    private const double LeastSmoothingMps = 1e-6;

    // A metre of miss is worth this many times the impulse that would cover it in a step. Moving over by a metre takes
    // two of them in the last step, and one a step earlier. So a miss is mended unless it is left to the last moment.
    private const double MissPrice = 1.5;

    // The price doubles at a miss of this many σ of the arrival, so that no lasting miss is ever a bargain.
    private const double SteepMissSigmas = 10;
    private const double SteepestMiss = 10;

    // The final speed costs this many times the burn that would take it out.
    private const double StopPrice = 100;

    // An impulse that is too short to fire costs this many times its length, if the electric thrust can do its job.
    private const double UnfiredPrice = 100;

    private readonly double _leftToThrustMps =
        Math.Min(stages.Actuators.MinImpulseMps, stages.Actuators[Actuators.Electric].Max.MaxAbs);

    private readonly Actuators _actuators = stages.Actuators;
    private readonly int _size = stages.Actuators.Shape.Size;

    /// <summary>Weights for the first plan of all: every burn alike, as in the paper.</summary>
    public void SetEven()
    {
        for (int stage = 0; stage <= stages.Steps; stage++)
        {
            stages.Weights(stage)[.._actuators.Shape.Inputs].Fill(1);
        }

        stages.Weights(stages.Steps).Slice(_actuators.Shape.Inputs, 3).Fill(StopPrice / (stages.StepS * stages.StepS));
        stages.Weights(stages.Steps)[^3..].Fill(StopPrice);
    }

    /// <summary>The Δv of a plan from a node on, without noise.</summary>
    public double DeltaVMps(int node, ReadOnlySpan<double> plan) => DistanceMps(node, plan, default);

    /// <summary>The Δv of the difference between two plans. An empty one stands for no burns.</summary>
    public double DistanceMps(int node, ReadOnlySpan<double> plan, ReadOnlySpan<double> other)
    {
        double sum = 0;
        for (int burn = 0; burn < _actuators.Burns; burn++)
        {
            double share = 1.0 / _actuators[_actuators.TypeOf(burn)].Count;
            for (int at = node * _size + Actuators.At(burn); at < (stages.Steps + 1) * _size; at += _size)
            {
                sum += share * (Vec3.From(plan[at..]) - (other.IsEmpty ? Vec3.Zero : Vec3.From(other[at..]))).Length;
            }
        }

        return sum;
    }

    public void Reweight(int node, ReadOnlySpan<double> plan)
    {
        double floor = LeastSmoothingShare * DeltaVMps(node, plan) + LeastSmoothingMps, sharpest = double.MaxValue;
        for (int burn = 0; burn < _actuators.Burns; burn++)
        {
            ref readonly ThrusterType thrusters = ref _actuators[_actuators.TypeOf(burn)];
            double noise = Math.Sqrt(errors.Levels[NoiseSource.Thrust]) * thrusters.Sigma.Length;
            double smoothing = Math.Max(MeanLengthPerRootSumSquare * noise, floor);
            sharpest = Math.Min(sharpest, smoothing);
            for (int stage = node; stage <= stages.Steps; stage++)
            {
                double square = Vec3.From(plan[(stage * _size + Actuators.At(burn))..]).LengthSquared;
                double weight = 1 / (thrusters.Count * Math.Sqrt(square + smoothing * smoothing));
                weight *= burn == 0 && square < _leftToThrustMps * _leftToThrustMps ? UnfiredPrice : 1;
                Vec3.All(weight).CopyTo(stages.Weights(stage)[(3 * burn)..]);
            }
        }

        WeighArrival(plan, sharpest);
    }

    private void WeighArrival(ReadOnlySpan<double> plan, double sharpest)
    {
        double scaleM = Math.Max(uncertainty.SigmaM(stages.Steps - 1)[^1], sharpest * stages.StepS / 10);
        LvlhState end = LvlhState.From(plan[((stages.Steps + 1) * _size)..]);
        double missM = Math.Sqrt(end.PositionM.LengthSquared + scaleM * scaleM);
        double perMetre = MissPrice / stages.StepS * Math.Min(1 + missM / (SteepMissSigmas * scaleM), SteepestMiss);
        Span<double> arrival = stages.Weights(stages.Steps)[^StageShape.State..];
        arrival[..3].Fill(perMetre / missM);
        arrival[3..].Fill(StopPrice / Math.Sqrt(end.VelocityMps.LengthSquared + sharpest * sharpest));
    }
}
