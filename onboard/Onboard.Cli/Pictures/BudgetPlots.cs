using System.Globalization;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Tooling.Plots;

namespace Nrho.Onboard.Cli.Pictures;

/// <summary>What each leg costs, as bars from the first leg down.</summary>
internal static class BudgetPlots
{
    private const int MostLetters = 14;
    private const double HalfHeight = 0.3;

    /// <summary>Δv, and propellant if it is known. One flight's figures are distributions of one value.</summary>
    public static Plot[] Of(FlightFacts facts, IEnumerable<Distribution> deltaVMps, IEnumerable<Distribution?> kg)
    {
        Plot deltaV = Bars(facts, "Δv by leg", "Δv, m/s", deltaVMps);
        return kg.OfType<Distribution>().ToArray() is [_, ..] known
            ? [deltaV, Bars(facts, "Propellant by leg", "propellant, kg", known)]
            : [deltaV];
    }

    private static string Shortened(string name) => new StringInfo(name) is { LengthInTextElements: > MostLetters } text
        ? text.SubstringByTextElements(0, MostLetters) + "…"
        : name;

    private static Plot Bars(FlightFacts facts, string title, string label, IEnumerable<Distribution> legs)
    {
        string[] names = [.. facts.Legs.Reverse().Select(leg => Shortened(leg.Name))];
        var plot =
            new Plot(title, new(label) { Min = 0 }, new("leg") { Names = names, Min = -0.6, Max = names.Length - 0.4 });
        foreach ((int row, Distribution cost) in legs.Reverse().Index())
        {
            (double low, double high, bool varies) = (row - HalfHeight, row + HalfHeight, cost.Max > cost.Min);
            plot.Add(
                new(Mark.Area, Colour.Blue, varies ? "mean" : null) { Opacity = 0.55 },
                [(0, low), (cost.Mean, low), (cost.Mean, high), (0, high)]);
            if (varies)
            {
                plot.Add(
                    new(Mark.Line, Colour.Black, "least to most") { Weight = 0.7 }, [(cost.Min, row), (cost.Max, row)])
                    .Add(new(Mark.Dots, Colour.Orange, "99th percentile") { Weight = 1.2 }, [(cost.P99, row)]);
            }
        }

        return plot;
    }
}
