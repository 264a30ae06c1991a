using Nrho.Contracts.Model;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests.Guarded;

public sealed class FilterTests
{
    [Test]
    public void The_misalignment_is_learned_and_its_sigma_is_honest(
        [Values("paper-hybrid", "gateway-apolune")] string scenario)
    {
        UplinkPackage package = ExamplePackages.Build(scenario, "pointing.sigma_deg=0.3", "window.steps=15");
        IController controller = Controllers.Create(ControllerKind.Guarded, package.Flight);
        List<double> errors = [], sigmas = [];
        for (int run = 0; run < 100; run++)
        {
            package.Fly(controller, run);
            for (int axis = 0; axis < 3; axis++)
            {
                TelemetryValue estimate = controller.Read(axis);
                errors.Add((estimate.Value - package.Simulation.Truth.PointingBiasRad[axis]) / estimate.Sigma);
                sigmas.Add(estimate.Sigma);
            }
        }

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(Math.Sqrt(errors.Average(error => error * error)), Is.InRange(0.6, 1.25));

        // A turn about the direction of the large first burn does not show, so a third of the variance stays.
        Assert.That(sigmas.Average(s => s * s), Is.LessThan(Math.Pow(package.Flight.Pointing.BiasSigmaRad, 2) / 2));
    }

    // The disturbance is the one drawn error that a record shows. The rest show in whether the flights keep the risk.
    [Test]
    public void A_disturbance_is_learned_beside_the_other_fixed_errors_and_its_sigma_is_honest()
    {
        UplinkPackage package = ExamplePackages.Build(
            "gateway-apolune",
            "window.steps=15",
            "controller.risk=0.05",
            "impulsive.bias_max_mps=0",
            "impulsive.scale_sigma=0.05",
            "navigation.scale_sigma=0.03",
            "navigation.bearing_bias_sigma_deg=1",
            "chaser.position_sigma_m=3",
            "chaser.velocity_sigma_mps=0.002",
            "disturbance.acceleration_sigma_mps2=1e-6");
        IController controller = Controllers.Create(ControllerKind.Guarded, package.Flight);
        int first = controller.Channels.ToList()
            .FindIndex(channel => channel.Quantity.StartsWith("Disturbance", StringComparison.Ordinal));
        (List<double> errors, List<double> sigmas, int left) = ([], [], 0);
        for (int run = 0; run < 200; run++)
        {
            FlightRecord flight = package.Fly(controller, run);
            left += flight.Metrics.CorridorKept ? 0 : 1;
            for (int axis = 0; axis < 3; axis++)
            {
                TelemetryValue estimate = controller.Read(first + axis);
                errors.Add((estimate.Value - flight.DisturbanceMps2[axis]) / estimate.Sigma);
                sigmas.Add(estimate.Sigma);
            }
        }

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(Math.Sqrt(errors.Average(error => error * error)), Is.InRange(0.8, 1.15));
        Assert.That(sigmas.Average(), Is.LessThan(2e-7));
        Assert.That(left, Is.AtMost(10));
    }

    [Test]
    public void The_noise_level_is_learned([Values(1.5, 4)] double scale)
    {
        UplinkPackage package =
            ExamplePackages.Build("paper-impulsive", FormattableString.Invariant($"truth.noise_scale={scale}"));
        IController controller = Controllers.Create(ControllerKind.Guarded, package.Flight);
        int channel = controller.Channels.ToList().FindIndex(c => c.Component == "thrust");

        double mean = Enumerable.Range(0, 20).Average(run =>
        {
            package.Fly(controller, run);
            return controller.Read(channel).Value;
        });

        Assert.That(mean, Is.EqualTo(scale).Within(10).Percent);
    }
}
