using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Numerics;

namespace Nrho.Guidance.Planning;

/// <summary>Between a plan as a package has it, and as the planner's stages.</summary>
internal static class PlanLayout
{
    public static FlightPlan Read(FlightStages stages, ReadOnlySpan<double> plan)
    {
        var nodes = new PlannedNode[stages.Steps + 1];
        for (int node = 0; node < nodes.Length; node++)
        {
            ReadOnlySpan<double> z = plan[(node * stages.Shape.Size)..];
            Actuators actuators = stages.ActuatorsAt(node);
            ThrusterType electric = actuators[Actuators.Electric];
            bool thrusts = electric.Count > 0 && node < stages.Steps;
            nodes[node] = new(
                LvlhState.From(z),
                stages.Schedule.HasImpulse(node) ? Vec3.From(z[Actuators.At(0)..]) : Vec3.Zero,
                thrusts ? Vec3.From(z[Actuators.At(electric.First)..]) / actuators.StepS : Vec3.Zero,
                thrusts ? Vec3.From(z[Actuators.At(electric.End - 1)..]) / actuators.StepS : Vec3.Zero);
        }

        return new(nodes);
    }

    public static void Write(FlightStages stages, FlightPlan from, Span<double> plan)
    {
        for (int node = 0; node <= stages.Steps; node++)
        {
            Span<double> z = plan[(node * stages.Shape.Size)..];
            (LvlhState state, Vec3 impulse, Vec3 start, Vec3 end) = from.Nodes[node];
            Actuators actuators = stages.ActuatorsAt(node);
            state.CopyTo(z);
            for (int burn = 0; burn < actuators.Burns; burn++)
            {
                int first = actuators[Actuators.Electric].First;
                Vec3 burnMps = burn < first ? impulse : actuators.StepS * (burn == first ? start : end);
                burnMps.CopyTo(z[Actuators.At(burn)..]);
            }

            from.Nodes[node].AfterImpulse.CopyTo(z[stages.Shape.Size..]);
        }
    }
}
