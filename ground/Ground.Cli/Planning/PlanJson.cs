using System.Text.Json.Nodes;
using Nrho.Ground.Products.Planning;
using Nrho.Ground.Products.Planning.Burns;
using Nrho.Tooling.Output;

namespace Nrho.Ground.Cli.Planning;

internal static class PlanJson
{
    /// <summary>Every field is always there. Without a plan, those about it are null or empty.</summary>
    public static JsonObject Of(PlanResult result)
    {
        (PlanStudy? study, FlownPlan? flown) = (result.Study, result.Study?.Flown);
        return new()
        {
            ["name"] = result.Name,
            ["start_utc"] = result.DateAt(0),
            ["plan"] = new JsonObject
            {
                ["feasible"] = result.Report.IsFeasible,
                ["delta_v_mps"] = result.Report.DeltaVMps,
                ["least_delta_v_mps"] = result.Report.LeastDeltaVMps,
                ["spheres_add_mps"] = study?.SpheresAddMps,
                ["errors_add_mps"] = study?.ErrorsAddMps,
                ["mean_flight_delta_v_mps"] = study?.Spread.MeanDeltaVMps,
                ["propellant_kg"] = flown?.PropellantKg(),
                ["obstacle"] = result.Report.Search.Obstacle is { } obstacle
                    ? new JsonObject { ["leg"] = obstacle.Leg, ["rule"] = obstacle.Rule, ["reason"] = obstacle.Message }
                    : null,
                ["tightest"] = study?.Rules is [Tightness tightest, ..] ? Rule(tightest) : null,
                ["rules"] = Json.Array(study?.Rules ?? [], Rule),
                ["legs"] = Json.Array(flown?.Schedule.Legs.Index() ?? [], leg => new JsonObject
                {
                    ["name"] = leg.Item.Name,
                    ["delta_v_mps"] = flown!.DeltaVMps(leg.Index),
                    ["propellant_kg"] = flown.PropellantKg(leg.Index),
                }),
                ["burns"] = Json.Array(flown?.Burns ?? [], burn => new JsonObject
                {
                    ["leg"] = flown!.Schedule.Legs[burn.Leg].Name,
                    ["node"] = burn.Node,
                    ["type"] = burn.Type,
                    ["time_s"] = burn.TimeS,
                    ["duration_s"] = burn.DurationS,
                    ["delta_v_mps"] = burn.DeltaVMps,
                    ["vector_mps"] = Json.Vector(burn.VectorMps),
                    ["propellant_kg"] = burn.PropellantKg,
                }),
                ["end"] = study is null ? null : new JsonObject
                {
                    ["position_m"] = Json.Vector(study.Flown.End.PositionM),
                    ["velocity_mps"] = Json.Vector(study.Flown.End.VelocityMps),
                    ["position_sigma_m"] = Json.Vector(study.Spread.Nodes[^1].PositionSigmaM),
                },
            },
            ["warnings"] = Json.Array(result.Warnings, warning => warning),
        };
    }

    private static JsonObject Rule(Tightness rule) => new()
    {
        ["leg"] = rule.Leg,
        ["rule"] = rule.Rule,
        ["node"] = rule.Node,
        ["time_s"] = rule.TimeS,
        ["clearance"] = Json.Number(rule.Clearance),
        ["unit"] = rule.Unit,
        ["sigmas"] = Json.Number(rule.Sigmas),
    };
}
