using Nrho.Onboard.Simulation.Flights;

namespace Nrho.Onboard.Simulation.Campaigns;

/// <summary>What a campaign keeps of one controller's flight. Only a few flights keep their path.</summary>
public readonly record struct FlightResult(int Run, FlightMetrics Metrics, IReadOnlyList<LegPath>? Path)
{
    /// <summary>For each controller, a campaign keeps the paths of its first runs...</summary>
    internal const int PathsOfFirstRuns = 40;

    /// <summary>...and those of the first runs that failed, however rare they are.</summary>
    internal const int PathsOfFirstFailures = 20;
}
