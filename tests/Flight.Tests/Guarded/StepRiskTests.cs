using MathNet.Numerics.Distributions;
using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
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
    public void A_step_in_the_corridor_is_charged_a_close_bound(string scenario, params string[] overrides)
    {
        UplinkPackage package = ExamplePackages.Build(
            scenario,
            ["window.steps=1", "window.duration_s=900", "chaser.position_m=[12,8,-6]", "chaser.velocity_mps=[-0.02,0.01,0]", "controller.risk=0.9", .. overrides]);
        RelativeMotion motion = new(package.Simulation, package.Flight.StepDurationS, 1);
        CorridorRule corridor = new(package.Flight.Corridor);

        AssertBounds(package.Flight, (state, thrust) => Enumerable.Range(0, 10)
            .Any(tenth => !corridor.Holds(state = motion.Advance(0, tenth, state, thrust))));
    }

    private void AssertBounds(FlightSection flight, Func<LvlhState, DrawnThrust, bool> breaks)
    {
        IController controller = Controllers.Create(ControllerKind.Guarded, flight);
        Command command = controller.Step(new(flight.PlannedStart));
        double charged = controller.Read(controller.Channels.Count - 1).Value;

        double rate = Enumerable.Range(0, Samples).Count(_ => Draw(flight, command, breaks)) / (double)Samples;

        TestContext.Out.WriteLine($"charged {charged} rate {rate}");
        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(charged, Is.InRange(0.002, 0.5), "The case is one that sampling can judge.");
        Assert.That(rate, Is.InRange(charged / 2, charged + 3 * Math.Sqrt(charged / Samples)));
    }

    private bool Draw(FlightSection flight, in Command command, Func<LvlhState, DrawnThrust, bool> breaks)
    {
        (Vec3 position, Vec3 velocity) = flight.PlannedStart;
        position += Gauss(Vec3.All(flight.Navigation.PositionSigmaAt(position.Length)));
        velocity += Gauss(Vec3.All(flight.Navigation.VelocitySigmaMps));
        Mat3 turn = Mat3.Rotation(Gauss(Vec3.All(flight.Pointing.BiasSigmaRad)) + Gauss(Vec3.All(flight.Pointing.SigmaRad)));
        if (flight.Impulsive is { } impulsive)
        {
            velocity += turn * (command.ImpulseMps + Within(impulsive.BiasMaxMps) + Gauss(impulsive.SigmaMps));
        }

        Vec3 noise = flight.Electric is { } electric ? Within(electric.BiasMaxMps2) + Gauss(electric.SigmaMps2) : default;
        return breaks(new(position, velocity), new(command.Thrust, noise, turn));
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
