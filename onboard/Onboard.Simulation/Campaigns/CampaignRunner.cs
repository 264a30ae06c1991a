using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;

namespace Nrho.Onboard.Simulation.Campaigns;

/// <summary>Flies a Monte Carlo campaign, in which every controller meets the same errors.</summary>
/// <param name="simulator">The package and its plant.</param>
/// <param name="kinds">The controllers, in the journal's order.</param>
/// <param name="seed">With a run's number, it settles that run's errors.</param>
public sealed class CampaignRunner(Simulator simulator, IReadOnlyList<ControllerKind> kinds, ulong seed)
{
    /// <summary>Makes one of a thread's own controllers.</summary>
    public Func<ControllerKind, IController> Load { get; init; } =
        kind => ControllerHosting.Load(kind, simulator.Flight);

    /// <summary>Flies the runs that a journal lacks. The results do not depend on the number of threads.</summary>
    /// <param name="journal">Where the runs go.</param>
    /// <param name="threads">How many runs fly at once.</param>
    /// <param name="onProgress">Is told how many runs the journal holds, a few times a second.</param>
    /// <param name="stop">Ends the campaign once the runs under way are in the journal.</param>
    public void Fly(Journal journal, int threads, Action<int> onProgress, CancellationToken stop)
    {
        var collector = new RunCollector(journal, simulator, onProgress);
        int lastClaimed = journal.Finished.End - 1;
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Task.WaitAll(
            [
                .. Enumerable.Range(0, Math.Min(threads, journal.Planned.End - journal.Finished.End))
                    .Select(_ => Task.Factory.StartNew(Work, TaskCreationOptions.LongRunning)),
            ],
            CancellationToken.None);
        collector.Flush();

        void Work()
        {
            try
            {
                IController[] controllers = [.. kinds.Select(Load)];
                while (!ending.IsCancellationRequested && Claim() is { } run)
                {
                    collector.Add(run, [.. controllers.Select(controller => simulator.Fly(controller, seed, run))]);
                }
            }
            finally
            {
                // Either no run is left, or this thread has failed and no later run could enter the journal.
                ending.Cancel();
            }
        }

        int? Claim() => Interlocked.Increment(ref lastClaimed) is var run && run < journal.Planned.End ? run : null;
    }
}
