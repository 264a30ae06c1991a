using System.Collections.Immutable;
using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Plant;

namespace Nrho.Onboard.Simulation.Flights;

/// <summary>All that happened in one flight.</summary>
/// <param name="States">
/// The true state at each tenth of each step; at a node, before its impulse. There are 10N + 1, unless the flight
/// docks: they then go on through the coast if need be, and the last is the state at contact.
/// </param>
/// <param name="Steps">One for each of the N + 1 nodes, or for those that come before contact.</param>
/// <param name="Metrics">How it went.</param>
public sealed record FlightRecord(
    ImmutableArray<LvlhState> States,
    ImmutableArray<StepRecord> Steps,
    FlightMetrics Metrics)
{
    /// <summary>The time of each of the <see cref="States"/>.</summary>
    public required ImmutableArray<double> TimesS { get; init; }

    /// <summary>The state at <see cref="FlightMetrics.Closest"/>.</summary>
    public required LvlhState ClosestState { get; init; }

    /// <summary>The constant acceleration that the run drew, in inertial axes.</summary>
    public required Vec3 DisturbanceMps2 { get; init; }

    /// <summary>One for each rule of each leg that broke, the earliest first.</summary>
    public required IReadOnlyList<Breach> Breaches { get; init; }

    /// <summary>The true state just after a node's impulse.</summary>
    public LvlhState AfterImpulse(int step) => Steps[step].Kick(States[step * LinearModel.SamplesPerStep]);
}

/// <summary>What happened at one node, and over the step that follows it.</summary>
/// <param name="Measurement">What the controller was told.</param>
/// <param name="Command">What it asked for.</param>
/// <param name="SolveUs">How long its whole step took.</param>
/// <param name="AppliedImpulseMps">What the impulsive thrusters made of the command.</param>
/// <param name="AppliedThrust">What the electric thrusters made of it.</param>
/// <param name="Telemetry">A value for each of the controller's channels, or none unless they were asked for.</param>
public sealed record StepRecord(
    Measurement Measurement,
    Command Command,
    double SolveUs,
    Vec3 AppliedImpulseMps,
    AppliedThrust AppliedThrust,
    IReadOnlyList<TelemetryValue> Telemetry)
{
    /// <summary>The integral of the applied thrust's length, to the step's end or to contact.</summary>
    public double ThrustDeltaVMps { get; init; }

    public double DeltaVMps => AppliedImpulseMps.Length + ThrustDeltaVMps;

    /// <summary>Null unless the package states the mass and each specific impulse.</summary>
    public double? PropellantKg { get; init; }

    /// <summary>The nearest point of the free drift from this node, if a rule judges that.</summary>
    public DriftPoint? Drift { get; init; }

    internal LvlhState Kick(in LvlhState state) => state with { VelocityMps = state.VelocityMps + AppliedImpulseMps };
}

/// <summary>A rule that broke.</summary>
/// <param name="Leg">The index of the leg that has it.</param>
/// <param name="Rule">The rule.</param>
/// <param name="FirstStep">The node that starts the step in which it first broke, or whose impulse broke it.</param>
/// <param name="Worst">The state that broke it by most. Null if the moment that it demands never came.</param>
public sealed record Breach(int Leg, FlightRule Rule, int FirstStep, LvlhState? Worst);
