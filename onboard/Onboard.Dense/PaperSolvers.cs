using Nrho.Contracts.Model;
using Nrho.Contracts.Prediction;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Flight.Paper;

namespace Nrho.Onboard.Dense;

/// <summary>How nominal and robust solve their program.</summary>
public enum SolverKind
{
    /// <summary>Stage by stage, from the one-step factors. This is the flight code.</summary>
    Staged,

    /// <summary>As one dense program, from the F and G stacks. It is slow, and allocates.</summary>
    Stacks,
}

/// <summary>The paper's controllers of a single window, with either solver.</summary>
public sealed class PaperSolvers(FlightSection flight, Stacks stacks)
{
    public IController Create(ControllerKind kind, SolverKind solver) => Controller(kind, Planner(kind, solver));

    /// <summary>Gives a solver each state and estimate of a flight that was flown, and compares the commands.</summary>
    public CrossCheck Check(
        ControllerKind kind, SolverKind solver, IReadOnlyList<(Measurement Measurement, Command Command)> flown)
    {
        ShadowPlanner shadow = new(Planner(kind, solver), [.. flown.Select(step => step.Command)]);
        PaperController controller = Controller(kind, shadow);
        foreach ((Measurement measurement, _) in flown)
        {
            controller.Step(measurement);
        }

        return new([.. shadow.Own.Select(own =>
            StepDifference.Of(own.Node, own.Command, flown[own.Node].Command, flight.StepDurationS))]);
    }

    private PaperController Controller(ControllerKind kind, IPaperPlanner planner) =>
        new(flight, kind == ControllerKind.Robust, planner);

    private IPaperPlanner Planner(ControllerKind kind, SolverKind solver) =>
        kind == ControllerKind.Guarded || flight.HasLegs
            ? throw new ArgumentException("Only nominal and robust, in a single window, have stacks.", nameof(kind))
            : solver == SolverKind.Stacks ? new StacksPlanner(flight, stacks)
            : new PaperPlanner(flight, withMargins: kind == ControllerKind.Robust);
}
