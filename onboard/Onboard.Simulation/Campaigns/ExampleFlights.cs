namespace Nrho.Onboard.Simulation.Campaigns;

/// <summary>The flights of one controller that a report shows. There are few, however long the campaign.</summary>
public sealed class ExampleFlights
{
    private const int ScatteredRuns = 1000, ScatteredFailures = 200, WorstRuns = 5;

    private readonly List<FlightResult> _scattered = [], _drawn = [], _tightest = [];
    private int _runs, _failures;

    /// <summary>The first runs, and the first that failed.</summary>
    public IReadOnlyList<FlightResult> Scattered => _scattered;

    /// <summary>Fewer of the same, each with its path.</summary>
    public IReadOnlyList<FlightResult> Drawn => _drawn;

    public IEnumerable<FlightResult> FirstFailures =>
        _scattered.Where(flight => !flight.Metrics.Success).Take(WorstRuns);

    /// <summary>The runs with the least corridor margin, the worst first. None if no leg is in the corridor.</summary>
    public IReadOnlyList<FlightResult> Tightest => _tightest;

    public FlightResult MostDeltaV { get; private set; }

    public FlightResult GreatestMiss { get; private set; }

    public FlightResult Fastest { get; private set; }

    internal void Consider(in FlightResult flight)
    {
        int place = _runs++, placeAmongFailures = flight.Metrics.Success ? int.MaxValue : _failures++;
        if (place < ScatteredRuns || placeAmongFailures < ScatteredFailures)
        {
            _scattered.Add(flight);
        }

        if (flight.Path is not null &&
            (place < FlightResult.PathsOfFirstRuns || placeAmongFailures < FlightResult.PathsOfFirstFailures))
        {
            _drawn.Add(flight);
        }

        double marginM = flight.Metrics.LeastMarginM;
        if (!double.IsPositiveInfinity(marginM))
        {
            _tightest.Insert(_tightest.FindLastIndex(other => other.Metrics.LeastMarginM <= marginM) + 1, flight);
        }

        if (_tightest.Count > WorstRuns)
        {
            _tightest.RemoveAt(WorstRuns);
        }

        MostDeltaV = place == 0 || flight.Metrics.DeltaVMps > MostDeltaV.Metrics.DeltaVMps ? flight : MostDeltaV;
        GreatestMiss = place == 0 || flight.Metrics.MissM > GreatestMiss.Metrics.MissM ? flight : GreatestMiss;
        Fastest = place == 0 || flight.Metrics.SpeedMps > Fastest.Metrics.SpeedMps ? flight : Fastest;
    }
}
