using Nrho.Contracts.Model;
using Nrho.Onboard.Flight.Guarded;
using Nrho.Onboard.Flight.Paper;

namespace Nrho.Onboard.Flight;

public enum ControllerKind
{
    /// <summary>The paper's MPC without margins or an estimator.</summary>
    Nominal,

    /// <summary>The paper's chance-constrained MPC.</summary>
    Robust,

    /// <summary>Holds a whole flight to a stated risk, on the least Δv that it can.</summary>
    Guarded,
}

public static class Controllers
{
    /// <summary>
    /// Loads a controller from the flight section of a validated package. All its memory is taken here. For a flight in
    /// real time, use <see cref="ControllerHosting.Load"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The section makes no sense, or has legs and is not for guarded.</exception>
    public static IController Create(ControllerKind kind, FlightSection flight)
    {
        ArgumentNullException.ThrowIfNull(flight);
        flight.Validate();
        return kind switch
        {
            ControllerKind.Guarded => new GuardedController(flight),
            ControllerKind.Nominal or ControllerKind.Robust when flight.HasLegs => throw new ArgumentException(
                "Only guarded flies legs. The paper's controllers fly a single window.", nameof(kind)),
            ControllerKind.Nominal or ControllerKind.Robust =>
                new PaperController(flight, kind == ControllerKind.Robust),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
    }

    internal static int CheckedNode(int node, FlightSection flight) => node <= flight.Steps
        ? node
        : throw new InvalidOperationException("The flight is over. Call Reset to start another.");
}
