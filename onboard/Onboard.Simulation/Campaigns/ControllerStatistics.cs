using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;

namespace Nrho.Onboard.Simulation.Campaigns;

/// <summary>How one controller did over a campaign. All but the step times depend on the runs alone.</summary>
public sealed class ControllerStatistics
{
    private readonly Dictionary<(Alerts Alerts, Forewarning Forewarning), int> _notices = [];
    private readonly OrderedDictionary<string, int> _broken = [];
    private int _successes, _kept, _keptAtNodes;

    /// <summary>Reads a journal that holds one run or more. It needs eight bytes of memory for each.</summary>
    public ControllerStatistics(Journal journal, int controller)
    {
        RuleStatistics[][] rules =
            [.. journal.Legs.Select(leg => leg.Rules.Select(rule => new RuleStatistics(rule)).ToArray())];
        foreach (RuleStatistics rule in rules.SelectMany(leg => leg))
        {
            _broken[rule.Rule.Name] = 0;
        }

        var times = new StepTimes();
        foreach (RunBatch batch in journal.Batches())
        {
            times.Add(batch.StepTimes[controller]);
            batch.Flights[controller].ForEach(flight => Count(flight, rules));
        }

        (Runs, StepUs) = (journal.Finished.Count, times.ToDistribution());
        double[] values = new double[Runs];
        DeltaVMps = Spread(metrics => metrics.DeltaVMps)!;
        MissM = Spread(metrics => metrics.MissM)!;
        SpeedMps = Spread(metrics => metrics.SpeedMps)!;
        SpeedBeforeImpulseMps = Spread(metrics => metrics.SpeedBeforeImpulseMps);
        ClosestM = Spread(metrics => metrics.Closest?.RangeM);
        ClosestSpeedMps = Spread(metrics => metrics.Closest?.SpeedMps);
        PropellantKg = Spread(metrics => metrics.PropellantKg);
        DriftMarginM = Spread(metrics => metrics.LeastDriftMarginM is < double.MaxValue and var m ? m : null);
        Contacts = ContactRuns == 0 ? null : new(
            AtContact(contact => contact.TimeS),
            AtContact(contact => contact.ClosingMps),
            AtContact(contact => contact.LateralMps),
            AtContact(contact => contact.OffsetM));
        Legs = journal.Legs is [var only]
            ? [new(only, DeltaVMps, PropellantKg, rules[0])]
            : [
                .. journal.Legs.Select((leg, i) => new LegStatistics(
                    leg, Spread(of => of.Legs[i].DeltaVMps)!, Spread(of => of.Legs[i].PropellantKg), rules[i])),
            ];

        // Null if any run lacks the quantity: the extremes of the others would pass for those of all.
        Distribution? Spread(Func<FlightMetrics, double?> quantity)
        {
            foreach ((int i, FlightResult flight) in journal.Flights(controller).Index())
            {
                if (quantity(flight.Metrics) is not { } value)
                {
                    return null;
                }

                values[i] = value;
            }

            return Distribution.Of(values);
        }

        Distribution AtContact(Func<Contact, double> quantity) => Distribution.Of(
            [.. journal.Flights(controller).Select(run => run.Metrics.Contact).OfType<Contact>().Select(quantity)]);
    }

    public int Runs { get; }

    public Proportion Success => new(_successes, Runs);

    /// <summary>The runs that broke each name of a rule, in any leg. Every name that the flight has is here.</summary>
    public IReadOnlyDictionary<string, int> Broken => _broken;

    public Proportion Kept => new(_kept, Runs);

    public Proportion KeptAtNodes => new(_keptAtNodes, Runs);

    /// <summary>The runs that the journal holds in format 1, which lacks some metrics.</summary>
    public int Format1Runs { get; private set; }

    public int ContactRuns { get; private set; }

    public long RelaxedSteps { get; private set; }

    public long FallbackSteps { get; private set; }

    public Distribution DeltaVMps { get; }

    public Distribution MissM { get; }

    public Distribution SpeedMps { get; }

    public Distribution? SpeedBeforeImpulseMps { get; }

    public Distribution? ClosestM { get; }

    public Distribution? ClosestSpeedMps { get; }

    public Distribution? PropellantKg { get; }

    public Distribution? DriftMarginM { get; }

    /// <summary>Of the <see cref="ContactRuns"/>. Null if there are none.</summary>
    public ContactStatistics? Contacts { get; }

    public IReadOnlyList<LegStatistics> Legs { get; }

    public Distribution StepUs { get; }

    public ExampleFlights Examples { get; } = new();

    /// <summary>In how many runs the controller raised an alert.</summary>
    public int RunsWith(Alerts alert) => _notices.Where(runs => runs.Key.Alerts.HasFlag(alert)).Sum(runs => runs.Value);

    public int RunsWith(Forewarning warning) =>
        _notices.Where(runs => runs.Key.Forewarning == warning).Sum(runs => runs.Value);

    private void Count(in FlightResult flight, RuleStatistics[][] rules)
    {
        FlightMetrics metrics = flight.Metrics;
        _successes += metrics.Success ? 1 : 0;
        _kept += metrics.CorridorKept ? 1 : 0;
        _keptAtNodes += metrics.CorridorKeptAtNodes ? 1 : 0;
        Format1Runs += metrics.Closest is null ? 1 : 0;
        ContactRuns += metrics.Contact is null ? 0 : 1;
        RelaxedSteps += metrics.RelaxedSteps;
        FallbackSteps += metrics.FallbackSteps;
        (Alerts, Forewarning) notices = (metrics.Alerts, metrics.Forewarning);
        _notices[notices] = _notices.GetValueOrDefault(notices) + 1;
        foreach (string name in metrics.Broken)
        {
            _broken[name]++;
        }

        foreach ((RuleStatistics rule, RuleOutcome outcome) in
            rules.SelectMany(leg => leg).Zip(metrics.Legs.SelectMany(leg => leg.Rules)))
        {
            rule.Add(flight.Run, outcome);
        }

        Examples.Consider(flight);
    }
}

/// <summary>How the parts of a <see cref="Contact"/> are spread.</summary>
public sealed record ContactStatistics(
    Distribution TimeS, Distribution ClosingMps, Distribution LateralMps, Distribution OffsetM);
