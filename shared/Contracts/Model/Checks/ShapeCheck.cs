using Nrho.Contracts.Packaging;
using Nrho.Numerics;

namespace Nrho.Contracts.Model.Checks;

/// <summary>Holds the sizes of a linear model and a plan to a flight whose settings are sound.</summary>
internal static class ShapeCheck
{
    public static void Run(FlightSection flight, Place at)
    {
        (LinearModel model, int steps) = (flight.Model, flight.Steps);

        // A host may end a single window early, and leave its model as it is.
        int covered = flight.HasLegs ? steps : Math.Max(steps, model.GravityCurvature.Count);
        int blocks = flight.HasLegs ? covered : 2 * covered, interior = (LinearModel.SamplesPerStep - 1) * covered;
        Blocks(model.Transition, blocks, 6, 6, at["model"]["transition"]);
        Blocks(model.InteriorTransition, interior, 3, 6, at["model"]["interior_transition"]);
        Blocks(new(1, 1, [.. model.GravityCurvature]), covered, 1, 1, at["model"]["gravity_curvature"]);
        if (flight.Electric is { SplineDegree: int degree })
        {
            Blocks(model.Thrust, blocks * (degree + 1), 6, 3, at["model"]["thrust"]);
            Blocks(model.InteriorThrust, interior, 3, 6, at["model"]["interior_thrust"]);
        }

        if (flight.DisturbanceSigmaMps2 > 0)
        {
            Blocks(model.Disturbance, covered, 6, 3, at["model"]["disturbance"]);
        }

        var schedule = new Schedule(flight);
        if (schedule.DriftNodes.Count > 0)
        {
            Drift(model.Drift ?? throw Missing(at["model"]["drift"]), schedule, flight.DriftS, at["model"]["drift"]);
        }

        if (flight.HasLegs)
        {
            Plan(flight.Plan ?? throw Missing(at["plan"]), steps, at["plan"]);
        }
        else if (flight.Plan is not null)
        {
            throw at["plan"].Refuse(PackageFault.WrongDimension, "is only for legs");
        }
    }

    private static void Drift(DriftModel drift, Schedule schedule, double driftS, Place at)
    {
        double[] timesS = [.. drift.TimesS];
        at["times_s"].Within(timesS.Length, new(2, DriftModel.MaxTimes));
        at["times_s"].Rising(timesS);
        double slackS = SettingsCheck.Rounding * schedule.SpanS;
        double endS = schedule.TimeS(schedule.DriftNodes[^1]) + driftS;
        at["times_s"][0].Within(timesS[0], new(0, schedule.TimeS(schedule.DriftNodes[0])));
        at["times_s"][timesS.Length - 1].Within(timesS[^1], new(endS - slackS, schedule.SpanS + slackS));
        Blocks(drift.Transition, timesS.Length - 1, 6, 9, at["transition"]);
        Blocks(drift.Entry, schedule.DriftNodes.Count, 6, 9, at["entry"]);
        double[] moon = [.. drift.MoonCurvature.SelectMany(vector => new[] { vector.X, vector.Y, vector.Z })];
        Blocks(new(1, 3, moon), timesS.Length - 1, 1, 3, at["moon_curvature"]);
        Blocks(new(1, 1, [.. drift.OtherCurvature]), timesS.Length - 1, 1, 1, at["other_curvature"]);
    }

    private static void Plan(FlightPlan plan, int steps, Place at)
    {
        if (plan.Nodes.Count != steps + 1)
        {
            throw at.Refuse(PackageFault.WrongDimension, $"has {plan.Nodes.Count} nodes in place of {steps + 1}");
        }

        foreach ((int index, PlannedNode node) in plan.Nodes.Index())
        {
            if (!(node.State.IsFinite && (node.ImpulseMps + node.StartThrustMps2 + node.EndThrustMps2).IsFinite))
            {
                throw at.Refuse(PackageFault.NotFinite, $"has a value that is not a finite number at node {index}");
            }
        }
    }

    private static void Blocks(BlockArray? blocks, int count, int rows, int columns, Place at)
    {
        if (((blocks ?? throw Missing(at)).Count, blocks.Rows, blocks.Columns) != (count, rows, columns))
        {
            throw at.Refuse(
                PackageFault.WrongDimension,
                $"has {blocks.Count} blocks of {blocks.Rows}×{blocks.Columns} in place of {count} of {rows}×{columns}");
        }

        at.Finite(blocks.Values);
    }

    private static PackageRefusedException Missing(Place at) =>
        at.Refuse(PackageFault.MissingField, "is missing, and this flight needs it");
}
