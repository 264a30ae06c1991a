using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Contracts.Model;

/// <summary>
/// The ground's plan for a flight in legs, on the linear model and from the planned start. It settles on which side
/// each drift passes the station, and the controller starts from it.
/// </summary>
/// <param name="Nodes">N + 1 of them.</param>
public sealed record FlightPlan(IReadOnlyList<PlannedNode> Nodes)
{
    /// <summary>The Δv of the nodes that one leg owns.</summary>
    public double DeltaVMps(Schedule schedule, int leg) => Enumerable.Range(0, Nodes.Count)
        .Where(node => schedule.LegOf(node) == leg)
        .Sum(node => Nodes[node].DeltaVMps(schedule.StepDurationS(node)));

    /// <summary>Of the whole flight.</summary>
    internal double DeltaVMps(Schedule schedule) =>
        Enumerable.Range(0, Nodes.Count).Sum(node => Nodes[node].DeltaVMps(schedule.StepDurationS(node)));
}

/// <summary>One node of a plan, in the flight's frame.</summary>
/// <param name="State">Before the impulse.</param>
/// <param name="ImpulseMps">Zero without impulsive thrusters.</param>
/// <param name="StartThrustMps2">The electric thrust as the step that follows starts. Zero at the last node.</param>
/// <param name="EndThrustMps2">That at its end. It changes linearly between, and not at all at spline degree 0.</param>
public readonly record struct PlannedNode(LvlhState State, Vec3 ImpulseMps, Vec3 StartThrustMps2, Vec3 EndThrustMps2)
{
    public LvlhState AfterImpulse => State with { VelocityMps = State.VelocityMps + ImpulseMps };

    /// <summary>The length of the impulse, plus the integral of the thrust's length over the next step.</summary>
    public double DeltaVMps(double stepDurationS)
    {
        // The midpoint rule, which is good to 1e-4 even where the thrust passes through zero.
        const int Parts = 100;
        (Vec3 start, Vec3 change) = (StartThrustMps2, EndThrustMps2 - StartThrustMps2);
        return ImpulseMps.Length
            + stepDurationS * Enumerable.Range(0, Parts).Average(i => (start + (i + 0.5) / Parts * change).Length);
    }
}
