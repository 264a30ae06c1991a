using Nrho.Contracts.Motion;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Flight.Paper;

namespace Nrho.Onboard.Dense;

/// <summary>
/// Notes what a planner would command, but answers with what was flown. Otherwise the estimator would take a difference
/// between the two for a disturbance, and one step's difference would spoil all later ones.
/// </summary>
internal sealed class ShadowPlanner(IPaperPlanner planner, Command[] flown) : IPaperPlanner
{
    public List<(int Node, Command Command)> Own { get; } = [];

    public void Reset()
    {
        planner.Reset();
        Own.Clear();
    }

    public Command Plan(int node, in LvlhState state, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        Own.Add((node, planner.Plan(node, state, mean, covariance)));
        return flown[node];
    }

    public Command FollowLastPlan(int node) => flown[node];
}
