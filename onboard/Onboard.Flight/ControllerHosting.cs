using System.Diagnostics;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight;

/// <summary>What a program that hosts a controller needs: a first step as quick as the rest, and a clock.</summary>
public static class ControllerHosting
{
    private const int RehearsalSteps = 5;

    /// <summary>Takes one step, and measures how long all of it takes.</summary>
    public static (Command Command, double SolveUs) TimedStep(this IController controller, in Measurement measurement)
    {
#pragma warning disable RS0030 // The clock is the host's: no controller sees it.
        long start = Stopwatch.GetTimestamp();
        Command command = controller.Step(measurement);
        return (command, (Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency);
#pragma warning restore RS0030
    }

    /// <summary>
    /// Makes a controller as <see cref="Controllers.Create"/> does, and rehearses it, so that no step of the flight
    /// waits for the compiler or for memory. Set TieredCompilation to false in the host's project, or the rehearsal
    /// leaves code that is not yet optimised.
    /// </summary>
    /// <exception cref="ArgumentException">The section makes no sense, or has legs and is not for guarded.</exception>
    public static IController Load(ControllerKind kind, FlightSection flight)
    {
        IController controller = Controllers.Create(kind, flight);
        if (flight is { HasLegs: true, Plan: { } plan })
        {
            RehearseLegs(controller, flight, plan);
        }
        else
        {
            RehearseWindow(kind, Shortened(flight, Math.Min(flight.Steps, RehearsalSteps)));
        }

        controller.TimedStep(new(flight.PlannedStart));
        controller.Reset();
        return controller;
    }

    // Each leg has rules of its own, so all are flown. Hopeless measurements come last, where a step costs least.
    private static void RehearseLegs(IController controller, FlightSection flight, FlightPlan plan)
    {
        foreach ((int node, PlannedNode planned) in plan.Nodes.Index())
        {
            controller.Step(
                node > flight.Steps - RehearsalSteps ? Hopeless(flight, planned.State)
                : node == 2 ? Measurement.Missed
                : new(planned.State));
        }

        controller.Reset();
    }

    // Whole flights with ordinary, missed and hopeless measurements. On a long window the last would take seconds.
    private static void RehearseWindow(ControllerKind kind, FlightSection flight)
    {
        LvlhState start = flight.PlannedStart;
        Measurement planned = new(start), arrived = new(default(LvlhState));
        Measurement[][] scripts = [[planned, planned, Measurement.Missed], [arrived], [Hopeless(flight, start)]];
        IController controller = Controllers.Create(kind, flight);
        foreach (Measurement[] script in scripts)
        {
            controller.Reset();
            for (int step = 0; step <= flight.Steps; step++)
            {
                controller.Step(script[step % script.Length]);
            }
        }
    }

    private static Measurement Hopeless(FlightSection flight, in LvlhState state) =>
        new(state with { PositionM = -(state.PositionM.Length + 1e3) * flight.Corridor.Axis });

    /// <summary>The same flight section for a window that ends sooner.</summary>
    private static FlightSection Shortened(FlightSection flight, int steps)
    {
        LinearModel model = flight.Model;
        return flight with
        {
            Steps = steps,
            Electric = flight.Electric is { } electric ? electric with { BoundSamples = 10 * steps } : null,
            Model = model with
            {
                Transition = Start(model.Transition),
                Thrust = model.Thrust is { } thrust ? Start(thrust) : null,
                InteriorTransition = Start(model.InteriorTransition),
                InteriorThrust = model.InteriorThrust is { } interior ? Start(interior) : null,
                Disturbance = model.Disturbance is { } disturbance ? Start(disturbance) : null,
                GravityCurvature = [.. model.GravityCurvature.Take(steps)],
            },
        };

        BlockArray Start(BlockArray blocks) =>
            new(blocks.Rows, blocks.Columns, [.. blocks.Values[..(blocks.Values.Length / flight.Steps * steps)]]);
    }
}
