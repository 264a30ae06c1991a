using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Onboard.Simulation.Flights;
using static Nrho.Tooling.Presentation.Readable;

namespace Nrho.Onboard.Cli.Presentation;

/// <summary>How rules fared, for people. One that has no words here is told by its own demand.</summary>
internal static class RuleWords
{
    /// <summary>A least margin with its unit, or a dash if the rule's moment never came.</summary>
    public static string InUnit(this FlightRule rule, double margin) =>
        double.IsPositiveInfinity(margin) ? "–" : rule.Unit == "m" ? Length(margin) : Speed(margin);

    /// <summary>A sentence on how a rule broke.</summary>
    public static string Tell(this Breach breach, FlightFacts flight, FlightMetrics metrics)
    {
        FlightLeg leg = flight.Legs[breach.Leg];
        RuleOutcome outcome = metrics.Legs[breach.Leg].Rules.First(outcome => outcome.Rule == breach.Rule);
        string by = breach.Rule.InUnit(-outcome.LeastMargin), first = $"first in step {breach.FirstStep}";
        return (flight.HasLegs ? $"In leg {leg.Name}, it " : "It ") + breach.Rule switch
        {
            CorridorRule => $"left the corridor{(outcome.KeptAtNodes ? " between nodes" : "")}, by {by}, {first}.",
            ArrivalRule(double withinM, double speedMps) =>
                $"did not arrive: it ended {Ending(metrics)}. The limits are {withinM} m and {speedMps} m/s.",
            KeepOutRule sphere =>
                $"would have drifted {by} into the {sphere.RadiusM} m sphere, first from node {breach.FirstStep}.",
            ContactRule when metrics.Contact is { } contact =>
                $"touched {Touching(contact)}, and had to {breach.Rule.Demand()}.",
            ContactRule =>
                $"never reached the port: {ContactRule.CoastS} s after the last node it was {Ending(metrics)}.",
            { Moments: RuleMoments.LegEnd or RuleMoments.FlightEnd } => $"failed by {by} to {breach.Rule.Demand()}.",
            _ => $"failed by {by} to {breach.Rule.Demand()}, {first}.",
        };
    }

    public static string Ending(FlightMetrics metrics) =>
        $"{Length(metrics.MissM)} from the target at {Speed(metrics.SpeedMps)}";

    public static string Touching(Contact contact) =>
        $"at {Speed(contact.ClosingMps)}, with {Speed(contact.LateralMps)} across, " +
        $"{Length(contact.OffsetM)} off the axis";
}
