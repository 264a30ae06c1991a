using MathNet.Numerics.Distributions;
using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Scenarios;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests.Guarded;

/// <summary>
/// What guarded charges for its first step, against how often that step breaks a rule when every error is drawn from
/// its stated law and flown through the nonlinear dynamics.
/// </summary>
public sealed class StepRiskTests
{
    private const int Samples = 20_000;

    private readonly Random _random = new(3);

    [TestCase("paper-impulsive")]
    [TestCase("paper-electric")]
    [TestCase("paper-hybrid")]
    [TestCase("gateway-apolune")]
    [TestCase("gateway-perilune", "navigation.position_sigma_m=1.5", "corridor.half_angle_deg=[20,50]")]
    [TestCase(
        "paper-impulsive",
        "impulsive.scale_sigma=0.1",
        "navigation.scale_sigma=0.03",
        "navigation.bearing_bias_sigma_deg=2",
        "disturbance.acceleration_sigma_mps2=2e-6")]
    public void A_step_in_the_corridor_is_charged_a_close_bound(string scenario, params string[] overrides)
    {
        UplinkPackage package = ExamplePackages.Build(
            scenario,
            [
                "window.steps=1", "window.duration_s=900", "chaser.position_m=[12,8,-6]",
                "chaser.velocity_mps=[-0.02,0.01,0]", "controller.risk=0.9", .. overrides,
            ]);
        RelativeMotion motion = new(package.Simulation, package.Flight.StepDurationS, 1);
        CorridorRule corridor = new(package.Flight.Corridor);

        AssertBounds(package.Flight, (state, thrust, push) => Enumerable.Range(0, 10)
            .Any(tenth => !corridor.Holds(state = motion.Advance(0, tenth, state, thrust, push))));
    }

    // The first drift passes at speed. The second is slow, so its errors outgrow its range, and it has no nearest point
    // to speak of.
    [TestCase("[-1500,0,0]", "[0.1,0.02,0]", 3e-8)]
    [TestCase("[600,0,0]", "[0,0,0]", 1e-7)]
    public void A_drift_is_charged_a_close_bound(string position, string velocity, double disturbance)
    {
        string scenario = FormattableString.Invariant($$"""
            name = "drift"
            environment = { model = "cr3bp" }
            target = { family = "l2-south", resonance = "9:2" }
            window = { after_perilune_s = 200000 }
            chaser = { position_m = {{position}}, velocity_mps = {{velocity}} }
            impulsive = { max_mps = 0.5, sigma_mps = 3e-4, scale_sigma = 0.02 }
            pointing = { sigma_deg = 0.5, bias_sigma_deg = 0.5 }
            navigation.position_sigma_m = 3
            navigation.velocity_sigma_mps = 0.002
            navigation.scale_sigma = 0.01
            navigation.bearing_bias_sigma_deg = 0.3
            disturbance = { acceleration_sigma_mps2 = {{disturbance}} }
            controller = { risk = 0.9 }
            leg = [
                { name = "safe", duration_s = 60, steps = 1, keep_out_m = 400 },
                { name = "free", duration_s = 60, steps = 1, end_speed_mps = 1 },
            ]
            """);
        UplinkPackage package = PackageBuilder.Build(Scenario.Parse(scenario, "drift.toml", ".")).Package;
        FreeDrift drift = new(package.Simulation, package.Flight);

        AssertBounds(package.Flight, (state, _, push) => drift.Nearest(0, state, push).RangeM < 400);
    }

    private void AssertBounds(FlightSection flight, Func<LvlhState, DrawnThrust, Vec3, bool> breaks)
    {
        IController controller = Controllers.Create(ControllerKind.Guarded, flight);
        Command command = controller.Step(new(flight.PlannedStart));
        double charged = controller.Read(controller.Channels.Count - 1).Value;

        double rate = Enumerable.Range(0, Samples).Count(_ => Draw(flight, command, breaks)) / (double)Samples;

        TestContext.Out.WriteLine($"charged {charged} rate {rate}");
        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(charged, Is.InRange(0.002, 0.5), "The case is one that sampling can judge.");

        // A sphere falls away from its tangent plane, which the corridor's faces do not.
        Assert.That(rate, Is.InRange(charged / (flight.HasLegs ? 5 : 1.5), charged + 3 * Math.Sqrt(charged / Samples)));
    }

    // A true state that would give the planned start as its measurement, and then the step's own errors.
    private bool Draw(FlightSection flight, in Command command, Func<LvlhState, DrawnThrust, Vec3, bool> breaks)
    {
        (Vec3 position, Vec3 velocity) = flight.PlannedStart;
        NavigationErrors sensor = flight.Navigation;
        Mat3 unseen = 1 / Normal.Sample(_random, 1, sensor.ScaleSigma)
            * Mat3.Rotation(Gauss(Vec3.All(sensor.BearingBiasSigmaRad)));
        position = unseen * (position + Gauss(Vec3.All(sensor.PositionSigmaAt(position.Length))));
        velocity = unseen * (velocity + Gauss(Vec3.All(sensor.VelocitySigmaMps)));
        Mat3 turn =
            Mat3.Rotation(Gauss(Vec3.All(flight.Pointing.BiasSigmaRad)) + Gauss(Vec3.All(flight.Pointing.SigmaRad)));
        if (flight.Impulsive is { } impulsive)
        {
            Vec3 scaled = Normal.Sample(_random, 1, impulsive.ScaleSigma) * command.ImpulseMps;
            velocity += turn * (scaled + Within(impulsive.BiasMaxMps) + Gauss(impulsive.SigmaMps));
        }

        Vec3 noise =
            flight.Electric is { } electric ? Within(electric.BiasMaxMps2) + Gauss(electric.SigmaMps2) : default;
        return breaks(
            new(position, velocity), new(command.Thrust, noise, turn), Gauss(Vec3.All(flight.DisturbanceSigmaMps2)));
    }

    private Vec3 Gauss(Vec3 sigma) => new(
        Normal.Sample(_random, 0, sigma.X), Normal.Sample(_random, 0, sigma.Y), Normal.Sample(_random, 0, sigma.Z));

    private Vec3 Within(Vec3 max) => new(
        ContinuousUniform.Sample(_random, -max.X, max.X),
        ContinuousUniform.Sample(_random, -max.Y, max.Y),
        ContinuousUniform.Sample(_random, -max.Z, max.Z));

    private readonly record struct DrawnThrust(ThrustProfile Commanded, Vec3 NoiseMps2, Mat3 Turn) : IThrustHistory
    {
        public Vec3 AccelerationMps2(double fraction) => Turn * (Commanded.At(fraction) + NoiseMps2);
    }
}
