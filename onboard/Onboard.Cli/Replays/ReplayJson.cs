using System.Text.Json.Nodes;
using Nrho.Contracts.Motion;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Cli.Settings;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Output;

namespace Nrho.Onboard.Cli.Replays;

/// <summary>A replay's result, for scripts.</summary>
internal static class ReplayJson
{
    public static JsonObject Of(Replay replay)
    {
        FlightMetrics metrics = replay.Flight.Metrics;
        var json = new JsonObject
        {
            ["package"] = replay.Label.ToJson(),
            ["controller"] = replay.Kind.Name(),
            ["solver"] = replay.Solver.Name(),
            ["seed"] = replay.Seed,
            ["run"] = replay.Run,
            ["set"] = Json.Array(replay.Overrides.Assignments, assignment => assignment),
            ["command"] = replay.Command,
        };
        foreach (var (name, value) in ResultFormats.FurtherMetrics.Concat(ResultFormats.Metrics))
        {
            json[name] = value(metrics).ToJson();
        }

        json["contact"] = metrics.Contact is { } contact
            ? ResultFormats.ContactFields.Select(field => (field.Name, Json.Number(field.Value(contact)))).ToJson()
            : null;
        json["legs"] = Json.Array(metrics.Legs.Index(), leg => Leg(replay, leg.Index, leg.Item));
        json["cross_check"] = replay.CrossCheck?.ToJson();
        json["step_us"] = replay.StepUs.ToJson();
        json["burns"] = Json.Array(replay.Burns, step => Burn(replay, step));
        json["drifts"] = Json.Array(
            replay.Steps.Where(node => replay.Flight.Steps[node].Drift is not null),
            node => Drift(replay, node, replay.Flight.Steps[node].Drift!.Value));
        return json;
    }

    private static JsonObject Leg(Replay replay, int index, LegMetrics leg) => new()
    {
        ["name"] = replay.Schedule.Legs[index].Name,
        ["first_node"] = replay.Schedule.FirstNode(index),
        ["last_node"] = replay.Schedule.LastNode(index),
        ["delta_v_mps"] = Json.Number(leg.DeltaVMps),
        ["propellant_kg"] = Json.Number(leg.PropellantKg ?? double.NaN),
        ["broken"] =
            Json.Array(leg.Rules.Where(rule => !rule.Kept).Select(rule => rule.Rule.Name).Distinct(), name => name),
        ["margins"] = ResultFormats.Margins(leg.Rules.Select(rule => (rule.Rule, rule.LeastMargin))),
    };

    private static JsonObject Burn(Replay replay, int step) => new()
    {
        ["step"] = step,
        ["t_s"] = replay.Schedule.TimeS(step),
        ["utc"] = replay.Utc(step)?.ToString(),
        ["impulse_mps"] = Json.Vector(replay.Flight.Steps[step].Command.ImpulseMps),
        ["applied_impulse_mps"] = Json.Vector(replay.Flight.Steps[step].AppliedImpulseMps),
        ["applied_thrust_dv_mps"] = Json.Number(replay.Flight.Steps[step].ThrustDeltaVMps),
    };

    private static JsonObject Drift(Replay replay, int node, DriftPoint nearest) => new()
    {
        ["node"] = node,
        ["leg"] = replay.LegOfStep(node).Name,
        ["least_range_m"] = Json.Number(nearest.RangeM),
        ["nearest_t_s"] = Json.Number(nearest.TimeS),
    };
}
