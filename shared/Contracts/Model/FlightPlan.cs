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
    /// <summary>The Δv of the nodes that one leg owns. A step's thrust counts as the mean of its two ends.</summary>
    public double DeltaVMps(Schedule schedule, int leg) => Enumerable.Range(0, Nodes.Count)
        .Where(k => schedule.LegOf(k) == leg)
        .Sum(k => Nodes[k].ImpulseMps.Length
            + schedule.StepDurationS(k) * (Nodes[k].StartThrustMps2.Length + Nodes[k].EndThrustMps2.Length) / 2);
}

/// <summary>One node of a plan, in the flight's frame.</summary>
/// <param name="State">Before the impulse.</param>
/// <param name="ImpulseMps">Zero without impulsive thrusters.</param>
/// <param name="StartThrustMps2">The electric thrust at the start of the step that follows. Zero at the last node.</param>
/// <param name="EndThrustMps2">That at its end. It changes linearly between, and not at all at spline degree 0.</param>
public readonly record struct PlannedNode(LvlhState State, Vec3 ImpulseMps, Vec3 StartThrustMps2, Vec3 EndThrustMps2)
{
    public LvlhState AfterImpulse => State with { VelocityMps = State.VelocityMps + ImpulseMps };
}
