using System.Text.Json.Nodes;
using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Tooling.Output;

namespace Nrho.Ground.Cli.Packages;

/// <summary>What build and inspect say of a package's legs, and of its plan for them.</summary>
internal static class LegOverview
{
    public static JsonArray ToJson(FlightSection flight)
    {
        var schedule = new Schedule(flight);
        return Json.Array(flight.Legs.Index(), leg => new JsonObject
        {
            ["name"] = leg.Item.Name,
            ["start_s"] = schedule.TimeS(schedule.FirstNode(leg.Index)),
            ["duration_s"] = leg.Item.DurationS,
            ["first_node"] = schedule.FirstNode(leg.Index),
            ["steps"] = leg.Item.Steps,
            ["rules"] = Json.Array(leg.Item.Rules.Select(rule => rule.Name).Distinct(), name => name),
            ["delta_v_mps"] = flight.Plan!.DeltaVMps(schedule, leg.Index),
        });
    }

    public static void AddLegs(Summary summary, FlightSection flight)
    {
        var schedule = new Schedule(flight);
        foreach ((int index, FlightLeg leg) in flight.Legs.Index())
        {
            string time = $"{leg.Steps} steps of {leg.StepDurationS:G6} s";
            string cost = $"{flight.Plan!.DeltaVMps(schedule, index):F3} m/s planned";
            IEnumerable<string> rules = leg.Rules.Select(rule => Describe(rule, flight.DriftS));
            summary.Row("leg " + leg.Name, string.Join("; ", [$"{time}, {cost}", .. rules]));
        }
    }

    private static string Describe(FlightRule rule, double driftS) =>
        rule.Demand() + (rule.Moments.HasFlag(RuleMoments.Drifts) ? $" for {driftS / 3600:G4} h" : "");
}
