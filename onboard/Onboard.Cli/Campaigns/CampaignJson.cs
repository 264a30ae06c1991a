using System.Text.Json.Nodes;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Cli.Settings;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Output;

namespace Nrho.Onboard.Cli.Campaigns;

/// <summary>A campaign's result, for scripts.</summary>
internal static class CampaignJson
{
    public static JsonObject Of(CampaignResult result) => new()
    {
        ["package"] = result.Manifest.Package.ToJson(),
        ["solver"] = result.Manifest.Solver.Name(),
        ["seed"] = result.Manifest.Seed,
        ["shard"] = result.Manifest.Shard.ToString(),
        ["set"] = Json.Array(result.Manifest.Set, assignment => assignment),
        ["command"] = result.Manifest.Command,
        ["complete"] = result.IsComplete,
        ["controllers"] = result.Entrants.Select(entrant => (entrant.Name, (JsonNode?)Of(entrant.Statistics))).ToJson(),
    };

    private static JsonObject Of(ControllerStatistics statistics) => new()
    {
        ["runs"] = statistics.Runs,
        ["success"] = statistics.Success.Count,
        ["success_interval"] = Interval(statistics.Success),
        ["broken"] = statistics.Broken.Select(rule => (rule.Key, (JsonNode?)rule.Value)).ToJson(),
        ["corridor_kept"] = statistics.Kept.Count,
        ["corridor_kept_interval"] = Interval(statistics.Kept),
        ["corridor_kept_at_nodes"] = statistics.KeptAtNodes.Count,
        ["relaxed_steps"] = statistics.RelaxedSteps,
        ["fallback_steps"] = statistics.FallbackSteps,
        ["promise_lost"] = statistics.RunsWith(Alerts.PromiseLost),
        ["warned_beforehand"] = statistics.RunsWith(Forewarning.Given),
        ["left_without_warning"] = statistics.RunsWith(Forewarning.NotGiven),
        ["warning_unrecorded"] = statistics.RunsWith(Forewarning.Unrecorded),
        ["cannot_arrive"] = statistics.RunsWith(Alerts.CannotArrive),
        ["unexpected_start"] = statistics.RunsWith(Alerts.UnexpectedStart),
        ["delta_v_mps"] = statistics.DeltaVMps.ToJson(),
        ["propellant_kg"] = statistics.PropellantKg?.ToJson(),
        ["miss_m"] = statistics.MissM.ToJson(),
        ["speed_mps"] = statistics.SpeedMps.ToJson(),
        ["speed_before_impulse_mps"] = statistics.SpeedBeforeImpulseMps?.ToJson(),
        ["closest_approach_m"] = statistics.ClosestM?.ToJson(),
        ["closest_approach_speed_mps"] = statistics.ClosestSpeedMps?.ToJson(),
        ["least_drift_margin_m"] = statistics.DriftMarginM?.ToJson(),
        ["contact"] = statistics.Contacts is not { } contacts ? null : ResultFormats.ContactFields
            .Select(field => (field.Name, (JsonNode?)field.Spread(contacts).ToJson()))
            .Prepend(("runs", statistics.ContactRuns))
            .ToJson(),
        ["legs"] = Json.Array(statistics.Legs, Of),
        ["step_us"] = statistics.StepUs.ToJson(),
        ["failed_runs"] = Json.Array(statistics.Examples.FirstFailures, flight => flight.Run),
        ["tightest_runs"] = Json.Array(statistics.Examples.Tightest, flight => flight.Run),
    };

    private static JsonObject Of(LegStatistics leg) => new()
    {
        ["name"] = leg.Leg.Name,
        ["delta_v_mps"] = leg.DeltaVMps.ToJson(),
        ["propellant_kg"] = leg.PropellantKg?.ToJson(),
        ["margins"] = ResultFormats.Margins(leg.Rules.Select(rule => (rule.Rule, rule.LeastMargin))),
    };

    private static JsonArray Interval(Proportion share)
    {
        (double low, double high) = share.Interval();
        return Json.Array([low, high], Json.Number);
    }
}
