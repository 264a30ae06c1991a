using MathNet.Numerics.LinearAlgebra;
using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Ground.Products.Planning.Feedback;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Planning;
using Nrho.Guidance.Rules;
using Nrho.Numerics;
using static Nrho.Ground.Products.Planning.Feedback.LinearStage;

namespace Nrho.Ground.Products.Planning.Burns;

/// <summary>
/// Aims a plan's burns in the nonlinear dynamics, without adding any. What each step misses there, and the dust that
/// is dropped, are known pushes. A regulator that foresees them changes each rule's row by the least share of its
/// clearance, and the flight under it is the new plan.
/// </summary>
internal static class Retargeting
{
    // To change a burn by this share is as bad as to use up a row's clearance.
    private const double BurnShare = 0.1;
    private const double LeastSpeedMps = 1e-6;

    // The same for a single window's end, which has no rows.
    private const double EndM = 0.01, EndMps = 1e-5;

    /// <param name="planner">From <see cref="PlanOutlook.Along"/> a pruned plan.</param>
    /// <param name="motion">The nonlinear dynamics.</param>
    /// <returns>Its states are those that its burns reach, with nothing to correct them.</returns>
    public static FlightPlan Of(Planner planner, RelativeMotion motion)
    {
        FlightStages flight = planner.Stages;
        PlannedNode[] aims = [.. PlanLayout.Read(flight, planner.Plan).Nodes.Select(WithoutDust)];
        LinearStage[] stages = LinearStage.Of(planner);
        double[] entries = new double[State];
        for (int step = 0; step < flight.Steps; step++)
        {
            (motion.Tenths(step, aims[step])[^1] - aims[step + 1].State).CopyTo(entries);
            entries[One] = 1;
            stages[step].Dynamics.SetColumn(One, entries);
        }

        double[] plan = new double[planner.Plan.Length];
        PlanLayout.Write(flight, new(aims), plan);
        double near = planner.Rows.Goal == Goal.RestAtPort ? 1 / (EndM * EndM) : 0;
        double still = planner.Rows.Goal == Goal.RestAtPort ? 1 / (EndMps * EndMps) : 0;
        Matrix<double>[] laws = Regulator.Solve(
            stages, [.. stages.Select(Weigh)], [near, near, near, still, still, still]);

        LvlhState state = aims[0].State;
        for (int node = 0; node <= flight.Steps; node++)
        {
            (state - aims[node].State).CopyTo(entries);
            Correct(node, (laws[node] * Vector<double>.Build.Dense(entries)).AsArray().AsSpan(State));
            state.CopyTo(plan.AsSpan(node * flight.Shape.Size));
            state = node < flight.Steps ? motion.Tenths(node, PlanLayout.Read(flight, plan).Nodes[node])[^1] : state;
        }

        return PlanLayout.Read(flight, plan);

        PlannedNode WithoutDust(PlannedNode node, int index)
        {
            double stepS = flight.Schedule.StepDurationS(index);
            bool thrusts = stepS * Math.Max(node.StartThrustMps2.Length, node.EndThrustMps2.Length) > Pruning.DustMps;
            node = node.ImpulseMps.Length > Pruning.DustMps ? node : node with { ImpulseMps = default };
            return thrusts ? node : node with { StartThrustMps2 = default, EndThrustMps2 = default };
        }

        Span<double> BurnAt(int node, int burn) => plan.AsSpan(node * flight.Shape.Size + Actuators.At(burn), 3);

        StageWeights Weigh(LinearStage stage, int node)
        {
            Actuators actuators = flight.ActuatorsAt(node);
            double[] inputs = new double[flight.Shape.Inputs];
            for (int i = 0; i < inputs.Length; i++)
            {
                Vec3 burn = Vec3.From(BurnAt(node, i / 3));
                double roomMps = actuators[actuators.TypeOf(i / 3)].Max[i % 3] - Math.Abs(burn[i % 3]);
                inputs[i] = Math.Pow(Math.Clamp(roomMps, 0, BurnShare * burn.Length), -2);
            }

            return new([.. stage.Rows.Select(row => Math.Pow(Room(row), -2))], inputs);
        }

        void Correct(int node, ReadOnlySpan<double> change)
        {
            Span<Vec3> burns = stackalloc Vec3[change.Length / 3];
            for (int burn = 0; burn < burns.Length; burn++)
            {
                burns[burn] = Vec3.From(BurnAt(node, burn)) + Vec3.From(change[(3 * burn)..]);
            }

            flight.ActuatorsAt(node).Clip(burns);
            for (int burn = 0; burn < burns.Length; burn++)
            {
                burns[burn].CopyTo(BurnAt(node, burn));
            }
        }
    }

    private static double Room(RuleRow row) =>
        Math.Max(row.Clearance, 0) + (row.IsOnSpeed ? LeastSpeedMps : FlightRule.ToleranceM);
}
