using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Numerics.Integration;

namespace Nrho.Ground.Astro.Dynamics;

/// <summary>Linearises the relative motion about a target, by one route for every force model.</summary>
public static class Linearization
{
    private const int Tenths = LinearModel.SamplesPerStep;

    /// <summary>The blocks for a window of N steps. The target's span must cover 2N.</summary>
    /// <param name="target">The path to linearise about.</param>
    /// <param name="frame">The LVLH convention.</param>
    /// <param name="stepDurationS">ΔT.</param>
    /// <param name="steps">N.</param>
    /// <param name="splineDegree">q, or null without electric thrusters.</param>
    /// <exception cref="IntegrationException">The frame or the gravity is singular along the way.</exception>
    public static LinearModel Build(
        BallisticTrajectory target, LvlhConvention frame, double stepDurationS, int steps, int? splineDegree) =>
        Build(target, frame, Window(stepDurationS, steps), steps, splineDegree, isDisturbed: false);

    /// <summary>All the blocks that a flight needs. The target must cover <see cref="Schedule.SpanS"/>.</summary>
    /// <param name="target">The path to linearise about.</param>
    /// <param name="frame">The flight's frame.</param>
    /// <param name="flight">Its steps, thrusters, disturbance and spheres. Its own model is not read.</param>
    /// <exception cref="IntegrationException">The frame or the gravity is singular along the way.</exception>
    public static LinearModel Build(BallisticTrajectory target, LvlhConvention frame, FlightSection flight)
    {
        var schedule = new Schedule(flight);
        IEnumerable<(double, double)> spans = flight.HasLegs
            ? Enumerable.Range(0, flight.Steps).Select(k => (schedule.TimeS(k), schedule.StepDurationS(k)))
            : Window(flight.StepDurationS, flight.Steps);
        LinearModel model =
            Build(target, frame, spans, flight.Steps, flight.Electric?.SplineDegree, flight.DisturbanceSigmaMps2 > 0);
        return model with { Drift = DriftLinearization.Build(target, frame, schedule, flight.DriftS) };
    }

    private static IEnumerable<(double, double)> Window(double stepDurationS, int steps) =>
        Enumerable.Range(0, 2 * steps).Select(k => (k * stepDurationS, stepDurationS));

    /// <summary>The spans past the flight's own steps get only their transition and thrust blocks.</summary>
    private static LinearModel Build(
        BallisticTrajectory target,
        LvlhConvention frame,
        IEnumerable<(double StartS, double DurationS)> spans,
        int steps,
        int? splineDegree,
        bool isDisturbed)
    {
        int points = splineDegree + 1 ?? 0;
        List<double> transition = [], thrust = [], interior = [], interiorThrust = [], disturbance = [];
        double[] curvature = new double[steps];
        foreach ((int k, (double startS, double durationS)) in spans.Index())
        {
            var step = new StepResponse(target, frame, startS, durationS, points, isDisturbed && k < steps);
            for (int tenth = 0; k < steps && tenth <= Tenths; tenth++)
            {
                step.AdvanceTo((double)tenth / Tenths);
                curvature[k] = Math.Max(curvature[k], step.GravityCurvature);
                if (tenth is > 0 and < Tenths)
                {
                    step.AppendTransition(interior, rows: 3);
                    step.AppendRampResponse(interiorThrust);
                }
            }

            step.AdvanceTo(1);
            step.AppendTransition(transition, rows: 6);
            step.AppendSplineResponses(thrust);
            step.AppendDisturbanceResponse(disturbance);
        }

        return new()
        {
            Transition = new(6, 6, [.. transition]),
            Thrust = points > 0 ? new BlockArray(6, 3, [.. thrust]) : null,
            InteriorTransition = new(3, 6, [.. interior]),
            InteriorThrust = points > 0 ? new BlockArray(3, 6, [.. interiorThrust]) : null,
            GravityCurvature = curvature,
            Disturbance = isDisturbed ? new BlockArray(6, 3, [.. disturbance]) : null,
        };
    }
}
