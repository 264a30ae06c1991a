using Nrho.Contracts.Model;

namespace Nrho.Ground.Products.Planning;

/// <summary>
/// Finds how much room for news the plan with margins should keep. That room stands for a flight's corrections, and is
/// no part of the promise. But a large burn brings much news, and before a small box the room then calls for further
/// large burns. The chaser never flies those, since it has answered the news by then. So a plan is believed only if it
/// settles, and costs about what its rehearsal does.
/// </summary>
internal static class RoomSearch
{
    private static readonly double[] Shares = [1, 0.4, 0];

    // In the examples a plan and its rehearsal differ by up to half of this share.
    private const double AgreedShare = 0.06;

    /// <summary>The first plan that is believed, or else the one that flies best.</summary>
    public static TriedPlan Run(FlightSection flight)
    {
        List<TriedPlan> tried = [];
        foreach (double share in Shares)
        {
            TriedPlan plan = new(flight, SideSearch.Run(flight, new() { RoomShare = share }));
            if (!plan.Found.Planner.Rows.HasRoom || IsBelieved(plan))
            {
                return plan;
            }

            tried.Add(plan);
        }

        // The greater of the two Δv counts, so that neither a dear flight nor an overstated plan wins.
        return tried.MinBy(plan => (
            !plan.Found.IsFeasible,
            plan.Swing is not null,
            plan.Rehearsal?.LosesPromiseAt is not null,
            plan.Rehearsal is { } flown ? Math.Max(flown.DeltaVMps, plan.Found.DeltaVMps) : 0))!;
    }

    private static bool IsBelieved(TriedPlan plan) => plan is { Swing: null, Rehearsal: { LosesPromiseAt: null } flown }
        && Math.Abs(plan.Found.DeltaVMps - flown.DeltaVMps) <= AgreedShare * flown.DeltaVMps;
}
