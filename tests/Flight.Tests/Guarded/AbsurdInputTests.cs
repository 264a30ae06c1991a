using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Planning;
using Nrho.Guidance.Solver;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests.Guarded;

/// <summary>Numbers that overflow neither pass for safe, nor outlast their cause.</summary>
public sealed class AbsurdInputTests
{
    private static UplinkPackage Flyaround => ExamplePackages.Build("gateway-flyaround");

    // The first of two such measurements is rejected, unless it is the first of all.
    [TestCase("gateway-flyaround", 4, 5, 1e9)]
    [TestCase("paper-hybrid", 0, 0, 9e11)]
    [TestCase("paper-hybrid", 4, 5, 9e11)]
    public void A_plan_for_an_absurd_state_goes_with_that_state(string scenario, int first, int last, double sizeM)
    {
        UplinkPackage package = ExamplePackages.Build(scenario);
        Measurement absurd = new(new LvlhState(sizeM * new Vec3(1, -0.5, 0.3), 1e-4 * sizeM * new Vec3(-1, 0.2, 1)));

        FlightRecord flight = package.Fly(Controllers.Create(ControllerKind.Guarded, package.Flight)
            .Misinformed((step, seen) => step >= first && step <= last ? absurd : seen));

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(flight.Steps.Skip(last + 1).Count(step => step.Command.Status == StepStatus.Fallback), Is.Zero);
        Assert.That(flight.Metrics.Broken, Is.Empty);
    }

    [Test]
    public void A_sphere_is_kept_on_a_model_without_the_Moons_curvature()
    {
        FlightRecord flight = Flyaround.Fly(Controllers.Create(ControllerKind.Guarded, WithCurvature(Vec3.Zero)));

        Assert.That((flight.Metrics.Success, flight.Metrics.Alerts), Is.EqualTo((true, Alerts.None)));
    }

    [Test]
    public void Drifts_that_overflow_give_no_plan()
    {
        Planner planner = new(WithCurvature(Vec3.UnitX), new());
        planner.StartFrom(Flyaround.Flight.Plan!);

        PlanQuality quality = planner.Improve(0, Effort.InFlight);

        Assert.That((quality, planner.HardOutcome), Is.EqualTo((PlanQuality.None, SolveOutcome.NotFinite)));
    }

    [Test]
    public void A_spread_that_is_not_a_number_counts_as_a_certain_breach()
    {
        Planner planner = new(ExamplePackages.Build("paper-impulsive").Flight, new());
        double Risk() => planner.Uncertainty
            .SpreadOf(planner.Estimate, [Vec3.Zero], ThrusterBehaviour.Silent).ChanceOfBreaking();
        planner.StartAfresh();
        planner.Improve(0, Effort.InFlight);
        double sound = Risk();

        planner.Estimate.Errors[0, 0] = double.NaN;

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(sound, Is.LessThan(1e-9));
        Assert.That(Risk(), Is.EqualTo(1));
    }

    private static FlightSection WithCurvature(Vec3 curvature)
    {
        (FlightSection flight, DriftModel drift) = (Flyaround.Flight, Flyaround.Flight.Model.Drift!);
        drift = drift with { MoonCurvature = [.. drift.MoonCurvature.Select(_ => curvature)] };
        return flight with { Model = flight.Model with { Drift = drift } };
    }
}
