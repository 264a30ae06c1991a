using Nrho.Contracts.Model;
using Nrho.Guidance.Planning;
using static System.FormattableString;

namespace Nrho.Ground.Products.Planning;

/// <summary>
/// A search whose passes go to and fro. Each takes its margins from the last plan's burns, and where they are very
/// dear its own burns are so different that they call for others again.
/// </summary>
/// <param name="Leg">The index of the leg whose Δv moves most.</param>
/// <param name="LeastMps">Of the whole plan, in a few more passes.</param>
/// <param name="MostMps">Likewise.</param>
internal sealed record Swing(int Leg, double LeastMps, double MostMps)
{
    // A plan that has settled moves by some hundredths of a percent in a pass.
    private const int Passes = 7;
    private const double NotableShare = 0.02, NotableMps = 1e-3;

    /// <summary>From a small letter.</summary>
    public string Warning =>
        Invariant($"the search for a plan does not settle, but swings between {LeastMps:F3} and {MostMps:F3} m/s, ")
        + "so take the Δv from a campaign. More steps, or a wider box at the leg's end, would help.";

    /// <summary>Null if the plan has settled. Its planner ends as it was.</summary>
    public static Swing? Of(FoundPlan found)
    {
        (Planner planner, Schedule schedule) = (found.Planner, found.Planner.Stages.Schedule);
        Planner.Snapshot saved = planner.Save();
        IEnumerable<int> legs = Enumerable.Range(0, schedule.Legs.Count);
        List<double[]> byLeg = [];
        for (int pass = 0; pass < Passes; pass++)
        {
            FlightPlan plan = PlanLayout.Read(planner.Stages, planner.Plan);
            byLeg.Add([.. legs.Select(leg => plan.DeltaVMps(schedule, leg))]);
            planner.Improve(0, Effort.OnePass);
        }

        planner.Restore(saved);
        (double least, double most) = (byLeg.Min(mps => mps.Sum()), byLeg.Max(mps => mps.Sum()));
        return most - least > NotableShare * most + NotableMps
            ? new(legs.MaxBy(leg => byLeg.Max(mps => mps[leg]) - byLeg.Min(mps => mps[leg])), least, most)
            : null;
    }
}
