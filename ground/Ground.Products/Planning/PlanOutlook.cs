using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Planning;
using Nrho.Guidance.Rules;
using Nrho.Numerics;

namespace Nrho.Ground.Products.Planning;

/// <summary>Where a plan comes nearest to breaking one rule of one leg.</summary>
/// <param name="Leg">The leg's name.</param>
/// <param name="Rule">The rule's name.</param>
/// <param name="Node">The node that starts the step, or the drift.</param>
/// <param name="TimeS">From the start. For a drift, when it begins.</param>
/// <param name="Clearance">Below zero if the plan breaks the rule.</param>
/// <param name="Unit">"m" or "m/s".</param>
/// <param name="Sigmas">The clearance over the σ of that step's own error, which no feedback can answer.</param>
internal sealed record Tightness(
    string Leg, string Rule, int Node, double TimeS, double Clearance, string Unit, double Sigmas);

/// <summary>A given plan as the planner sees it.</summary>
internal static class PlanOutlook
{
    /// <summary>A planner whose faces, spreads and weights are those along a plan, which it has not changed.</summary>
    public static Planner Along(FlightSection flight, FlightPlan plan, bool hasMargins = true)
    {
        Planner planner = new(flight, new() { HasMargins = hasMargins });
        planner.StartFrom(plan);
        planner.Uncertainty.Update(0, planner.Plan, planner.Estimate, planner.FirstCommands());
        planner.Cost.Reweight(0, planner.Plan);
        return planner;
    }

    public static Vec3[] FirstCommands(this Planner planner)
    {
        var commanded = new Vec3[planner.Stages.ActuatorsAt(0).Burns];
        planner.FirstBurns(0, commanded);
        return commanded;
    }

    public static IEnumerable<Face> FacesInUse(this Planner planner, int stage) =>
        planner.Rows[stage].Faces.Where(face => face.Limit != HalfSpace.Everywhere);

    /// <summary>One for each rule of each leg, the tightest first. An arrival is not promised, and has none.</summary>
    public static Tightness[] TightestOfEachRule(this Planner planner) =>
    [
        .. Enumerable.Range(0, planner.Stages.Steps + 1)
            .SelectMany(planner.FacesInUse)
            .Where(face => !IsPort(planner.Stages.Schedule, face))
            .Select(face => (face.Leg, Tightness: Measure(planner, face)))
            .OrderBy(face => face.Tightness.Sigmas)
            .DistinctBy(face => (face.Leg, face.Tightness.Rule))
            .Select(face => face.Tightness),
    ];

    // To cross the corridor's base in a docking is contact, and breaks no rule.
    private static bool IsPort(Schedule schedule, Face face) => face.Rule is CorridorRule
        && schedule.Legs[face.Leg].Find<ContactRule>() is { } contact
        && (face.Limit.OnPosition + contact.Axis).Length < 1e-9;

    private static Tightness Measure(Planner planner, Face face)
    {
        (Schedule schedule, int stage) = (planner.Stages.Schedule, face.Moments.Stage);
        (int sample, double clearance, double sigmas) = planner.Tightness(face);
        return new(
            schedule.Legs[face.Leg].Name,
            face.Rule.Name,
            sample == FlightStages.Samples ? stage + 1 : stage,
            schedule.TimeS(stage) + schedule.StepDurationS(stage) * sample / FlightStages.Samples,
            face.Rule is CorridorRule ? clearance / face.Limit.OnPosition.Length : clearance,
            face.Limit.IsOnSpeed ? "m/s" : "m",
            sigmas);
    }
}
