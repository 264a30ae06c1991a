using Nrho.Onboard.Cli.Pictures;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Plots;
using Nrho.Tooling.Plots.Legs;

namespace Nrho.Onboard.Cli.Campaigns;

/// <summary>The plots of a campaign. An outcome shows in a marker's shape as well as in its colour.</summary>
internal sealed class CampaignPlots(CampaignResult result)
{
    private const int OverviewPaths = 25, FewRuns = 10;

    private static readonly Pen Succeeded = new(Mark.Dots, Colour.Blue, "success") { Weight = 0.7, Opacity = 0.7 };
    private static readonly Pen Failed = new(Mark.Crosses, Colour.Vermilion, "failure") { Weight = 0.6, Opacity = 0.8 };

    private FlightFacts Facts => result.Manifest.Facts;

    /// <summary>The first runs of every controller.</summary>
    private PathPlots Together => new(
        Facts,
        [
            .. from entrant in result.Entrants
               from flight in entrant.Statistics.Examples.Drawn.Take(OverviewPaths)
               select Thread(flight, ColourOf(entrant), entrant.Name),
        ]);

    public Plot[] Overview() => Together.Overview.Whole("Paths", Together.Lines(..));

    /// <summary>The overview's XY plane, as a picture of its own.</summary>
    public string OverviewSvg() =>
        Together.Overview.FromAbove(result.Manifest.Package.Name, Together.Lines(..)).ToSvg(760, 440);

    /// <summary>One controller's runs that kept their paths. The failures lie on top.</summary>
    public PathPlots Bundle(Entrant entrant) => new(
        Facts,
        [
            .. entrant.Statistics.Examples.Drawn.OrderBy(flight => !flight.Metrics.Success).Select(flight =>
                flight.Metrics.Success
                    ? Thread(flight, Colour.Blue, "success")
                    : Thread(flight, Colour.Orange, "failure")),
        ]);

    /// <summary>Those of the quantities that this kind of flight has.</summary>
    public Plot[] Distributions()
    {
        Plot?[] plots = Facts.HasLegs
            ? [
                Cumulative("Propellant", new("propellant, kg"), of => of.PropellantKg, 1),
                Cumulative("Least drift margin", new("margin, m"), of => of.DriftMarginM, 1),
            ]
            : [
                Cumulative("Miss", new("miss, m") { IsLogarithmic = true }, of => of.MissM, 1),
                Cumulative("Arrival speed", new("speed, mm/s") { IsLogarithmic = true }, of => of.SpeedMps, 1e3),
            ];
        return [Cumulative("Δv", new("Δv, m/s"), of => of.DeltaVMps, 1)!, .. plots.OfType<Plot>()];
    }

    /// <summary>A plot for each type of thruster that has a bias.</summary>
    public IEnumerable<Plot> DeltaVAgainstBias(Entrant entrant)
    {
        (string Title, string Unit, Func<FlightMetrics, double> Bias)[] types =
        [
            ("Δv against impulse bias", "mm/s", metrics => 1e3 * metrics.ImpulseBiasMps),
            ("Δv against thrust bias", "µm/s²", metrics => 1e6 * metrics.ThrustBiasMps2),
        ];
        IReadOnlyList<FlightResult> flights = entrant.Statistics.Examples.Scattered;
        foreach ((string title, string unit, var bias) in types.Where(type => type.Bias(flights[0].Metrics) > 0))
        {
            var plot = new Plot(title, new($"length of the bias, {unit}") { Min = 0 }, new("Δv, m/s"));
            foreach (IGrouping<Pen, FlightMetrics> outcome in ByOutcome(entrant))
            {
                plot.Add(outcome.Key, outcome.Select(metrics => (bias(metrics), metrics.DeltaVMps)));
            }

            yield return plot;
        }
    }

    public Plot[] Arrivals(Entrant entrant)
    {
        var plots = new LegPlots(Facts.Legs[^1].Rules, Facts.Frame);
        Trace[] traces =
            [.. ByOutcome(entrant).Select(outcome => new Trace(outcome.Key, [.. outcome.Select(m => m.ArrivalM)]))];
        return [plots.FromAbove("Arrivals", traces), plots.EndOn("Arrivals", traces)];
    }

    private static Colour ColourOf(Entrant entrant) => entrant.Kind switch
    {
        ControllerKind.Nominal => Colour.Orange,
        ControllerKind.Robust => Colour.Blue,
        _ => Colour.Green,
    };

    private IEnumerable<IGrouping<Pen, FlightMetrics>> ByOutcome(Entrant entrant) =>
        entrant.Statistics.Examples.Scattered
            .Select(flight => flight.Metrics)
            .OrderBy(metrics => !metrics.Success)
            .GroupBy(metrics => Crowded(metrics.Success ? Succeeded : Failed));

    private DrawnFlight Thread(FlightResult flight, Colour colour, string label) =>
        new(Crowded(new(Mark.Line, colour, label) { Weight = 0.5, Opacity = 0.55 }), flight.Path!, flight.Metrics);

    // What suits a crowd of runs is too faint for a few.
    private Pen Crowded(Pen pen) => result.Runs > FewRuns ? pen : pen with { Weight = 1, Opacity = 1 };

    private Plot? Cumulative(
        string title, Axis across, Func<ControllerStatistics, Distribution?> quantity, double scale)
    {
        var plot = new Plot(title, across, new("share of runs, %") { Min = 0, Max = 102 });
        foreach (Entrant entrant in result.Entrants)
        {
            if (quantity(entrant.Statistics) is not { } spread)
            {
                return null;
            }

            plot.Add(
                new(Mark.Line, ColourOf(entrant), entrant.Name),
                spread.Percentiles.Select((value, percent) => (scale * value, (double)percent)));
        }

        return plot;
    }
}
