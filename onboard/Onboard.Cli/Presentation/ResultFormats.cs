using System.Text.Json.Nodes;
using Nrho.Contracts.Model.Rules;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Output;
using Nrho.Tooling.Presentation;

namespace Nrho.Onboard.Cli.Presentation;

/// <summary>The names that scripts know results by, which are the same for a replay and a campaign.</summary>
internal static class ResultFormats
{
    public const string SummaryFile = "summary.json", ReportFile = "report.html";

    /// <summary>Fields of a replay's JSON, and the columns of runs.csv that come before <c>scenario</c>.</summary>
    public static IReadOnlyList<(string Name, Func<FlightMetrics, Cell> Value)> Metrics { get; } =
    [
        ("corridor_kept", metrics => metrics.CorridorKept),
        ("corridor_kept_at_nodes", metrics => metrics.CorridorKeptAtNodes),
        ("delta_v_mps", metrics => metrics.DeltaVMps),
        ("miss_m", metrics => metrics.MissM),
        ("speed_mps", metrics => metrics.SpeedMps),
        ("least_margin_m", metrics => metrics.LeastMarginM),
        ("relaxed_steps", metrics => metrics.RelaxedSteps),
        ("fallback_steps", metrics => metrics.FallbackSteps),
        ("promise_lost", metrics => metrics.PromiseLost),
        ("impulse_bias_mps", metrics => metrics.ImpulseBiasMps),
        ("thrust_bias_mps2", metrics => metrics.ThrustBiasMps2),
    ];

    /// <summary>Those that come after it. Scripts may count columns, so a new one goes at the end.</summary>
    public static IReadOnlyList<(string Name, Func<FlightMetrics, Cell> Value)> FurtherMetrics { get; } =
    [
        ("success", metrics => metrics.Success),
        ("broken", metrics => Cell.Names(metrics.Broken)),
        ("warned_beforehand", metrics => Is(metrics, Forewarning.Given)),
        ("left_without_warning", metrics => Is(metrics, Forewarning.NotGiven)),
        ("cannot_arrive", metrics => metrics.Alerts.HasFlag(Alerts.CannotArrive)),
        ("unexpected_start", metrics => metrics.Alerts.HasFlag(Alerts.UnexpectedStart)),
        ("speed_before_impulse_mps", metrics => metrics.SpeedBeforeImpulseMps),
        ("closest_approach_m", metrics => metrics.Closest?.RangeM),
        ("closest_approach_speed_mps", metrics => metrics.Closest?.SpeedMps),
        ("closest_approach_time_s", metrics => metrics.Closest?.TimeS),
        ("least_drift_margin_m", metrics => metrics.LeastDriftMarginM),
        ("propellant_kg", metrics => metrics.PropellantKg),
    ];

    /// <summary>The fields of <c>contact</c>.</summary>
    public static IReadOnlyList<ContactField> ContactFields { get; } =
    [
        new("time_s", contact => contact.TimeS, all => all.TimeS),
        new("closing_mps", contact => contact.ClosingMps, all => all.ClosingMps),
        new("lateral_mps", contact => contact.LateralMps, all => all.LateralMps),
        new("offset_m", contact => contact.OffsetM, all => all.OffsetM),
    ];

    public static JsonObject ToJson(this Distribution distribution) => new()
    {
        ["mean"] = Json.Number(distribution.Mean),
        ["p50"] = Json.Number(distribution.Median),
        ["p99"] = Json.Number(distribution.P99),
        ["max"] = Json.Number(distribution.Max),
        ["min"] = Json.Number(distribution.Min),
    };

    public static JsonObject ToJson(this IEnumerable<(string Name, JsonNode? Value)> fields) =>
        new(fields.Select(field => KeyValuePair.Create(field.Name, field.Value)));

    /// <summary>A leg's margins, each named by its rule and its unit, as in <c>keep_out_m</c>.</summary>
    public static JsonObject Margins(IEnumerable<(FlightRule Rule, double Least)> margins) => margins
        .Select(margin => ($"{margin.Rule.Name}_{margin.Rule.Unit.Replace('/', 'p')}", Json.Number(margin.Least)))
        .ToJson();

    private static bool? Is(FlightMetrics metrics, Forewarning warning) =>
        metrics.Forewarning == Forewarning.Unrecorded ? null : metrics.Forewarning == warning;
}

/// <summary>One part of a contact: its name, its value in a flight, and its spread over a campaign.</summary>
internal sealed record ContactField(
    string Name, Func<Contact, double> Value, Func<ContactStatistics, Distribution> Spread);
