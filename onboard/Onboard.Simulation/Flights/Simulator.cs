using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Flight;

namespace Nrho.Onboard.Simulation.Flights;

/// <summary>Flies controllers against the nonlinear plant of one package. Threads may share an instance.</summary>
public sealed class Simulator
{
    private readonly FreeDrift? _drift;

    /// <param name="package">A validated package.</param>
    /// <param name="conditions">What really happens, if not what the package states.</param>
    public Simulator(UplinkPackage package, FlightConditions? conditions = null)
    {
        (Flight, Schedule) = (package.Flight, new(package.Flight));
        Conditions = conditions ?? FlightConditions.Of(package);
        Motion = new(package.Simulation, Schedule);
        _drift = Schedule.DriftNodes.Count > 0 ? new(package.Simulation, Flight) : null;
    }

    public FlightSection Flight { get; }

    public Schedule Schedule { get; }

    internal FlightConditions Conditions { get; }

    internal RelativeMotion Motion { get; }

    /// <summary>Resets the controller and flies one run, whose errors depend on the seed and the run alone.</summary>
    public FlightRecord Fly(IController controller, ulong seed, int run, bool withTelemetry = false) =>
        new SimulatedFlight(this, seed, run).Fly(controller, withTelemetry);

    /// <summary>The free drift from a node that has a <see cref="StepRecord.Drift"/>, for drawing.</summary>
    public IReadOnlyList<DriftPoint> DriftPath(FlightRecord flight, int node, int intervals) =>
        _drift!.Path(node, flight.AfterImpulse(node), flight.DisturbanceMps2, intervals);

    /// <summary>Null at a node from which no rule judges the drift.</summary>
    internal DriftPoint? NearestOfDrift(int node, in LvlhState state, Vec3 disturbanceMps2) =>
        _drift is not null && Schedule.DriftNodes.Contains(node) ? _drift.Nearest(node, state, disturbanceMps2) : null;
}
