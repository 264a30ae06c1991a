using Nrho.Contracts.Model;
using Nrho.Onboard.Flight;

namespace Nrho.TestSupport;

public static class Commands
{
    /// <summary>Those that can fly it.</summary>
    public static ControllerKind[] Controllers(this FlightSection flight) =>
        flight.HasLegs ? [ControllerKind.Guarded] : Enum.GetValues<ControllerKind>();

    /// <summary>The impulse, and each control point times the step: all in m/s.</summary>
    public static double[] InMps(this Command command, double stepS) =>
    [
        .. Enumerable.Range(0, command.Thrust.Count)
            .Select(l => stepS * command.Thrust[l])
            .Prepend(command.ImpulseMps)
            .SelectMany(v => new[] { v.X, v.Y, v.Z }),
    ];
}
