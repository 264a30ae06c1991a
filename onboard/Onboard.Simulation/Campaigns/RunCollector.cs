using System.Diagnostics;
using Nrho.Onboard.Simulation.Flights;

namespace Nrho.Onboard.Simulation.Campaigns;

/// <summary>Takes runs from many threads as they finish, and gives them to a journal in order and in batches.</summary>
internal sealed class RunCollector(Journal journal, Simulator simulator, Action<int> onProgress)
{
    private const int MostRunsInBatch = 512;

    // The most work that a kill can cost.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(0.25);

    private readonly Lock _lock = new();
    private readonly Dictionary<int, FlightRecord[]> _early = [];
    private readonly int[] _failures = new int[journal.Controllers];
    private readonly Stopwatch _sinceFlush = Stopwatch.StartNew();
    private RunBatch _batch = new(journal.Finished.End, journal.Controllers);

    /// <summary>Takes one run's flights, one for each controller.</summary>
    public void Add(int run, FlightRecord[] flights)
    {
        lock (_lock)
        {
            _early.Add(run, flights);
            while (_early.Remove(_batch.Runs.End, out FlightRecord[]? next))
            {
                Keep(_batch.Runs.End, next);
                if (_batch.Runs.Count == MostRunsInBatch || _sinceFlush.Elapsed > LongestWait)
                {
                    Flush();
                }
            }
        }
    }

    public void Flush()
    {
        lock (_lock)
        {
            if (_batch.Runs.Count > 0)
            {
                journal.Append(_batch);
                onProgress(journal.Finished.Count);
            }

            _batch = new(journal.Finished.End, journal.Controllers);
            _sinceFlush.Restart();
        }
    }

    private void Keep(int run, FlightRecord[] flights)
    {
        foreach ((int c, FlightRecord flight) in flights.Index())
        {
            bool isEarlyFailure = !flight.Metrics.Success && _failures[c]++ < FlightResult.PathsOfFirstFailures;
            bool keepsPath = isEarlyFailure || run - journal.Planned.First < FlightResult.PathsOfFirstRuns;
            _batch.Flights[c].Add(new(run, flight.Metrics, keepsPath ? LegPath.Thinned(simulator, flight) : null));
            foreach (StepRecord step in flight.Steps)
            {
                _batch.StepTimes[c].Add(step.SolveUs);
            }
        }
    }
}
