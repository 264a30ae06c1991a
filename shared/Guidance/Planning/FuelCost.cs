using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Rules;
using Nrho.Guidance.Solver.Stages;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;

namespace Nrho.Guidance.Planning;

/// <summary>
/// A plan's cost, in m/s: the Δv, and for a flight with a <see cref="Goal"/> a price on the miss and a steep one on the
/// final speed. A burn u with additive noise has the mean length √(|u|² + s²), nearly. A parabola of the weight
/// 1/√(|ū|² + s²) lies above that and touches it at the last plan's ū, so each program solved with these weights lowers
/// the true cost.
/// </summary>
internal sealed class FuelCost(FlightStages stages, FlightRows rows, ErrorModel errors, PlanUncertainty uncertainty)
    : IStagedCost
{
    // The mean length of a normal vector is 1.6 times its σ on each axis, and so 1.6/√3 of their root sum square.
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

    // The final speed costs at least this many times the burn that would take it out.
    private const double StopPrice = 100;

    // Where thrust is short, not to stop would buy a long way. The price then stays this many times above what the last
    // plan would have paid, up to so many times the miss that a speed is worth over all the time that is left.
    private const double StopOverbid = 5;
    private const double StopOverMiss = 20;

    // An impulse that is too short to fire costs this many times its length, if the electric thrust can do its job.
    private const double UnfiredPrice = 100;

    private readonly StageShape _shape = stages.Shape;
    private readonly double[] _weights = new double[(stages.Steps + 1) * stages.Shape.Outputs];

    // The row whose σ stands for that of the arrival: the last of the last step's walls, which is the corridor's base.
    private readonly int? _arrivalRow = rows[stages.Steps - 1].Faces.LastOrDefault(face => face.IsWall)?.EndRow - 1;

    /// <summary>
    /// If set, s is this share of the plan's Δv whatever the noise. A search starts with a round corner, where burns
    /// move freely, and ends with a sharp one, where few are left.
    /// </summary>
    public double? SmoothingShare { get; set; }

    /// <summary>All the weights, for a planner to save and restore: the next ones depend on them.</summary>
    public Span<double> AllWeights => _weights;

    private Span<double> Arrival => _weights.AsSpan(^StageShape.State);

    public ReadOnlySpan<double> Dynamics(int stage) => stages.Dynamics(stage);

    public ReadOnlySpan<double> Weights(int stage) => _weights.AsSpan(stage * _shape.Outputs, _shape.Outputs);

    /// <summary>Weights for the first plan of all: every burn alike, as in the paper.</summary>
    public void SetEven()
    {
        for (int stage = 0; stage <= stages.Steps; stage++)
        {
            _weights.AsSpan(stage * _shape.Outputs, _shape.Inputs).Fill(1);
        }

        double stepS = stages.Schedule.StepDurationS(stages.Steps);
        Arrival[..3].Fill(rows.Goal == Goal.None ? 0 : StopPrice / (stepS * stepS));
        Arrival[3..].Fill(rows.Goal == Goal.RestAtPort ? StopPrice : 0);
    }

    /// <summary>The Δv of a plan from a node on, without noise.</summary>
    public double DeltaVMps(int node, ReadOnlySpan<double> plan) => DistanceMps(node, plan, default);

    /// <summary>The Δv of the difference between two plans. An empty one stands for no burns.</summary>
    public double DistanceMps(int node, ReadOnlySpan<double> plan, ReadOnlySpan<double> other)
    {
        Actuators layout = stages.ActuatorsAt(0);
        double sum = 0;
        for (int burn = 0, size = _shape.Size; burn < layout.Burns; burn++)
        {
            double share = 1.0 / layout[layout.TypeOf(burn)].Count;
            for (int at = node * size + Actuators.At(burn); at < (stages.Steps + 1) * size; at += size)
            {
                sum += share * (Vec3.From(plan[at..]) - (other.IsEmpty ? Vec3.Zero : Vec3.From(other[at..]))).Length;
            }
        }

        return sum;
    }

    /// <summary>Twice the program's cost of a plan's burns.</summary>
    public double WeightedSquares(int node, ReadOnlySpan<double> plan)
    {
        double sum = 0;
        for (int stage = node; stage <= stages.Steps; stage++)
        {
            ReadOnlySpan<double> burns = plan.Slice(stage * _shape.Size + _shape.Carried, _shape.Inputs);
            for (int i = 0; i < burns.Length; i++)
            {
                sum += Weights(stage)[i] * burns[i] * burns[i];
            }
        }

        return sum;
    }

    public void Reweight(int node, ReadOnlySpan<double> plan)
    {
        double floor = (SmoothingShare ?? LeastSmoothingShare) * DeltaVMps(node, plan) + LeastSmoothingMps;
        double sharpest = 0;
        double level = SmoothingShare is null ? Math.Sqrt(errors.Levels[NoiseSource.Thrust]) : 0;
        for (int stage = node; stage <= stages.Steps; stage++)
        {
            Actuators actuators = stages.ActuatorsAt(stage);
            double leftToThrustMps = uncertainty.HasMargins
                ? Math.Min(actuators.MinImpulseMps, actuators[Actuators.Electric].Max.MaxAbs)
                : 0;
            sharpest = double.MaxValue;
            for (int burn = 0; burn < actuators.Burns; burn++)
            {
                ref readonly ThrusterType thrusters = ref actuators[actuators.TypeOf(burn)];
                double smoothing = Math.Max(MeanLengthPerRootSumSquare * level * thrusters.Sigma.Length, floor);
                double square = Vec3.From(plan[(stage * _shape.Size + Actuators.At(burn))..]).LengthSquared;
                double weight = 1 / (thrusters.Count * Math.Sqrt(square + smoothing * smoothing));
                weight *= burn == 0 && square < leftToThrustMps * leftToThrustMps ? UnfiredPrice : 1;
                Vec3.All(weight).CopyTo(_weights.AsSpan(stage * _shape.Outputs + 3 * burn));
                sharpest = Math.Min(sharpest, smoothing);
            }
        }

        if (rows.Goal != Goal.None)
        {
            WeighArrival(node, LvlhState.From(plan[((stages.Steps + 1) * _shape.Size)..]), sharpest);
        }
    }

    private void WeighArrival(int node, in LvlhState end, double sharpest)
    {
        // The miss has no sharper a corner than what the sharpest burn covers in a tenth of a step.
        double stepS = stages.Schedule.StepDurationS(stages.Steps);
        double sigmaM =
            uncertainty.HasMargins && _arrivalRow is { } row ? uncertainty.Sigmas(stages.Steps - 1)[row] : 0;
        double scaleM = Math.Max(sigmaM, sharpest * stepS / FlightStages.Samples);
        double missM = Math.Sqrt(end.PositionM.LengthSquared + scaleM * scaleM);
        double perMetre = MissPrice / stepS * Math.Min(1 + missM / (SteepMissSigmas * scaleM), SteepestMiss);
        Arrival[..3].Fill(perMetre / missM);
        if (rows.Goal == Goal.RestAtPort)
        {
            double paid = Arrival[^1] * end.VelocityMps.Length;
            double most = StopOverMiss * perMetre * (stages.Schedule.DurationS - stages.Schedule.TimeS(node));
            double price = Math.Max(StopPrice, Math.Min(StopOverbid * paid, most));
            Arrival[3..].Fill(price / Math.Sqrt(end.VelocityMps.LengthSquared + sharpest * sharpest));
        }
    }
}
