using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Time;
using Nrho.Numerics;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Cli.Settings;
using Nrho.Onboard.Dense;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Onboard.Simulation.Flights;

namespace Nrho.Onboard.Cli.Replays;

/// <summary>One run of a campaign, flown and recorded in full.</summary>
internal sealed class Replay
{
    public const int Tenths = LinearModel.SamplesPerStep;

    private readonly Simulator _simulator;

    public Replay(
        PackageLabel label, Overrides overrides, ControllerKind kind, IController controller, ulong seed, int run)
    {
        (Label, Overrides, Kind, Seed, Run) = (label, overrides, kind, seed, run);
        _simulator = new(Package, overrides.Conditions);
        Flight = _simulator.Fly(controller, seed, run, withTelemetry: true);
        (Facts, Channels) = (FlightFacts.Of(Package, overrides.Conditions), controller.Channels);
    }

    public UplinkPackage Package => Overrides.Package;

    public Schedule Schedule => _simulator.Schedule;

    public FlightFacts Facts { get; }

    public PackageLabel Label { get; }

    public Overrides Overrides { get; }

    public ControllerKind Kind { get; }

    public SolverKind Solver { get; init; }

    /// <summary>Null unless it was asked for.</summary>
    public CrossCheckResult? CrossCheck { get; set; }

    public ulong Seed { get; }

    public int Run { get; }

    public FlightRecord Flight { get; }

    public IReadOnlyList<TelemetryChannel> Channels { get; }

    public string Command => Overrides.ReplayCommand(Label, Kind.Name(), Seed, Run, Overrides.Assignments) +
        Solver.AsOption() + (CrossCheck is null ? "" : " --cross-check");

    public bool IsDated => Package.Simulation.Start is not null;

    public IEnumerable<int> Steps => Enumerable.Range(0, Flight.Steps.Length);

    public IEnumerable<int> Samples => Enumerable.Range(0, Flight.States.Length);

    /// <summary>The steps at which a thruster was commanded or fired.</summary>
    public IEnumerable<int> Burns =>
        Steps.Where(step => Flight.Steps[step].Command.ImpulseMps != Vec3.Zero || Flight.Steps[step].DeltaVMps > 0);

    public Distribution StepUs => Distribution.Of([.. Flight.Steps.Select(step => step.SolveUs)]);

    public LegPath[] Paths() => LegPath.InFull(_simulator, Flight);

    /// <summary>A node's date, or null if the window has none.</summary>
    public Epoch? Utc(int step) => Package.Simulation.Start?.AddSeconds(Schedule.TimeS(step)).RoundToMilliseconds();

    public FlightLeg LegOfStep(int step) => Schedule.Legs[Schedule.LegOf(step)];

    /// <summary>The leg whose step ends in a sample. The start is the first's.</summary>
    public FlightLeg LegOfSample(int sample) => LegOfStep(Math.Max(sample - 1, 0) / Tenths);

    /// <summary>The corridor's margin. Null in a leg that is not in the corridor.</summary>
    public double? MarginM(int sample) => LegOfSample(sample).Find<CorridorRule>() is { } cone
        ? LegOfSample(sample).Margin(cone, Flight.States[sample])
        : null;
}
