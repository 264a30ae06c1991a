using Nrho.Contracts.Model;
using Nrho.Numerics;

namespace Nrho.Ground.Products.Planning.Burns;

/// <summary>An impulse, or one step of electric thrust. Vectors are in the flight's frame.</summary>
/// <param name="Node">Where it starts.</param>
/// <param name="Leg">The index of the leg that owns that node.</param>
/// <param name="TimeS">From the flight's start.</param>
/// <param name="DurationS">Zero for an impulse.</param>
/// <param name="VectorMps">The impulse, or the integral of the thrust.</param>
/// <param name="DeltaVMps">Its length, or the integral of the thrust's length.</param>
/// <param name="PropellantKg">Null unless the mass and the specific impulse are stated.</param>
/// <param name="Thrust">Off for an impulse.</param>
internal sealed record Burn(
    int Node,
    int Leg,
    double TimeS,
    double DurationS,
    Vec3 VectorMps,
    double DeltaVMps,
    double? PropellantKg,
    ThrustRamp Thrust)
{
    private const double StandardGravityMps2 = 9.80665;

    public string Type => Thrust.IsOn ? "electric" : "impulsive";

    /// <summary>In order of time, with a node's impulse before its thrust.</summary>
    public static IEnumerable<Burn> AllOf(FlightSection flight, FlightPlan plan)
    {
        Schedule schedule = new(flight);
        foreach ((int k, PlannedNode node) in plan.Nodes.Index())
        {
            (int leg, double timeS, double stepS) = (schedule.LegOf(k), schedule.TimeS(k), schedule.StepDurationS(k));
            if (node.ImpulseMps != Vec3.Zero)
            {
                double? kg = Propellant(node.ImpulseMps, node.ImpulseMps, flight.Impulsive!.IspS);
                yield return new(k, leg, timeS, 0, node.ImpulseMps, node.ImpulseMps.Length, kg, default);
            }

            if (ThrustRamp.Of(node) is { IsOn: true } ramp)
            {
                double mps = (node with { ImpulseMps = default }).DeltaVMps(stepS);
                double? kg = Propellant(stepS * ramp.StartMps2, stepS * ramp.EndMps2, flight.Electric!.IspS);
                yield return new(k, leg, timeS, stepS, stepS * ramp.AccelerationMps2(0.5), mps, kg, ramp);
            }
        }

        // Jets lie along the axes, so each component burns propellant of its own.
        double? Propellant(Vec3 startMps, Vec3 endMps, double? ispS) => flight.MassKg / (ispS * StandardGravityMps2)
            * Enumerable.Range(0, 3).Sum(axis => MeanSize(startMps[axis], endMps[axis]));
    }

    // The mean of |x| where x runs evenly from a to b.
    private static double MeanSize(double a, double b) =>
        a * b >= 0 ? Math.Abs(a + b) / 2 : (a * a + b * b) / (2 * Math.Abs(a - b));
}
