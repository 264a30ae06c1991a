using System.Text.Json;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Dense;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Flight.Paper;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests.Paper;

/// <summary>Against flights that an independent implementation recorded.</summary>
[TestFixture("paper-impulsive")]
[TestFixture("paper-electric")]
[TestFixture("paper-hybrid")]
[TestFixture("saturated")]
public sealed class ReferenceFlightTests(string scenario)
{
    private static readonly JsonSerializerOptions SnakeCase =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    private FlightSection Flight => ExamplePackages.Build(scenario).Flight;

    [Test]
    public void Commands_follow_from_the_recorded_state_and_estimate([Values("nominal", "robust")] string controller)
    {
        PaperPlanner planner = new(Flight, withMargins: controller == "robust");
        foreach (RecordedStep step in Recorded(controller))
        {
            AssertCommand(planner.Plan(step.Step, LvlhState.From(step.State), step.Mean, step.FlatCovariance), step);
        }
    }

    [Test]
    public void The_stacks_give_the_recorded_commands()
    {
        DensePaperProgram dense = new(Flight, ExamplePackages.Build(scenario).Stacks());
        foreach (RecordedStep step in Recorded("robust").Where(step => step.Step % 17 == 3))
        {
            DenseSolution solution =
                DenseSolver.Solve(dense.At(step.Step, LvlhState.From(step.State), step.Mean, step.FlatCovariance));
            Assert.That(solution.End, Is.EqualTo(SolveEnd.Optimal), $"step {step.Step}");
            AssertCommand(dense.CommandIn(solution.U), step);
        }
    }

    [Test]
    public void The_estimate_follows_from_the_recorded_states_and_commands()
    {
        RecordedStep[] steps = Recorded("robust");
        DisturbanceEstimator estimator = new(Flight.Tuning.Forgetting);
        double[] disturbance = new double[6];
        foreach ((RecordedStep before, RecordedStep step) in steps.Zip(steps.Skip(1)))
        {
            LvlhState predicted =
                PaperController.Predict(Flight, before.Step, LvlhState.From(before.State), CommandOf(before));
            (LvlhState.From(step.State) - predicted).CopyTo(disturbance);
            estimator.TakeIn(disturbance);

            using IDisposable scope = Assert.EnterMultipleScope();
            Assert.That(estimator.Mean.ToArray(), Is.EqualTo(step.Mean).Within(1e-6 * step.Mean.Max(Math.Abs)));
            Assert.That(
                estimator.Covariance.ToArray(),
                Is.EqualTo(step.FlatCovariance).Within(1e-6 * step.FlatCovariance.Max(Math.Abs)));
        }
    }

    // Further on, a controller that is told the recorded states feeds its own rounding back through its estimator.
    [Test]
    public void The_whole_controller_starts_as_recorded([Values("nominal", "robust")] string name)
    {
        IController controller = Controllers.Create(Enum.Parse<ControllerKind>(name, ignoreCase: true), Flight);
        foreach (RecordedStep step in Recorded(name).Take(8))
        {
            AssertCommand(controller.Step(new(LvlhState.From(step.State))), step);
        }
    }

    private void AssertCommand(Command command, RecordedStep step)
    {
        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(command.Status, Is.EqualTo(StepStatus.Optimal), $"step {step.Step}");
        Assert.That(
            command.InMps(Flight.StepDurationS),
            Is.EqualTo(CommandOf(step).InMps(Flight.StepDurationS)).Within(1e-6),
            $"step {step.Step}");
    }

    private Command CommandOf(RecordedStep step) => new()
    {
        ImpulseMps = Vec3.From(step.ImpulseMps),
        Thrust = Flight.Electric is null ? default : new([.. step.ThrustPointsMps2.Select(point => Vec3.From(point))]),
    };

    private RecordedStep[] Recorded(string controller) =>
        JsonSerializer.Deserialize<Dictionary<string, RecordedStep[]>>(
            File.ReadAllText(Folders.Reference(scenario + ".flights.json")),
            SnakeCase)![controller];

    private sealed record RecordedStep(
        int Step,
        double[] State,
        double[] Mean,
        double[][] Covariance,
        double[] ImpulseMps,
        double[][] ThrustPointsMps2)
    {
        public double[] FlatCovariance => [.. Covariance.SelectMany(row => row)];
    }
}
