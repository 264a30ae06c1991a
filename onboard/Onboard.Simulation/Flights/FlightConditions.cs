using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Simulation.Plant;

namespace Nrho.Onboard.Simulation.Flights;

/// <summary>What really happens in a simulation. No controller is told any of it.</summary>
/// <param name="Start">Each run's start is scattered about this.</param>
/// <param name="Truth">The misalignment, the scale of all noise, and the steps that fail.</param>
public sealed record FlightConditions(LvlhState Start, Truth Truth)
{
    /// <summary>The flight section from whose σs the errors are drawn, if that is not the controller's.</summary>
    public FlightSection? Vehicle { get; init; }

    /// <summary>The conditions that a package itself states.</summary>
    public static FlightConditions Of(UplinkPackage package) =>
        new(package.Flight.PlannedStart, package.Simulation.Truth);

    internal LvlhState DrawStart(StartScatter scatter, ulong seed, int run)
    {
        var stream = new RandomStream(seed, run, ErrorSource.StartScatter);
        return Start + new LvlhState(
            stream.NextNormal(Vec3.All(Truth.NoiseScale * scatter.PositionSigmaM)),
            stream.NextNormal(Vec3.All(Truth.NoiseScale * scatter.VelocitySigmaMps)));
    }

    internal Vec3 DrawDisturbanceMps2(double sigmaMps2, ulong seed, int run) =>
        new RandomStream(seed, run, ErrorSource.Disturbance).NextNormal(Vec3.All(Truth.NoiseScale * sigmaMps2));
}
