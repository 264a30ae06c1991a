using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Guidance.Planning;
using Nrho.Numerics;

namespace Nrho.Ground.Products.Planning;

/// <summary>
/// The part of planning that is not convex. A plan has a local optimum for each side on which its drifts can pass the
/// station. This starts from the plan that ignores the spheres, leans it to each side in turn, and takes the best few
/// to their optima.
/// </summary>
internal static class SideSearch
{
    // Each phase rounds the cost's corner by a share of the Δv. A round one lets burns move to other nodes quickly, and
    // a sharp one leaves the Δv within a few hundredths of a percent of the least.
    private static readonly (double Smoothing, Effort Effort)[] Scouting =
        [(3e-2, new(8, 1e-2)), (3e-3, new(12, 3e-3))];

    private static readonly (double Smoothing, Effort Effort)[] Settling =
        [(1e-3, new(40, 5e-4)), (1e-4, new(60, 2e-4)), (1e-5, new(60, 1e-4))];

    // A lean across a drift's course is all that counts, so the axes give four sides or more. Diagonals lie between.
    private static readonly Vec3[] Leans =
    [
        Vec3.Zero, Vec3.UnitX, -Vec3.UnitX, Vec3.UnitY, -Vec3.UnitY, Vec3.UnitZ, -Vec3.UnitZ,
        Vec3.All(1).Normalized(), new Vec3(1, -1, -1).Normalized(),
        new Vec3(-1, 1, -1).Normalized(), new Vec3(-1, -1, 1).Normalized(),
    ];

    // Scouting ranks the sides only roughly, so those within this share of the best are settled too, up to a number.
    // Two that are closer than the last share are taken for the same.
    private const double RivalShare = 0.03;
    private const int MostRivals = 3;
    private const double SameShare = 1e-3;

    // A relaxed plan is a step towards one that keeps its faces, since these then move with it.
    private const int RelaxedRetries = 4;

    /// <summary>The best plan that was found. It may keep less than was asked.</summary>
    /// <param name="flight">What to plan.</param>
    /// <param name="options">Which rules, and whether with margins.</param>
    /// <param name="firstWillDo">True to stop at any plan that keeps all, which tells that there is one.</param>
    public static FoundPlan Run(FlightSection flight, PlanningOptions options, bool firstWillDo = false)
    {
        bool Applies(int leg, FlightRule rule) => options.Applies?.Invoke(leg, rule) ?? true;
        static bool IsConvex(FlightRule rule) => rule.Moments != RuleMoments.Drifts;

        Planner convex = new(flight, options with { Applies = (leg, rule) => Applies(leg, rule) && IsConvex(rule) });
        convex.StartAfresh();
        bool isAllConvex =
            flight.Legs.Index().All(leg => leg.Item.Rules.All(rule => IsConvex(rule) || !Applies(leg.Index, rule)));
        PlanQuality quality = Improve(convex, Scouting);
        if (quality == PlanQuality.Thin || (quality == PlanQuality.Whole && isAllConvex && !firstWillDo))
        {
            quality = Improve(convex, Settling);
        }

        if (isAllConvex || quality != PlanQuality.Whole)
        {
            return new(convex, quality);
        }

        FlightPlan start = PlanLayout.Read(convex.Stages, convex.Plan);
        Planner planner = new(flight, options);
        List<Candidate> scouted = [];
        foreach (Vec3 lean in Leans)
        {
            planner.StartFrom(start);
            planner.Uncertainty.Lean = lean;
            Improve(planner, [Scouting[0] with { Effort = Effort.OnePass }], retries: 0);
            planner.Uncertainty.Lean = Vec3.Zero;
            scouted.Add(Candidate.Of(planner, Improve(planner, Scouting)));
            if (firstWillDo && scouted[^1].Quality == PlanQuality.Whole)
            {
                return new(planner, PlanQuality.Whole);
            }
        }

        Candidate best = Ranked([.. Rivals(Ranked(scouted)).Select(Settled)])[0];
        planner.Restore(best.Snapshot);
        return new(planner, Improve(planner, [Settling[^1] with { Effort = Effort.OnePass }], retries: 0));

        Candidate Settled(Candidate candidate)
        {
            planner.Restore(candidate.Snapshot);
            return Candidate.Of(planner, Improve(planner, Settling));
        }
    }

    private static PlanQuality Improve(
        Planner planner, ReadOnlySpan<(double Smoothing, Effort Effort)> phases, int retries = RelaxedRetries)
    {
        PlanQuality quality = PlanQuality.None;
        foreach ((double smoothing, Effort effort) in phases)
        {
            planner.Cost.SmoothingShare = smoothing;
            do
            {
                planner.RegainMargins();
                quality = planner.Improve(0, effort);
            }
            while (quality is PlanQuality.Thin or PlanQuality.Relaxed && retries-- > 0);

            if (quality >= PlanQuality.Relaxed)
            {
                break;
            }
        }

        bool isThin = quality == PlanQuality.Whole && planner.Uncertainty.HasMargins && !KeepsOwnMargins(planner);
        return isThin ? PlanQuality.Thin : quality;
    }

    // A pass takes its margins from the plan before. Unless the passes have settled, its own burns call for others.
    private static bool KeepsOwnMargins(Planner planner)
    {
        planner.Uncertainty.Update(0, planner.Plan, planner.Estimate, planner.FirstCommands());
        return planner.Budget.Affords(planner.ForecastRisk());
    }

    private static Candidate[] Ranked(IEnumerable<Candidate> candidates) =>
        [.. candidates.OrderBy(candidate => candidate.Quality).ThenBy(candidate => candidate.DeltaVMps)];

    private static IEnumerable<Candidate> Rivals(Candidate[] ranked) => ranked
        .Where((candidate, i) => i == 0 || (candidate.Quality == ranked[0].Quality
            && candidate.DeltaVMps < (1 + RivalShare) * ranked[0].DeltaVMps
            && candidate.DeltaVMps > (1 + SameShare) * ranked[i - 1].DeltaVMps))
        .Take(MostRivals);

    private sealed record Candidate(PlanQuality Quality, double DeltaVMps, Planner.Snapshot Snapshot)
    {
        public static Candidate Of(Planner planner, PlanQuality quality) =>
            new(quality, planner.Cost.DeltaVMps(0, planner.Plan), planner.Save());
    }
}
