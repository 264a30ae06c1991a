using Nrho.Contracts;
using Nrho.Contracts.Packaging;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Planning;
using Nrho.Ground.Products.Scenarios;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests.Guarded;

/// <summary>What the ground says of flights with very few steps, against what they do in the plant.</summary>
public sealed class RehearsalTests
{
    [Test]
    public void A_plan_costs_about_what_its_flights_do([Values(10, 11, 25, 37, 38)] int seed)
    {
        BuildResult built = Build(new RandomApproaches(seed).Toml(), "leg.in.steps=5");

        double flownMps = built.Package.Campaign(ControllerKind.Guarded, 8).Average(run => run.DeltaVMps);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(built.Plan.Value.Warnings, Is.Empty);
        Assert.That(built.Plan.Value.DeltaVMps, Is.EqualTo(flownMps).Within(5).Percent);
        Assert.That(() => PackageReader.Read(built.Package.Bytes()), Throws.Nothing, "The plan keeps every rule.");
    }

    // The passes end on plans that lack their own margins, and for 89 on one that was made without the spheres.
    [Test]
    public void A_search_that_only_seems_to_keep_its_margins_is_refused([Values(82, 89, 100)] int seed) =>
        Assert.That(
            () => Build(new RandomApproaches(seed).Toml(), "leg.in.steps=3"),
            Throws.InstanceOf<InputException>().With.Message.Contains("flies the leg \"in\" within the rule end"));

    // A thrust that is constant over the last step cannot answer news in both the position and the speed.
    [Test]
    public void Rehearsals_lose_the_promise_as_often_as_flights_do()
    {
        BuildResult built =
            Build(new RandomApproaches(93).Toml(), "leg.in.steps=6", "navigation.velocity_sigma_mps=0.004");

        AssertSameRate(built, rehearsal => rehearsal.LosesPromiseAt is not null, run => run.PromiseLost);
        Assert.That(built.Plan.Value.Warnings, Has.One.Match("risk: guarded loses its promise in .* node 5"));
    }

    [Test]
    public void Rehearsals_fail_to_arrive_as_often_as_flights_do()
    {
        BuildResult built = Build(new RandomScenarios(57).Toml(), "window.steps=6");

        AssertSameRate(built, rehearsal => !rehearsal.Arrives, run => run.Broken.Contains("arrival"));
        Assert.That(built.Plan.Value.Warnings, Has.One.Contains("arrival.within_m: guarded does not arrive in"));
    }

    private static BuildResult Build(string scenario, params string[] overrides) =>
        PackageBuilder.Build(Scenario.Parse(scenario, "random.toml", ".", overrides));

    private static void AssertSameRate(
        BuildResult built, Func<Rehearsal, bool> rehearsed, Func<FlightMetrics, bool> flown)
    {
        const int Runs = 400;
        (Rehearser rehearser, Random random) = (new(built.Package.Flight), new(1));
        int inPlant = built.Package.Campaign(ControllerKind.Guarded, Runs).Count(flown);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(inPlant, Is.InRange(0.15 * Runs, 0.85 * Runs));

        // Three σ of the difference of two such counts.
        Assert.That(
            Enumerable.Range(0, Runs).Count(_ => rehearsed(rehearser.Fly(random))),
            Is.EqualTo(inPlant).Within(3 * Math.Sqrt(2.0 * inPlant * (Runs - inPlant) / Runs)));
    }
}
