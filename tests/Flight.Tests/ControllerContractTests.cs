using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Flight.Guarded;
using Nrho.Onboard.Flight.Paper;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests;

/// <summary>What every controller owes its host.</summary>
[TestFixture(ControllerKind.Nominal)]
[TestFixture(ControllerKind.Robust)]
[TestFixture(ControllerKind.Guarded)]
public sealed class ControllerContractTests(ControllerKind kind)
{
    private static UplinkPackage Hybrid => ExamplePackages.Build("paper-hybrid", "window.steps=12");

    [Test]
    public void A_step_allocates_nothing([Values("paper-impulsive", "paper-electric", "saturated")] string scenario)
    {
        UplinkPackage package = ExamplePackages.Build(scenario, "window.steps=16", "truth.missed_steps=[3]");
        IController controller = Controllers.Create(kind, package.Flight);
        Measurement[] measurements = [.. package.Fly(controller).Steps.Select(step => step.Measurement)];
        measurements[5] = Measurement.Missed;
        measurements[9] = measurements[10] = new(new(new(50, 900, 0), new(-1, 1, 0)));
        int relaxed = 0;

        long Fly()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            controller.Reset();
            foreach (Measurement measurement in measurements)
            {
                relaxed += controller.Step(measurement).Status == StepStatus.Relaxed ? 1 : 0;
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The flights are the same, so what a step allocates shows in each. What the runtime counts while it loads
        // types, or while another test sets off a collection, does not.
        long least = Enumerable.Range(0, 4).Min(_ => Fly());
        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(least, Is.Zero);
        Assert.That(relaxed, Is.Positive);
    }

    [Test]
    public void A_flight_does_not_depend_on_the_one_before()
    {
        IController used = Controllers.Create(kind, Hybrid.Flight);
        Hybrid.Fly(used.Misinformed((step, seen) => step > 10 ? new(new(Vec3.All(-1e4), Vec3.All(3))) : seen), run: 5);

        Assert.That(
            Hybrid.Fly(used).Steps.Select(step => step.Command),
            Is.EqualTo(Hybrid.Fly(kind).Steps.Select(step => step.Command)));
    }

    [Test]
    public void A_flight_ends_after_its_last_node()
    {
        IController controller = Controllers.Create(kind, Hybrid.Flight);
        Hybrid.Fly(controller);

        Assert.That(() => controller.Step(Measurement.Missed), Throws.InvalidOperationException);
    }

    [Test]
    public void Without_any_measurement_the_chaser_coasts()
    {
        Command command = Controllers.Create(kind, Hybrid.Flight).Step(Measurement.Missed);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(command.Status, Is.EqualTo(StepStatus.Fallback));
        Assert.That(command.InMps(1), Has.Length.EqualTo(18).And.All.Zero);
    }

    [Test]
    public void A_first_state_in_kilometres_is_an_unexpected_start([Values(0, 2)] int firstSeen)
    {
        Alerts[] Fly(double scale) =>
        [
            .. Hybrid.Fly(Controllers.Create(kind, Hybrid.Flight).Misinformed((step, seen) => step < firstSeen
                    ? Measurement.Missed
                    : new(new(scale * seen.State!.Value.PositionM, scale * seen.State.Value.VelocityMps))))
                .Steps.Select(step => step.Command.Alerts & Alerts.UnexpectedStart),
        ];

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(Fly(1), Has.All.EqualTo(Alerts.None));
        Assert.That(Fly(1e-3), Has.One.EqualTo(Alerts.UnexpectedStart).And.ItemAt(firstSeen).Not.EqualTo(Alerts.None));
    }

    [Test]
    public void A_measurement_that_is_not_a_number_counts_as_missed(
        [Values(double.NaN, double.PositiveInfinity, 1e200)] double value)
    {
        Command[] Fly(Measurement fifth) =>
        [
            .. Hybrid.Fly(Controllers.Create(kind, Hybrid.Flight).Misinformed((step, seen) => step == 5 ? fifth : seen))
                .Steps.Select(step => step.Command),
        ];

        Command[] missed = Fly(Measurement.Missed), broken = Fly(new(new(new(1, value, 1), Vec3.Zero)));

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(
            broken.Select(c => c with { Alerts = default }),
            Is.EqualTo(missed.Select(c => c with { Alerts = default })));
        Assert.That(missed[5].Alerts, Is.EqualTo(Alerts.MeasurementMissed));
        Assert.That(broken[5].Alerts, Is.EqualTo(Alerts.MeasurementRejected));
    }

    [Test]
    public void A_hopeless_approach_is_relaxed_and_brakes_in_full(
        [Values("paper-impulsive", "paper-electric", "paper-hybrid")] string scenario)
    {
        FlightSection flight = ExamplePackages.Build(scenario).Flight;

        Command command = Controllers.Create(kind, flight).Step(new(new(new(200, 0, 0), new(-0.9, 0, 0))));

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(command.Status, Is.EqualTo(StepStatus.Relaxed));
        Assert.That(command.ImpulseMps.X, Is.EqualTo(flight.Impulsive?.MaxMps.X ?? 0).Within(1e-7));
        Assert.That(command.Thrust.At(0.5).X, Is.EqualTo(flight.Electric?.MaxMps2.X ?? 0).Within(1e-9));
    }

    [Test]
    public void No_measurements_make_it_command_past_a_bound()
    {
        FlightSection flight =
            ExamplePackages.Build("paper-hybrid", "window.steps=5", "impulsive.min_mps=0.002").Flight;
        IController controller = Controllers.Create(kind, flight);
        Random random = new(7);
        Vec3 Wild(double size) => Math.Pow(10, size * random.NextDouble())
            * new Vec3(random.NextDouble() - 0.3, random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        for (int run = 0; run < 45; run++)
        {
            controller.Reset();
            while (controller.NextStep <= flight.Steps)
            {
                Command command =
                    controller.Step(new(random.Next(6) == 0 ? null : new(Wild(run % 14), 1e-3 * Wild(run % 15))));
                double thrust = Enumerable.Range(0, 10)
                    .Select(tenth => command.Thrust.At(tenth / 10.0).MaxAbs).Aggregate(Math.Max);
                Assert.That(command.ImpulseMps.MaxAbs, Is.LessThanOrEqualTo(0.1), $"run {run}");
                Assert.That(thrust, Is.LessThanOrEqualTo(1e-4 * (1 + 1e-12)), $"run {run}");
            }
        }
    }

    [Test]
    public void At_the_iteration_bound_it_flies_its_last_plan()
    {
        FlightSection flight = ExamplePackages.Build("gateway-perilune").Flight;
        const int Bound = 60;
        IController bounded = kind == ControllerKind.Guarded
            ? new GuardedController(flight, Bound)
            : new PaperController(flight, kind == ControllerKind.Robust, Bound);

        Command Told(Func<LvlhState, LvlhState> news)
        {
            // Guarded has a plan from loading, and would take later news of this kind for an outlier.
            bounded.Reset();
            LvlhState expected = kind == ControllerKind.Guarded
                ? flight.PlannedStart
                : PaperController.Predict(flight, 0, flight.PlannedStart, bounded.Step(new(flight.PlannedStart)));
            return bounded.Step(new(news(expected)));
        }

        // A plan stands if all goes as predicted, so that shows what the last plan holds.
        Command planned = Told(predicted => predicted), stuck = Told(_ => new(new(200, 0, 0), new(-2, 1, 1)));

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(planned.Status, Is.EqualTo(StepStatus.Optimal));
        Assert.That(stuck.Status, Is.EqualTo(StepStatus.Fallback));
        Assert.That((stuck.ImpulseMps - planned.ImpulseMps).Length, Is.LessThan(0.1 * planned.ImpulseMps.Length));
    }
}
