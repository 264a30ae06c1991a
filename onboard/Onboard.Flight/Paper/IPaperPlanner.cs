using Nrho.Contracts.Motion;

namespace Nrho.Onboard.Flight.Paper;

/// <summary>From a state and a disturbance estimate to a command, by the paper's program.</summary>
internal interface IPaperPlanner
{
    void Reset();

    Command Plan(int node, in LvlhState state, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance);

    /// <summary>What the last plan has for a node. Before the first plan and past its end, that is to coast.</summary>
    Command FollowLastPlan(int node);
}
