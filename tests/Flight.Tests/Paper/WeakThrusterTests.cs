using Nrho.Contracts.Model;
using Nrho.Onboard.Dense;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Flight.Paper;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;
using Nrho.TestSupport.Dense;

namespace Nrho.Flight.Tests.Paper;

/// <summary>Flights on which the thruster bounds decide whether there is a plan.</summary>
public sealed class WeakThrusterTests
{
    // The steps in which the weak axis leaves about as many rows active as there are unknowns.
    [Test]
    public void A_weak_or_absent_axis_is_relaxed_only_where_no_plan_exists([Values("0", "1e-3")] string boundMps)
    {
        UplinkPackage package = ExamplePackages.Build(
            "paper-impulsive",
            $"impulsive.max_mps=[0.1,{boundMps},0.1]",
            "chaser.position_m=[400,0,-200]",
            "chaser.velocity_mps=[0.1,0,0.1]");

        static bool IsWanted(int node, Command command) =>
            node is 3 or 9 or 11 or 12 || command.Status != StepStatus.Optimal;

        foreach ((int node, Command command, DenseQp program) in Steps(package, IsWanted))
        {
            double roomM = Feasibility.Room(program) * package.Flight.StepDurationS;
            Assert.That(
                (command.Status, command.HardSolve),
                Is.EqualTo(Verdict(roomM > 0)),
                $"node {node}, with {roomM} m to spare");
        }
    }

    [TestCase("paper-impulsive", "impulsive.max_mps=[0.01,0.01,0.005]")]
    [TestCase("paper-impulsive", "impulsive.max_mps=[0.03,0,0.01]")]
    [TestCase("paper-electric", "electric.max_mps2=2e-6", "electric.bound_samples=24", "window.steps=4")]
    [TestCase("paper-electric", "electric.max_mps2=[1e-5,0,1e-5]", "electric.bound_samples=50")]
    [TestCase(
        "paper-hybrid",
        "electric.max_mps2=[0,1e-6,1e-6]",
        "impulsive.max_mps=[0.01,0,0.003]",
        "electric.bound_samples=24",
        "window.steps=4")]
    public void Hard_and_relaxed_commands_are_the_dense_optima(string scenario, params string[] bounds)
    {
        UplinkPackage package = ExamplePackages.Build(scenario, ["window.steps=8", .. bounds]);
        IController stacks =
            new PaperSolvers(package.Flight, package.Stacks()).Create(ControllerKind.Robust, SolverKind.Stacks);
        StepRecord[] flown = [.. package.Fly(ControllerKind.Robust, run: 1).Steps];
        int relaxed = 0;
        foreach ((int node, Command command, DenseQp program) in Steps(package, (_, _) => true))
        {
            bool isFeasible = Feasibility.Room(program) > 0;
            Command dense = stacks.Step(flown[node].Measurement);
            relaxed += isFeasible ? 0 : 1;

            using IDisposable scope = Assert.EnterMultipleScope();
            Assert.That((command.Status, command.HardSolve), Is.EqualTo(Verdict(isFeasible)), $"node {node}");
            Assert.That((dense.Status, dense.HardSolve), Is.EqualTo(Verdict(isFeasible)), $"node {node}, dense");
            Assert.That(
                command.InMps(package.Flight.StepDurationS),
                Is.EqualTo(dense.InMps(package.Flight.StepDurationS)).Within(1e-6),
                $"node {node}, feasible {isFeasible}");
        }

        Assert.That(relaxed, Is.Positive);
    }

    private static (StepStatus, SolveEnd) Verdict(bool isFeasible) =>
        isFeasible ? (StepStatus.Optimal, SolveEnd.Optimal) : (StepStatus.Relaxed, SolveEnd.Infeasible);

    private static IEnumerable<(int Node, Command Command, DenseQp Program)> Steps(
        UplinkPackage package, Func<int, Command, bool> isWanted)
    {
        DensePaperProgram dense = new(package.Flight, package.Stacks());
        PaperController controller = new(package.Flight, robust: true);
        FlightRecord flight = package.Fly(controller, run: 1);
        controller.Reset();
        foreach ((int node, StepRecord step) in flight.Steps.Index())
        {
            Command command = controller.Step(step.Measurement);
            if (isWanted(node, command))
            {
                DisturbanceEstimator estimate = controller.Estimator;
                var program = dense.At(node, step.Measurement.State!.Value, estimate.Mean, estimate.Covariance);
                yield return (node, command, DenseQp.Of(program));
            }
        }
    }
}
