using Nrho.Contracts.Model;
using Nrho.Contracts.Prediction;
using Nrho.Onboard.Dense;
using Nrho.Onboard.Flight;

namespace Nrho.Onboard.Cli.Settings;

/// <summary>The solvers as the user writes them, and the controller that each gives.</summary>
internal static class Solvers
{
    public static string Name(this SolverKind solver) => solver.ToString().ToLowerInvariant();

    /// <summary>For a command line. The default needs no option.</summary>
    public static string AsOption(this SolverKind solver) => solver == default ? "" : $" --solver {solver.Name()}";

    /// <summary>To follow a controller's name or a count of runs.</summary>
    public static string InWords(this SolverKind solver) => solver == SolverKind.Stacks ? " from the stacks" : "";

    public static IController Load(this SolverKind solver, ControllerKind kind, FlightSection flight, Stacks stacks) =>
        solver == SolverKind.Stacks
            ? new PaperSolvers(flight, stacks).Create(kind, solver)
            : ControllerHosting.Load(kind, flight);
}
