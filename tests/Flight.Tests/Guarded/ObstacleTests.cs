using Nrho.Contracts;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Scenarios;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests.Guarded;

/// <summary>What the ground says of a flight that the planner cannot fly, or not well.</summary>
public sealed class ObstacleTests
{
    // 2,300 m from rest to rest in five hours takes 0.26 m/s, and 31 impulses of 0.004 m/s give half of that at most.
    [TestCase("impulsive.max_mps=0.004", "rule end", "even without errors", "10 times the thrust")]
    [TestCase("leg.around.end_within_m=2", "rule end", "Without errors there is one", "widen end_within_m")]
    [TestCase("leg.around.end_speed_mps=1e-4", "rule end", "Without errors there is one", "Raise end_speed_mps")]
    public void A_leg_without_a_plan_is_refused_with_its_rule_and_a_cure(string setting, params string[] words)
    {
        string message = Assert.Throws<InputException>(() => Build("gateway-flyaround", setting))!.Message;

        Assert.That(
            words.Append("leg \"around\"").Where(word => !message.Contains(word, StringComparison.Ordinal)),
            Is.Empty,
            message);
    }

    [Test]
    public void A_start_that_drifts_into_the_sphere_whatever_it_does_blames_that_rule() => Assert.That(
        () => Build("electric-tug", "chaser.position_m=[8000,0,0]", "chaser.velocity_mps=[-2,0,0]", "leg.in.steps=12"),
        Throws.TypeOf<InputException>().With.Message.Contains("keep_out"));

    [Test]
    public void A_window_that_cannot_be_reached_builds_with_a_warning() => Assert.That(
        Build("weak-thrusters").Plan.Value.Warnings.Single(),
        Does.Contain("arrival").And.Contain("2 times the thrust would do"));

    [TestCase(400_000, true)]
    [TestCase(2_000, false)]
    public void The_linear_model_is_said_to_be_poor_far_out_at_perilune(int rangeM, bool isPoor) => Assert.That(
        Build("gateway-perilune", $"chaser.position_m=[{rangeM},0,0]", "impulsive.max_mps=50").Plan.Value.Warnings
            .Any(warning => warning.Contains("linear model is poor", StringComparison.Ordinal)),
        Is.EqualTo(isPoor));

    [TestCase(100, true)]
    [TestCase(5, false)]
    public void A_scatter_that_can_start_outside_the_corridor_gets_a_warning(int sigmaM, bool warns) => Assert.That(
        Build("paper-impulsive", $"chaser.position_sigma_m={sigmaM}").Plan.Value.Warnings
            .Any(warning => warning.Contains("lose the promise", StringComparison.Ordinal)),
        Is.EqualTo(warns));

    private static BuildResult Build(string scenario, params string[] settings) =>
        PackageBuilder.Build(Scenario.Load(Folders.Scenario(scenario), settings));
}
