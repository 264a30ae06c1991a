using Nrho.Contracts.Model;

namespace Nrho.Ground.Products.Planning;

/// <summary>A plan with margins, and what came of trying it. Only a feasible one is tried.</summary>
internal sealed class TriedPlan
{
    public TriedPlan(FlightSection flight, FoundPlan found)
    {
        Found = found;
        if (found.IsFeasible)
        {
            Rehearser = new(flight with { Plan = flight.HasLegs ? found.Plan : null });
            (Swing, Rehearsal) = (Swing.Of(found), Rehearser.Fly());
        }
    }

    public FoundPlan Found { get; }

    /// <summary>Null if the search has settled.</summary>
    public Swing? Swing { get; }

    /// <summary>The flight without errors.</summary>
    public Rehearsal? Rehearsal { get; }

    /// <summary>A chaser that has loaded the plan.</summary>
    public Rehearser? Rehearser { get; }
}
