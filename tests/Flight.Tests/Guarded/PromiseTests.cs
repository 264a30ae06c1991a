using MathNet.Numerics.Distributions;
using Nrho.Contracts.Model;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests.Guarded;

/// <summary>Small campaigns that hold what the large ones in docs/results.md show.</summary>
public sealed class PromiseTests
{
    // Its chaser starts towards a face faster than its thrust can stop it.
    private const int InfeasibleSeed = 24;

    private static IEnumerable<int> FeasibleSeeds => Enumerable.Range(0, 70).Except([InfeasibleSeed]);

    [TestCase("paper-impulsive", 0.24, 3.0)]
    [TestCase("paper-electric", 0.24, 2.5)]
    [TestCase("paper-hybrid", 0.25, 3.0)]
    [TestCase("gateway-perilune", 0.38, 3.0)]
    [TestCase("gateway-apolune", 0.23, 3.5)]
    public void It_arrives_on_little_fuel(string scenario, double deltaVMps, double missM)
    {
        FlightMetrics[] runs = ExamplePackages.Build(scenario).Campaign(ControllerKind.Guarded, 150);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(runs.Count(run => !run.Success || run.Alerts.HasFlag(Alerts.CannotArrive)), Is.Zero);
        Assert.That(runs.Average(run => run.DeltaVMps), Is.LessThan(deltaVMps));
        Assert.That(runs.Average(run => run.ArrivalM.Length), Is.LessThan(missM));
        Assert.That(runs.Average(run => run.SpeedMps), Is.LessThan(3e-3));
    }

    [Test]
    public void It_spends_the_risk_that_it_is_given_to_arrive_closer(
        [Values("paper-impulsive", "gateway-apolune")] string scenario)
    {
        FlightMetrics[] Fly(double risk, int runs) => ExamplePackages
            .Build(scenario, "window.steps=15", FormattableString.Invariant($"controller.risk={risk}"))
            .Campaign(ControllerKind.Guarded, runs);
        FlightMetrics[] bold = Fly(0.1, 1000), careful = Fly(0.01, 1000);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(bold.Count(run => !run.CorridorKept), Is.InRange(10, 100));
        Assert.That(careful.Count(run => !run.CorridorKept), Is.LessThanOrEqualTo(10));
        Assert.That(
            bold.Average(run => run.ArrivalM.Length),
            Is.LessThan(0.9 * careful.Average(run => run.ArrivalM.Length)));
    }

    [Test]
    public void It_adapts_to_twice_the_stated_noise([Values("paper-electric", "gateway-apolune")] string scenario)
    {
        FlightMetrics[] runs =
            ExamplePackages.Build(scenario, "truth.noise_scale=2").Campaign(ControllerKind.Guarded, 200);

        Assert.That(runs.Count(run => !run.CorridorKept), Is.LessThanOrEqualTo(2));
    }

    [Test]
    public void It_stops_on_a_short_window_where_braking_saturates(
        [Values("paper-impulsive", "paper-electric")] string scenario)
    {
        FlightMetrics[] runs = ExamplePackages
            .Build(scenario, "window.duration_s=7200", "window.steps=20")
            .Campaign(ControllerKind.Guarded, 50);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(runs.Count(run => !run.CorridorKept), Is.Zero);
        Assert.That(runs.Average(run => run.SpeedMps), Is.LessThan(3e-3));
        Assert.That(runs.Average(run => run.ArrivalM.Length), Is.LessThan(3));
    }

    /// <summary>NRHO_SURVEY_RUNS raises the runs for each scenario, for the survey in docs/results.md.</summary>
    [TestCaseSource(nameof(FeasibleSeeds))]
    public void It_keeps_its_promise_on_random_scenarios(int seed)
    {
        int count = int.TryParse(Environment.GetEnvironmentVariable("NRHO_SURVEY_RUNS"), out int asked) ? asked : 8;
        UplinkPackage package = RandomScenarios.Package(seed);
        Assert.That(WindowFeasibility.Holds(package.Flight));

        FlightMetrics[] runs = package.Campaign(ControllerKind.Guarded, count);
        FlightMetrics[] robust = package.Campaign(ControllerKind.Robust, Math.Max(1, count / 100));
        int left = runs.Count(run => !run.CorridorKept);
        double deltaV = runs.Average(run => run.DeltaVMps), robustDeltaV = robust.Average(run => run.DeltaVMps);
        double miss = runs.Average(run => run.ArrivalM.Length), robustMiss = robust.Average(run => run.ArrivalM.Length);
        double speed = runs.Average(run => run.SpeedMps);
        TestContext.Out.WriteLine(
            $"seed {seed} left {left} v {speed:F4} dv {deltaV:F4} {robustDeltaV:F4} miss {miss:F2} {robustMiss:F2}");

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(
            left == 0 ? 1 : 1 - Binomial.CDF(package.Flight.Tuning.Risk, count, left - 1),
            Is.GreaterThan(0.02));
        Assert.That(deltaV, Is.LessThan(robustDeltaV));
        Assert.That(speed, Is.LessThan(5e-3));
    }

    // These start near a face of a narrow cone, where a burn's pointing noise can take away more than the burn gains.
    [Test]
    public void It_does_not_chase_its_own_noise_with_ever_larger_burns([Values(317, 361, 406)] int seed)
    {
        UplinkPackage package = RandomScenarios.Package(seed);
        FlightMetrics[] runs = package.Campaign(ControllerKind.Guarded, 20);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(runs.Count(run => !run.CorridorKept), Is.Zero);
        Assert.That(
            runs.Average(run => run.DeltaVMps),
            Is.LessThan(package.Campaign(ControllerKind.Robust, 5).Average(run => run.DeltaVMps)));
    }

    [Test]
    public void It_knows_a_random_scenario_that_no_flight_can_keep()
    {
        UplinkPackage package = RandomScenarios.Package(InfeasibleSeed);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(WindowFeasibility.Holds(package.Flight), Is.False);
        Assert.That(package.Fly(ControllerKind.Guarded).Steps[0].Command.Alerts, Is.EqualTo(Alerts.PromiseLost));
    }
}
