using Nrho.Contracts.Model;
using Nrho.Numerics;
using Nrho.Onboard.Dense;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Flight.Paper;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests.Paper;

/// <summary>The structured path against the printed program and a plain solver.</summary>
public sealed class DenseCrossCheckTests
{
    [Test]
    public void Random_flights_command_the_dense_optimum([Range(0, 29)] int seed)
    {
        string[] sampling = new RandomScenarios(seed).Toml().Contains("[electric]", StringComparison.Ordinal)
            ? [$"electric.bound_samples={7 + seed}"]
            : [];
        UplinkPackage package = RandomScenarios.Package(seed, [$"window.steps={1 + seed % 9}", .. sampling]);

        AssertDenseOptimum(package, [.. Enumerable.Range(0, package.Flight.Steps + 1)]);
    }

    // Here the factors are made in flight, and normals are cut short where the feedback has forgotten them.
    [Test]
    public void A_long_window_commands_the_dense_optimum() =>
        AssertDenseOptimum(
        ExamplePackages.Build(
            "paper-electric", "window.steps=54", "electric.bound_samples=27", "controller.terminal_weight=1e8"),
        [26]);

    // Margins hold the chaser off the port against a steep price, and the vast multipliers amplify any rounding.
    [Test]
    public void At_a_vast_terminal_weight_they_differ_by_what_the_last_bit_of_a_row_is_worth()
    {
        UplinkPackage package =
            ExamplePackages.Build("paper-impulsive", "window.steps=12", "controller.terminal_weight=1e14");
        DensePaperProgram dense = new(package.Flight, package.Stacks());
        PaperController controller = new(package.Flight, robust: true);
        FlightRecord flight = package.Fly(controller);
        controller.Reset();
        (double gapMps, double lastBitMps, Random random) = (0, 0, new(1));
        foreach ((int node, StepRecord step) in flight.Steps.Index())
        {
            controller.Step(step.Measurement);
            LeastSquaresProgram program = dense.At(
                node, step.Measurement.State!.Value, controller.Estimator.Mean, controller.Estimator.Covariance);
            Vec3 optimum = dense.CommandIn(DenseSolver.Solve(program).U).ImpulseMps;
            foreach (ref double entry in program.A.Values)
            {
                entry = random.Next(2) == 0 ? Math.BitIncrement(entry) : Math.BitDecrement(entry);
            }

            Vec3 moved = dense.CommandIn(DenseSolver.Solve(program).U).ImpulseMps;
            gapMps = Math.Max(gapMps, (step.Command.ImpulseMps - optimum).MaxAbs);
            lastBitMps = Math.Max(lastBitMps, (moved - optimum).MaxAbs);
        }

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(lastBitMps, Is.InRange(CrossCheck.ToleranceMps, 1e-3));
        Assert.That(gapMps, Is.LessThan(5 * lastBitMps));
    }

    [Test]
    public void A_runaway_in_a_narrow_cone_is_relaxed_and_never_falls_back()
    {
        FlightMetrics flight = ExamplePackages
            .Build(
                "paper-impulsive", "corridor.half_angle_deg=3", "chaser.position_m=[400,0,0]", "chaser.velocity_mps=0")
            .Fly(ControllerKind.Robust).Metrics;

        Assert.That(flight, Has.Property("RelaxedSteps").Positive.And.Property("FallbackSteps").Zero);
    }

    private static void AssertDenseOptimum(UplinkPackage package, int[] nodes)
    {
        DensePaperProgram dense = new(package.Flight, package.Stacks());
        PaperController controller = new(package.Flight, robust: true);
        FlightRecord flight = package.Fly(controller);
        controller.Reset();
        foreach ((int node, StepRecord step) in flight.Steps.Index())
        {
            controller.Step(step.Measurement);
            if (!nodes.Contains(node))
            {
                continue;
            }

            DisturbanceEstimator estimate = controller.Estimator;
            DenseSolution optimum =
                DenseSolver.Solve(dense.At(node, step.Measurement.State!.Value, estimate.Mean, estimate.Covariance));
            Assert.That(
                step.Command.Status,
                Is.EqualTo(optimum.End == SolveEnd.Infeasible ? StepStatus.Relaxed : StepStatus.Optimal),
                $"node {node}");
            if (optimum.End != SolveEnd.Infeasible)
            {
                Assert.That(
                    step.Command.InMps(package.Flight.StepDurationS),
                    Is.EqualTo(dense.CommandIn(optimum.U).InMps(package.Flight.StepDurationS)).Within(1e-6),
                    $"node {node}");
            }
        }
    }
}
