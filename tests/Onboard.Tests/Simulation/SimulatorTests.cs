using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Simulation;

public class SimulatorTests
{
    // Two steps of a second, over which gravity moves the chaser by less than a micrometre.
    private static UplinkPackage Brief => WithoutErrors(
        ExamplePackages.Build("paper-hybrid", "window.steps=2", "window.duration_s=2", "electric.bound_samples=20"));

    [Test]
    public void Follows_the_linear_model_to_within_what_that_leaves_out()
    {
        UplinkPackage package = WithoutErrors(ExamplePackages.Build("paper-hybrid"));
        Vec3[] points =
            [new(1e-5, 0, 2e-5), new(-2e-5, 1e-5, 0), new(3e-5, 3e-5, -1e-5), new(0, -1e-5, 0), Vec3.All(2e-5)];
        var command = new Command { ImpulseMps = new(-0.05, 0.02, 0.01), Thrust = new(points) };
        LvlhState start = package.Flight.PlannedStart;

        LvlhState flown = Fly(package, start, command).States[10];

        double[] before = new double[6], after = new double[6];
        (start with { VelocityMps = start.VelocityMps + command.ImpulseMps }).CopyTo(before);
        SmallMatrix.Multiply(package.Flight.Model.Transition[0], before, 6, after);
        foreach ((int l, Vec3 point) in points.Index())
        {
            SmallMatrix.MultiplyAdd(package.Flight.Model.Thrust![l], [point.X, point.Y, point.Z], 3, after);
        }

        double neglectedMps = package.Flight.Model.GravityCurvature[0] * 800 * 800 * 1080;
        Assert.That(
            (flown.VelocityMps - Vec3.From(after.AsSpan(3))).Length,
            Is.InRange(neglectedMps / 100, neglectedMps));
        Assert.That((flown.PositionM - Vec3.From(after)).Length, Is.LessThan(neglectedMps * 1080 / 2));
    }

    [Test]
    public void Metrics_count_the_last_impulse_but_no_thrust_after_the_window()
    {
        var command = new Command { ImpulseMps = new(-0.03, 0, 0.04), Thrust = new([new(0, 1e-2, 0)]) };

        FlightRecord flight = Fly(Brief, new(new(1, 0, 0), Vec3.Zero), command, command, command);

        Assert.That(flight.States, Has.Length.EqualTo(21));
        Assert.That(flight.States[10].VelocityMps.X, Is.EqualTo(-0.03).Within(1e-5), "before the node's impulse");
        Assert.That(flight.Metrics.DeltaVMps, Is.EqualTo(3 * 0.05 + 2 * 1e-2).Within(1e-12));
        Assert.That(flight.Metrics.MissM, Is.EqualTo(new Vec3(0.91, 0.02, 0.12).Length).Within(1e-4));
        Assert.That(flight.Metrics.SpeedMps, Is.EqualTo(new Vec3(-0.09, 0.02, 0.12).Length).Within(1e-4));
    }

    [Test]
    public void Sees_a_violation_between_nodes()
    {
        // x = 0.001 − 0.04 t + 0.04 t², which is −0.009 at half a second.
        var brake = new Command { Thrust = new([new(0.08, 0, 0)]) };

        FlightMetrics metrics = Fly(Brief, new(new(0.001, 0, 0), new(-0.04, 0, 0)), brake).Metrics;

        Assert.That((metrics.CorridorKept, metrics.CorridorKeptAtNodes), Is.EqualTo((false, true)));
        Assert.That(metrics.LeastMarginM, Is.EqualTo(-0.009).Within(1e-6));
    }

    // The tolerance is on the paper's row, which for a side face of 30° is twice the distance.
    [TestCase(-0.0009, 0, true)]
    [TestCase(-0.0011, 0, false)]
    [TestCase(0, 5.0005, true)]
    [TestCase(0, 5.0007, false)]
    public void Allows_a_millimetre(double x, double y, bool kept) =>
        Assert.That(Fly(Brief, new(new(x, y, 0), Vec3.Zero)).Metrics.CorridorKept, Is.EqualTo(kept));

    [Test]
    public void Does_not_judge_the_start() =>
        Assert.That(Fly(Brief, new(new(-0.01, 0, 0), new(1, 0, 0))).Metrics.CorridorKept, Is.True);

    [Test]
    public void Counts_what_the_controller_reports()
    {
        var relaxed = new Command { Status = StepStatus.Relaxed };
        var fallback = new Command { Status = StepStatus.Fallback, Alerts = Alerts.PromiseLost };

        FlightMetrics metrics = Fly(Brief, Brief.Flight.PlannedStart, relaxed, fallback, relaxed).Metrics;

        Assert.That((metrics.RelaxedSteps, metrics.FallbackSteps, metrics.PromiseLost), Is.EqualTo((2, 1, true)));
    }

    // The chaser coasts to the given x, and its last impulse leaves the given speed.
    [TestCase(24.9, 0.049, "")]
    [TestCase(25.1, 0, "arrival")]
    [TestCase(1, 0.051, "arrival")]
    [TestCase(-0.5, 0, "corridor")]
    [TestCase(-26_000, 0, "corridor arrival")]
    public void A_success_keeps_the_corridor_and_arrives(double endM, double speedMps, string broken)
    {
        var last = new Command { ImpulseMps = new(0.04 + speedMps, 0, 0) };

        FlightMetrics metrics =
            Fly(Brief, new(new(endM + 0.08, 0, 0), new(-0.04, 0, 0)), default, default, last).Metrics;

        Assert.That((metrics.Success, string.Join(' ', metrics.Broken)), Is.EqualTo((broken == "", broken)));
    }

    [Test]
    public void Finds_a_fast_pass_between_samples_and_the_speed_before_the_last_impulse()
    {
        // The samples lie 1.6 m apart, and the nearest is 5.05 m away.
        UplinkPackage strong =
            Brief with { Flight = Brief.Flight with { Impulsive = new(Vec3.All(20), default, default, 0) } };
        var brake = new Command { ImpulseMps = new(15.9952, 0, 0) };

        FlightMetrics metrics = Fly(strong, new(new(10.3, 3, 4), new(-16, 0, 0)), default, default, brake).Metrics;

        (double timeS, double rangeM, double speedMps) = metrics.Closest!.Value;
        Assert.That((timeS, rangeM, speedMps), Is.EqualTo((10.3 / 16, 5.0, 16.0)).Within(2e-3));
        Assert.That(metrics.SpeedBeforeImpulseMps, Is.EqualTo(16).Within(1e-3));
        Assert.That(metrics.SpeedMps, Is.LessThan(0.04));
    }

    // At 1 m/s, the chaser leaves through the base in step 0 from 0.5 m, in step 1 from 1.5 m, and never from 30 m.
    [TestCase(0.5, 0, Forewarning.Given)]
    [TestCase(0.5, 1, Forewarning.NotGiven)]
    [TestCase(0.99, 1, Forewarning.NotGiven)]
    [TestCase(1.5, 0, Forewarning.Given)]
    [TestCase(1.5, 1, Forewarning.Given)]
    [TestCase(1.5, 2, Forewarning.NotGiven)]
    [TestCase(1.5, 3, Forewarning.NotGiven)]
    [TestCase(30, 0, Forewarning.NotNeeded)]
    public void A_warning_counts_up_to_the_node_that_starts_the_step_of_the_breach(
        double startM, int warningNode, Forewarning expected)
    {
        Command[] commands = [.. new Command[warningNode], new() { Alerts = Alerts.PromiseLost }];

        FlightMetrics metrics = Fly(Brief, new(new(startM, 0, 0), new(-1, 0, 0)), commands).Metrics;

        Assert.That((metrics.Forewarning, metrics.Success), Is.EqualTo((expected, false)));
    }

    [Test]
    public void A_flight_does_not_depend_on_what_its_controller_flew_before([Values] ControllerKind kind)
    {
        var simulator = new Simulator(ExamplePackages.Build("paper-hybrid", "window.steps=12"));
        IController used = ControllerHosting.Load(kind, simulator.Flight);
        simulator.Fly(used, seed: 1, run: 5);

        Assert.That(
            simulator.Fly(used, seed: 1, run: 6, withTelemetry: true).Metrics,
            Is.EqualTo(simulator.Fly(Controllers.Create(kind, simulator.Flight), seed: 1, run: 6).Metrics));
    }

    private static UplinkPackage WithoutErrors(UplinkPackage package) => package with
    {
        Flight = package.Flight with
        {
            Impulsive = package.Flight.Impulsive! with { BiasMaxMps = Vec3.Zero },
            Electric = package.Flight.Electric! with { BiasMaxMps2 = Vec3.Zero, MaxMps2 = Vec3.All(1) },
        },
    };

    private static FlightRecord Fly(UplinkPackage package, LvlhState start, params Command[] commands) =>
        new Simulator(package, new(start, new(Vec3.Zero, NoiseScale: 0, []))).Fly(new Script(commands), 0, 0);
}
