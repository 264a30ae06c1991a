using Nrho.Contracts.Model;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Planning;
using Nrho.Ground.Products.Scenarios;
using Nrho.Guidance.Planning;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;

namespace Nrho.Ground.Tests.Planning;

public sealed class PlanWarningTests
{
    // A heavy vehicle that turns into the corridor on one large burn, and stops in a small box on another.
    private const string Lander = """
        name = "lander"
        environment = { model = "cr3bp" }
        target = { family = "l2-north", period_days = 7.3 }
        window = { after_perilune_s = 200000 }
        chaser = { mass_kg = 45000, position_m = [-30000, 4000, 9000], velocity_mps = [0.5, 0, 0] }
        impulsive = { thrust_n = 1800, min_mps = 0.002, sigma_mps = 5e-4, scale_sigma = 0.015 }
        pointing = { sigma_deg = 0.2, bias_sigma_deg = 0.3 }
        navigation = { position_sigma_m = 0.05, position_sigma_per_range = 0.001, velocity_sigma_mps = 0.002 }
        corridor = { half_angle_deg = 15, half_width_m = 1, axis = [0, 0, 1] }

        [[leg]]
        name = "in"
        duration_s = 56600
        steps = 8
        end_m = [0, 0, 1500]
        end_within_m = 150

        [[leg]]
        name = "close"
        duration_s = 5400
        steps = 8
        end_m = [0, 0, 60]
        end_within_m = 6
        in_corridor = true
        max_closing_mps = 0.5
        """;

    // With all its room for news, the search swings between plans of up to 1.8 m/s, which keep as little as 2.7σ.
    [Test]
    public void Few_steps_before_a_small_box_are_planned_as_they_are_flown([Values(6, 8, 12, 16)] int steps)
    {
        BuildResult built = Build($"leg.close.steps={steps}");
        PlanStudy study = new(built.Package, built.Plan.Value.Search);
        IController guarded = Controllers.Create(ControllerKind.Guarded, built.Package.Flight);
        double flownMps = Enumerable.Range(0, 10)
            .Average(run => new Simulator(built.Package).Fly(guarded, seed: 1, run).Metrics.DeltaVMps);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(built.Plan.Value.Warnings, Is.Empty);
        Assert.That(built.Plan.Value.DeltaVMps, Is.EqualTo(flownMps).Within(4).Percent);
        Assert.That(study.Spread.MeanDeltaVMps, Is.EqualTo(flownMps).Within(2).Percent);
        Assert.That(study.Rules[0].Sigmas, Is.GreaterThan(3.3), "The quantile of the whole risk is 3.1.");
    }

    [TestCase(1, true)]
    [TestCase(0, false)]
    public void A_search_that_does_not_settle_is_noticed(double roomShare, bool swings)
    {
        Swing? swing = Swing.Of(SideSearch.Run(Build().Package.Flight, new() { RoomShare = roomShare }));

        Assert.That(swing?.Leg, Is.EqualTo(swings ? 1 : null));
    }

    [Test]
    public void A_search_that_fails_before_it_comes_to_the_spheres_does_not_blame_the_linear_model()
    {
        string[] settings =
            ["leg.in.steps=2", "leg.in.end_within_m=60", "leg.in.keep_out_m=1200", "chaser.position_m=[0,0,30000]"];
        UplinkPackage package =
            PackageBuilder.BuildModels(Scenario.Parse(Lander, "lander.toml", "", settings)).Package;

        PlanSearch search = new(package.Flight, package.Simulation);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(search.Obstacle?.Leg, Is.EqualTo("in"));
        Assert.That(search.Guarded.Quality, Is.EqualTo(PlanQuality.Thin));
        Assert.That(
            LinearityCheck.Of(package.Flight, package.Simulation, search.Guarded.Plan).DriftShortfallM, Is.Positive);
        Assert.That(search.Warnings, Is.Empty);
    }

    // The six trials together take more iterations than one step is allowed, and each has a budget of its own.
    [TestCase(200, false)]
    [TestCase(60_000, true)]
    public void Only_a_scatter_that_the_first_step_cannot_absorb_draws_a_warning(int sigmaM, bool warns)
    {
        IReadOnlyList<string> warnings = Warnings(
            $"chaser.position_sigma_m={sigmaM}", "leg.in.duration_s=38600", $"impulsive.max_mps={(warns ? 1 : 99)}");
        Assert.That(warnings.Any(warning => warning.Contains("3σ off")), Is.EqualTo(warns));
    }

    private static IReadOnlyList<string> Warnings(params string[] settings) => Build(settings).Plan.Value.Warnings;

    private static BuildResult Build(params string[] settings) =>
        PackageBuilder.Build(Scenario.Parse(Lander, "lander.toml", "", settings));
}
