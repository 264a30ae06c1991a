using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Plots;
using Nrho.Tooling.Plots.Legs;

namespace Nrho.Onboard.Cli.Pictures;

/// <summary>Where and how fast flights touched the port, within its limits or not.</summary>
internal static class ContactPlots
{
    public static Plot[] Of(FlightFacts facts, ContactRule port, IReadOnlyList<FlightMetrics> flights)
    {
        double weight = flights.Count > 10 ? 0.6 : 1.4;
        Pen within = new(Mark.Dots, Colour.Blue, "within all limits") { Weight = weight, Opacity = 0.7 };
        Pen beyond = new(Mark.Crosses, Colour.Vermilion, "beyond a limit") { Weight = Math.Max(weight, 0.8) };
        ILookup<Pen, FlightMetrics> touches = flights
            .Where(flight => flight.Contact is not null)
            .OrderBy(flight => flight.Broken.Contains(port.Name))
            .ToLookup(flight => flight.Broken.Contains(port.Name) ? beyond : within);

        (double slow, double fast, double across) = (port.MinClosingMps, port.MaxClosingMps, port.MaxLateralMps);
        (double, double)[] limits = [(slow, 0), (fast, 0), (fast, across), (slow, across), (slow, 0)];
        Plot speeds = new Plot("Speed at contact", new("closing speed, m/s"), new("lateral speed, m/s"))
            .Add(new(Mark.Area, Colour.Green, "limit"), limits)
            .Add(new(Mark.Line, Colour.Green) { Weight = 0.6 }, limits);
        foreach (IGrouping<Pen, FlightMetrics> same in touches)
        {
            speeds.Add(
                same.Key, same.Select(flight => flight.Contact!.Value).Select(at => (at.ClosingMps, at.LateralMps)));
        }

        FlightLeg leg = facts.Legs[^1];
        Trace[] places = [.. touches.Select(same => new Trace(same.Key, [.. same.Select(flight => flight.ArrivalM)]))];
        return [new LegPlots(leg.Rules, facts.Frame).EndOn("Place of contact", places), speeds];
    }
}
