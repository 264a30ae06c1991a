using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Onboard.Simulation.Plant;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Simulation;

public class ErrorModelTests
{
    private const int Draws = 20_000;

    private static readonly Truth Aligned = new(Vec3.Zero, 1, []), Noisy = Aligned with { NoiseScale = 2 };

    private static UplinkPackage Hybrid => ExamplePackages.Build("paper-hybrid");

    private static FlightSection Exact => Hybrid.Flight with
    {
        Impulsive = new(Vec3.All(0.1), Vec3.Zero, Vec3.Zero, 0),
        Electric = new(Vec3.All(1e-4), Vec3.Zero, Vec3.Zero, 1, 400),
        Pointing = new(0, 0),
    };

    [Test]
    public void Applied_is_the_turned_sum_of_the_clipped_command_and_the_noise()
    {
        var command = new Command { ImpulseMps = new(0.5, -0.02, 0.03), Thrust = new([new(-3e-4, 2e-5, 0)]) };

        (Vec3 impulse, AppliedThrust thrust) =
            Vehicle(Hybrid.Flight, Hybrid.Simulation.Truth, 7, 42).Fire(0, command);

        // From the Python generator and SciPy's rotations.
        var expectedImpulse = new Vec3(0.10215181864777922, -0.020439319732354883, 0.02243264404266675);
        var expectedThrust = new Vec3(-0.00010064823537612398, 1.9904105350903336e-05, 7.550099097943478e-06);
        Assert.That((impulse - expectedImpulse).Length, Is.LessThan(1e-15));
        Assert.That((thrust.AccelerationMps2(0.3) - expectedThrust).Length, Is.LessThan(1e-18));
    }

    [Test]
    public void Biases_are_uniform_and_do_not_follow_the_noise_scale()
    {
        Thrusters[] runs =
            [.. Enumerable.Range(0, Draws).Select(run => Vehicle(Hybrid.Flight, Noisy, 1, run))];

        AssertDrawnFrom(new ContinuousUniform(-5e-4, 5e-4), runs.Select(run => run.ImpulseBiasMps.Y));
        AssertDrawnFrom(new ContinuousUniform(-5e-7, 5e-7), runs.Select(run => run.ThrustBiasMps2.Z));
        AssertUncorrelated(runs.Select(run => run.ImpulseBiasMps.X), runs.Select(run => run.ThrustBiasMps2.X));
    }

    [Test]
    public void A_zero_command_still_brings_white_Gaussian_noise_about_the_bias()
    {
        var thrusters = Vehicle(Hybrid.Flight with { Pointing = new(0, 0) }, Noisy, 1, 0);
        (Vec3 Impulse, AppliedThrust Thrust)[] fired =
            [.. Enumerable.Range(0, Draws).Select(_ => thrusters.Fire(0, default))];
        double[] impulses = [.. fired.Select(step => step.Impulse.X)];
        double[] thrusts = [.. fired.Select(step => step.Thrust.AccelerationMps2(0.5).X)];

        AssertDrawnFrom(new Normal(thrusters.ImpulseBiasMps.X, 1e-3), impulses);
        AssertDrawnFrom(new Normal(thrusters.ThrustBiasMps2.X, 1e-6), thrusts);
        AssertUncorrelated(impulses, thrusts);
        AssertUncorrelated(impulses[1..], impulses[..^1]);
        AssertUncorrelated(impulses, fired.Select(step => step.Impulse.Y));
    }

    [Test]
    public void Pointing_is_Gaussian_about_the_misalignment_and_the_same_for_both_types()
    {
        var thrusters = Vehicle(Exact with { Pointing = new(1e-4, 0) }, new(new(0, 0, 5e-4), 2, []), 1, 0);
        var command = new Command { ImpulseMps = new(0.1, 0, 0), Thrust = new([new(1e-4, 0, 0)]) };
        (Vec3 Impulse, AppliedThrust Thrust)[] fired =
            [.. Enumerable.Range(0, Draws).Select(_ => thrusters.Fire(0, command))];

        AssertDrawnFrom(new Normal(5e-4, 2e-4), fired.Select(step => step.Impulse.Y / 0.1));
        AssertDrawnFrom(new Normal(0, 2e-4), fired.Select(step => step.Impulse.Z / 0.1));
        Assert.That(
            fired.Select(step => (1e3 * step.Thrust.AccelerationMps2(1) - step.Impulse).Length),
            Is.All.InRange(0, 1e-15));
    }

    [Test]
    public void Navigation_errors_grow_with_the_range()
    {
        var sensor = new NavigationSensor(new(0.1, 0.005, 1e-3), Noisy, 1, 0);
        var state = new LvlhState(new(300, 400, 0), new(0.1, 0, 0));
        LvlhState[] seen = [.. Enumerable.Range(0, Draws).Select(_ => sensor.Measure(state).State!.Value)];

        AssertDrawnFrom(new Normal(400, 2 * (0.1 + 0.005 * 500)), seen.Select(s => s.PositionM.Y));
        AssertDrawnFrom(new Normal(0.1, 2e-3), seen.Select(s => s.VelocityMps.X));
        AssertUncorrelated(seen.Select(s => s.PositionM.X), seen.Select(s => s.VelocityMps.X));
    }

    [Test]
    public void Short_and_missed_burns_fire_nothing_and_shift_no_later_draw()
    {
        FlightSection flight = Hybrid.Flight with { Impulsive = Hybrid.Flight.Impulsive! with { MinMps = 0.01 } };
        var quiet = Vehicle(flight, Aligned with { MissedSteps = [1] }, 3, 4);
        var busy = Vehicle(flight, Aligned, 3, 4);
        var burn = new Command { ImpulseMps = new(0.01, 0, 0), Thrust = new([new(1e-5, 0, 0)]) };
        busy.Fire(0, burn);
        busy.Fire(1, burn);

        Assert.That(quiet.Fire(0, new Command { ImpulseMps = Vec3.All(0.005) }).ImpulseMps, Is.EqualTo(Vec3.Zero));
        (Vec3 impulse, AppliedThrust thrust) = quiet.Fire(1, burn);
        Assert.That((impulse, thrust.AccelerationMps2(0.5)), Is.EqualTo((Vec3.Zero, Vec3.Zero)));

        var (late, usual) = (quiet.Fire(2, burn), busy.Fire(2, burn));
        Assert.That(late.ImpulseMps, Is.EqualTo(usual.ImpulseMps).And.Not.EqualTo(Vec3.Zero));
        Assert.That(late.Thrust.AccelerationMps2(0), Is.EqualTo(usual.Thrust.AccelerationMps2(0)));
    }

    [Test]
    public void Thrust_is_clipped_in_time_and_not_at_its_control_points()
    {
        var ramp = new Command { Thrust = new([Vec3.Zero, new(2e-4, 0, 0)]) };

        AppliedThrust thrust = Vehicle(Exact, Aligned, 0, 0).Fire(0, ramp).Thrust;

        Assert.That(thrust.AccelerationMps2(0.25).X, Is.EqualTo(0.5e-4).Within(1e-18));
        Assert.That(thrust.AccelerationMps2(0.75).X, Is.EqualTo(1e-4));
        Assert.That(thrust.MeanLengthMps2(), Is.EqualTo(0.75e-4).Within(1e-16));
    }

    [Test]
    public void Each_types_scale_is_Gaussian_holds_for_a_run_and_leaves_the_noise_alone()
    {
        FlightSection flight = Exact with
        {
            Impulsive = Exact.Impulsive! with { ScaleSigma = 0.01, BiasMaxMps = new(0, 0.01, 0) },
            Electric = Exact.Electric! with { ScaleSigma = 0.03 },
        };
        var beyondBounds = new Command { ImpulseMps = new(0.5, 0, 0), Thrust = new([new(3e-4, 0, 0)]) };
        Thrusters[] runs = [.. Enumerable.Range(0, Draws).Select(run => Vehicle(flight, Noisy, 1, run))];
        (Vec3 Impulse, AppliedThrust Thrust)[] fired = [.. runs.Select(run => run.Fire(0, beyondBounds))];
        double[] impulses = [.. fired.Select(step => step.Impulse.X / 0.1)];
        double[] thrusts = [.. fired.Select(step => step.Thrust.AccelerationMps2(0.5).X / 1e-4)];

        AssertDrawnFrom(new Normal(1, 0.02), impulses);
        AssertDrawnFrom(new Normal(1, 0.06), thrusts);
        AssertUncorrelated(impulses, thrusts);
        Assert.That(runs[0].Fire(1, beyondBounds).ImpulseMps, Is.EqualTo(fired[0].Impulse));
        Assert.That(fired[0].Impulse.Y, Is.EqualTo(runs[0].ImpulseBiasMps.Y));
    }

    [Test]
    public void The_sensors_scale_and_bearing_are_Gaussian_and_hold_for_a_run()
    {
        var errors = new NavigationErrors(0, 0, 0) { ScaleSigma = 0.005, BearingBiasSigmaRad = 1e-3 };
        var state = new LvlhState(new(1000, 0, 0), new(0, 2, 0));
        NavigationSensor[] runs =
            [.. Enumerable.Range(0, Draws).Select(run => new NavigationSensor(errors, Noisy, 1, run))];
        LvlhState[] seen = [.. runs.Select(sensor => sensor.Measure(state).State!.Value)];

        AssertDrawnFrom(new Normal(1000, 10), seen.Select(s => s.PositionM.Length));
        AssertDrawnFrom(new Normal(0, 2e-3), seen.Select(s => s.PositionM.Y / s.PositionM.X));
        AssertDrawnFrom(new Normal(0, 2e-3), seen.Select(s => s.PositionM.Z / s.PositionM.X));
        AssertDrawnFrom(new Normal(0, 2e-3), seen.Select(s => s.VelocityMps.Z / s.VelocityMps.Y));
        AssertUncorrelated(seen.Select(s => s.PositionM.Length), seen.Select(s => s.PositionM.Z));
        Assert.That(seen.Select(s => s.PositionM.Length - 500 * s.VelocityMps.Length), Is.All.InRange(-1e-9, 1e-9));
        Assert.That(seen.Select(s => s.PositionM.Dot(s.VelocityMps)), Is.All.InRange(-1e-9, 1e-9));
        Assert.That(runs[0].Measure(state).State, Is.EqualTo(seen[0]));
    }

    [Test]
    public void The_start_and_the_disturbance_are_Gaussian_on_each_axis()
    {
        var conditions = new FlightConditions(new(new(500, 0, 0), new(0, 0, -1)), Noisy);
        LvlhState[] starts =
            [.. Enumerable.Range(0, Draws).Select(run => conditions.DrawStart(new(100, 0.01), 1, run))];
        Vec3[] pushes = [.. Enumerable.Range(0, Draws).Select(run => conditions.DrawDisturbanceMps2(3e-8, 1, run))];

        AssertDrawnFrom(new Normal(500, 200), starts.Select(start => start.PositionM.X));
        AssertDrawnFrom(new Normal(-1, 0.02), starts.Select(start => start.VelocityMps.Z));
        AssertDrawnFrom(new Normal(0, 6e-8), pushes.Select(push => push.Y));
        AssertUncorrelated(starts.Select(start => start.PositionM.X), starts.Select(start => start.VelocityMps.X));
        AssertUncorrelated(starts.Select(start => start.PositionM.X), pushes.Select(push => push.X));
        AssertUncorrelated(pushes.Select(push => push.X), pushes.Select(push => push.Z));
    }

    private static Thrusters Vehicle(FlightSection flight, Truth truth, ulong seed, int run) =>
        new(flight, new(flight), truth, seed, run);

    // Kolmogorov and Smirnov's test, at a level of 0.1%.
    private static void AssertDrawnFrom(IContinuousDistribution expected, IEnumerable<double> draws)
    {
        double distance = draws.Order()
            .Select((x, i) => Math.Abs(expected.CumulativeDistribution(x) - (i + 0.5) / Draws))
            .Aggregate(Math.Max);
        Assert.That(distance, Is.InRange(0, 1.95 / Math.Sqrt(Draws)));
    }

    private static void AssertUncorrelated(IEnumerable<double> a, IEnumerable<double> b) =>
        Assert.That(Correlation.Pearson(a, b), Is.Zero.Within(3.3 / Math.Sqrt(Draws)));
}
