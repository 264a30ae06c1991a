using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;

namespace Nrho.Ground.Products.Planning.Burns;

/// <summary>A plan for flight dynamics: few burns, and the nonlinear path that they alone give.</summary>
internal sealed class FlownPlan
{
    public FlownPlan(FlightSection flight, SimulationSection simulation, FoundPlan found)
    {
        (Flight, Simulation, Schedule) = (flight, simulation, new(flight));
        Motion = new(simulation, Schedule);
        bool hasMargins = found.Planner.Uncertainty.HasMargins;
        Plan = Retargeting.Of(PlanOutlook.Along(flight, Pruning.Of(found), hasMargins), Motion);
        Burns = [.. Burn.AllOf(flight, Plan)];
    }

    public FlightSection Flight { get; }

    public SimulationSection Simulation { get; }

    public Schedule Schedule { get; }

    public RelativeMotion Motion { get; }

    public FlightPlan Plan { get; }

    public IReadOnlyList<Burn> Burns { get; }

    /// <summary>After the last impulse.</summary>
    public LvlhState End => Plan.Nodes[^1].AfterImpulse;

    /// <summary>Of one leg, or of all.</summary>
    public double DeltaVMps(int? leg = null) => BurnsOf(leg).Sum(burn => burn.DeltaVMps);

    /// <summary>Of one leg, or of all. Null unless the mass and each specific impulse are stated.</summary>
    public double? PropellantKg(int? leg = null) =>
        Flight is { MassKg: null } or { Impulsive.IspS: null } or { Electric.IspS: null }
            ? null
            : BurnsOf(leg).Sum(burn => burn.PropellantKg);

    public IEnumerable<Burn> BurnsOf(int? leg) => Burns.Where(burn => leg is null || burn.Leg == leg);

    /// <summary>The state after a node's impulse, and at each tenth of its step.</summary>
    public LvlhState[] Tenths(int step) => Motion.Tenths(step, Plan.Nodes[step]);

    /// <summary>About the Moon's centre, in inertial axes.</summary>
    public InertialState Absolute(double timeS, in LvlhState state) =>
        Simulation.Target.At(timeS).State + Simulation.FrameAt(timeS).ToInertial(state);
}
