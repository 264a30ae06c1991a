using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Onboard.Simulation.Flights;

namespace Nrho.Onboard.Simulation.Campaigns;

/// <summary>How one leg went over a campaign.</summary>
/// <param name="Leg">The leg.</param>
/// <param name="DeltaVMps">Its Δv.</param>
/// <param name="PropellantKg">Null unless the package states the mass and each specific impulse.</param>
/// <param name="Rules">One for each of its rules, in order.</param>
public sealed record LegStatistics(
    FlightLeg Leg, Distribution DeltaVMps, Distribution? PropellantKg, IReadOnlyList<RuleStatistics> Rules);

/// <summary>How one rule of one leg fared over a campaign.</summary>
public sealed class RuleStatistics(FlightRule rule)
{
    public FlightRule Rule => rule;

    public int BrokenRuns { get; private set; }

    /// <summary>Over all runs, in the rule's unit. It is infinite if its moment came in none.</summary>
    public double LeastMargin { get; private set; } = double.PositiveInfinity;

    /// <summary>Of the runs that broke it, or else of all, the one with the least margin.</summary>
    public int WorstRun { get; private set; }

    private (bool Kept, double Margin)? Worst { get; set; }

    internal void Add(int run, in RuleOutcome outcome)
    {
        BrokenRuns += outcome.Kept ? 0 : 1;
        LeastMargin = Math.Min(LeastMargin, outcome.LeastMargin);
        if (Worst is not { } worst || (outcome.Kept, outcome.LeastMargin).CompareTo(worst) < 0)
        {
            (Worst, WorstRun) = ((outcome.Kept, outcome.LeastMargin), run);
        }
    }
}
