using MathNet.Numerics.Distributions;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Scenarios;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests.Guarded;

/// <summary>Small campaigns of flights in legs, which hold what the large ones in docs/results.md show.</summary>
public sealed class ApproachTests
{
    private const string Kernel = "spk/de440s_excerpt_2025_2030.bsp";

    [TestCase("gateway-docking", 25, 1.035)]
    [TestCase("gateway-flyaround", 100, 0.33)]
    [TestCase("electric-tug", 30, 0.275)]
    public void It_keeps_every_rule_on_little_fuel(string scenario, int count, double deltaVMps)
    {
        FlightMetrics[] runs = ExamplePackages.Build(scenario).Campaign(ControllerKind.Guarded, count);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(runs.Count(run => !run.Success || run.Alerts != Alerts.None), Is.Zero);
        Assert.That(runs.Average(run => run.DeltaVMps), Is.LessThan(deltaVMps));
        Assert.That(runs.Max(run => run.DeltaVMps), Is.LessThan(1.1 * deltaVMps));
    }

    [Test]
    public void It_docks_on_a_date_along_the_line_to_the_Sun()
    {
        string kernel = Folders.PublicData(Kernel);

        FlightMetrics[] runs = ExamplePackages.Build("gateway-docking-2028", $"environment.kernel='{kernel}'")
            .Campaign(ControllerKind.Guarded, 5);

        Assert.That(runs.Select(run => run.Success && run.Contact is not null && run.DeltaVMps < 1.1), Is.All.True);
    }

    // Its drifts pass perilune some 15 km out, where a margin for the linear model's whole error has no plan.
    [Test]
    public void It_flies_an_approach_whose_drifts_pass_perilune()
    {
        FlightMetrics[] runs = ExamplePackages
            .Build(
                "gateway-flyaround",
                "window.after_perilune_s=-60000",
                "chaser.position_m=[-8000,0,0]",
                "impulsive.max_mps=1",
                "leg.around.steps=15")
            .Campaign(ControllerKind.Guarded, 20);

        Assert.That(runs.Select(run => run.Success && !run.PromiseLost), Is.All.True);
    }

    [Test]
    public void It_spends_the_risk_that_it_is_given_and_no_more()
    {
        FlightMetrics[] runs = ExamplePackages.Build("gateway-flyaround", "controller.risk=0.1", "leg.around.steps=12")
            .Campaign(ControllerKind.Guarded, 600);

        Assert.That(runs.Count(run => !run.Success), Is.InRange(10, 60));
    }

    [Test]
    public void It_meets_the_contact_limits_at_twice_the_stated_noise()
    {
        UplinkPackage package = Docking(truth => truth with { NoiseScale = 2 });

        FlightMetrics[] runs = package.Campaign(ControllerKind.Guarded, 6);

        Assert.That(runs.SelectMany(run => run.Broken), Does.Not.Contain("contact"));
    }

    // The plan has 0.6 m/s. To keep every margin that can just be kept would take over 2 m/s on average.
    [Test]
    public void Once_the_promise_is_lost_it_does_not_keep_margins_at_any_price()
    {
        FlightMetrics[] runs =
            ExamplePackages.Build("freighter", "truth.noise_scale=3").Campaign(ControllerKind.Guarded, 16);

        Assert.That(runs.Average(run => run.DeltaVMps), Is.LessThan(1.3));
    }

    [Test]
    public void It_docks_though_its_largest_burns_fail()
    {
        UplinkPackage package = Docking(truth => truth with { MissedSteps = [0, 12, 46] });

        FlightMetrics[] runs = package.Campaign(ControllerKind.Guarded, 3);

        Assert.That(runs.Select(run => (run.Success, run.Alerts)), Is.All.EqualTo((true, Alerts.BurnMissed)));
    }

    // The burn at node 36 stops the chaser for its hold, which it otherwise overshoots.
    [Test]
    public void Dead_thrusters_are_warned_of_before_they_break_a_rule()
    {
        FlightRecord flight = Docking(truth => truth with { MissedSteps = [.. Enumerable.Range(36, 77)] })
            .Fly(ControllerKind.Guarded);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(
            flight.Steps.Skip(36).Take(3).Select(step => step.Command.Alerts),
            Is.EqualTo(new[] { Alerts.None, Alerts.BurnMissed, Alerts.BurnMissed | Alerts.PromiseLost }));
        Assert.That((flight.Metrics.Success, flight.Metrics.Forewarning), Is.EqualTo((false, Forewarning.Given)));
    }

    // In these runs, mild news at node 1 leaves the room just possible, for over 3 m/s, and uses up the step's work.
    [TestCase(35, 13)]
    [TestCase(3, 13)]
    public void A_step_that_is_out_of_time_does_not_fly_a_plan_with_dear_room(int seed, int run)
    {
        BuildResult built = PackageBuilder.Build(
            Scenario.Parse(new RandomApproaches(seed).Toml(), "random.toml", ".", ["leg.in.steps=5"]));

        FlightMetrics flight = built.Package.Fly(ControllerKind.Guarded, run).Metrics;

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That((flight.Success, flight.PromiseLost), Is.EqualTo((true, false)));
        Assert.That(flight.DeltaVMps, Is.LessThan(1.4 * built.Plan.Value.DeltaVMps!.Value));
    }

    [Test]
    public void A_step_allocates_nothing_and_a_flight_does_not_depend_on_the_last(
        [Values("gateway-docking", "electric-tug")] string scenario)
    {
        UplinkPackage package = ExamplePackages.Build(scenario);
        IController controller = Controllers.Create(ControllerKind.Guarded, package.Flight);
        FlightRecord first = package.Fly(controller);
        Measurement[] measurements = [.. first.Steps.Select(step => step.Measurement)];
        measurements[^9] = Measurement.Missed;
        measurements[^5] = measurements[^4] = new(new LvlhState(new(-50, 90, 0), new(-1, 1, 0)));

        long Fly()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            controller.Reset();
            foreach (Measurement measurement in measurements)
            {
                controller.Step(measurement);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(Enumerable.Range(0, 3).Min(_ => Fly()), Is.Zero);
        Assert.That(
            package.Fly(controller).Steps.Select(step => step.Command),
            Is.EqualTo(first.Steps.Select(step => step.Command)));
    }

    [Test]
    public void The_papers_controllers_refuse_legs(
        [Values(ControllerKind.Nominal, ControllerKind.Robust)] ControllerKind kind) =>
        Assert.That(
            () => Controllers.Create(kind, ExamplePackages.Build("gateway-flyaround").Flight),
            Throws.ArgumentException.With.Message.Contains("Only guarded"));

    /// <summary>NRHO_SURVEY_RUNS raises the runs for each scenario, for the survey in docs/results.md.</summary>
    [Test]
    public void It_keeps_its_promise_on_random_approaches([Range(0, 29)] int seed) =>
        AssertKeepsPromise(seed, new RandomApproaches(seed).Toml());

    [Test]
    public void It_keeps_its_promise_on_random_approaches_in_the_Suns_frame([Range(100, 105)] int seed) =>
        AssertKeepsPromise(seed, new RandomApproaches(seed).Toml(Folders.PublicData(Kernel)));

    private static void AssertKeepsPromise(int seed, string scenario)
    {
        int count = int.TryParse(Environment.GetEnvironmentVariable("NRHO_SURVEY_RUNS"), out int asked) ? asked : 2;
        BuildResult built = PackageBuilder.Build(Scenario.Parse(scenario, "random.toml", "."));

        FlightMetrics[] runs = built.Package.Campaign(ControllerKind.Guarded, count);

        int failed = runs.Count(run => !run.Success);
        double plannedMps = built.Plan.Value.DeltaVMps!.Value, mean = runs.Average(run => run.DeltaVMps) / plannedMps;
        TestContext.Out.WriteLine(
            $"seed {seed} failed {failed} {string.Join(' ', runs.SelectMany(run => run.Broken))} "
            + $"lost {runs.Count(run => run.PromiseLost)} plan {plannedMps:F3} "
            + $"mean {mean:F3} most {runs.Max(run => run.DeltaVMps) / plannedMps:F3}");
        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(
            failed == 0 ? 1 : 1 - Binomial.CDF(built.Package.Flight.Tuning.Risk, count, failed - 1),
            Is.GreaterThan(0.003));
        Assert.That(mean, Is.LessThan(1.25));
    }

    private static UplinkPackage Docking(Func<Truth, Truth> change)
    {
        UplinkPackage package = ExamplePackages.Build("gateway-docking");
        return package with { Simulation = package.Simulation with { Truth = change(package.Simulation.Truth) } };
    }
}
