using Nrho.Contracts.Model;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests.Guarded;

/// <summary>Thrusters that are too weak for the window.</summary>
public sealed class ShortfallTests
{
    private static readonly string[] Electric =
        ["impulsive.max_mps=0", "electric.max_mps2=1.85e-5", "electric.sigma_mps2=4e-7", "electric.bias_max_mps2=4e-7"];

    // With all the thrust, to speed up and then brake covers a T²/4. That leaves 5,630 m with impulses, of which there
    // is one more than steps, and 6,370 m with the same thrust spread over the steps.
    [TestCase(false, 40, 5500, 7000)]
    [TestCase(true, 40, 6200, 7800)]
    [TestCase(true, 150, 6200, 7800)]
    public void It_ends_at_rest_and_says_so_from_the_start(bool electric, int steps, double nearestM, double furthestM)
    {
        UplinkPackage package =
            ExamplePackages.Build("weak-thrusters", [$"window.steps={steps}", .. electric ? Electric : []]);
        for (int run = 0; run < 3; run++)
        {
            FlightRecord flight = package.Fly(ControllerKind.Guarded, run);

            using IDisposable scope = Assert.EnterMultipleScope();
            Assert.That(flight.Metrics.SpeedMps, Is.LessThan(4e-3));
            Assert.That(flight.Metrics.MissM, Is.InRange(nearestM, furthestM));
            Assert.That(flight.Steps.Select(step => step.Command.Alerts), Is.All.EqualTo(Alerts.CannotArrive));
        }
    }

    // Here not stopping would gain the whole way, which a fixed price on the final speed would sell.
    [Test]
    public void It_stops_though_it_could_reach_the_target_at_speed([Values(20, 200)] int steps)
    {
        FlightRecord flight = ExamplePackages
            .Build(
                "weak-thrusters",
                $"window.steps={steps}",
                Text($"impulsive.max_mps={1.1 / steps}"),
                Text($"impulsive.sigma_mps={0.01 / steps}"),
                "impulsive.bias_max_mps=0")
            .Fly(ControllerKind.Guarded);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(flight.Metrics.SpeedMps, Is.LessThan(3e-3));
        Assert.That(flight.Metrics.MissM, Is.InRange(1000, 4500));
    }

    [Test]
    public void The_alert_ends_up_right_on_either_side_of_the_edge([Range(8400, 9400, 200)] int rangeM)
    {
        FlightRecord flight =
            ExamplePackages.Build("weak-thrusters", $"chaser.position_m=[{rangeM},0,0]").Fly(ControllerKind.Guarded);

        bool[] raised = [.. flight.Steps.Select(step => step.Command.Alerts.HasFlag(Alerts.CannotArrive))];
        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(raised[^1], Is.EqualTo(flight.Metrics.MissM > 25));
        Assert.That(raised, Is.Ordered, "It is never taken back.");
        Assert.That(flight.Metrics.SpeedMps, Is.LessThan(4e-3));
    }

    [Test]
    public void A_chaser_too_fast_to_stop_brakes_all_the_way()
    {
        FlightRecord flight = ExamplePackages
            .Build("weak-thrusters", "chaser.position_m=[60000,0,0]", "chaser.velocity_mps=[-1,0,0]")
            .Fly(ControllerKind.Guarded);

        Vec3[] impulses = [.. flight.Steps.Select(step => step.Command.ImpulseMps)];
        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(impulses.Select(impulse => impulse.X), Is.All.EqualTo(0.02).Within(1e-6));
        Assert.That(flight.Steps[0].Command.Alerts, Is.EqualTo(Alerts.CannotArrive));
    }

    private static string Text(FormattableString text) => FormattableString.Invariant(text);
}
