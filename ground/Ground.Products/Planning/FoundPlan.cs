using Nrho.Contracts.Model;
using Nrho.Guidance.Planning;
using Nrho.Guidance.Rules;

namespace Nrho.Ground.Products.Planning;

/// <summary>Where a search ended.</summary>
/// <param name="Planner">It holds the plan, and the spread of each row along it.</param>
/// <param name="Quality">How much of its rules the plan keeps.</param>
internal sealed record FoundPlan(Planner Planner, PlanQuality Quality)
{
    public FlightPlan Plan { get; } = PlanLayout.Read(Planner.Stages, Planner.Plan);

    /// <summary>The lengths of the impulses, plus the integral of the thrust's length.</summary>
    public double DeltaVMps => Plan.DeltaVMps(Planner.Stages.Schedule);

    /// <summary>False for a single window that ends short of its target, or too fast.</summary>
    public bool Arrives { get; } =
        Planner.Rows.Goal != Goal.RestAtPort || Planner.Errors.Flight.Arrival.Holds(Planner.FinalState);

    public bool IsFeasible => Quality == PlanQuality.Whole && Arrives;
}
