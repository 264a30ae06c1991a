using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Prediction;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Flight.Paper;

namespace Nrho.Onboard.Dense;

/// <summary>Forms the paper's dense program at each node, and solves it.</summary>
internal sealed class StacksPlanner(FlightSection flight, Stacks stacks) : IPaperPlanner
{
    private readonly DensePaperProgram _program = new(flight, stacks);
    private (int Node, double[] U)? _last;

    public void Reset() => _last = null;

    public Command Plan(int node, in LvlhState state, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        LeastSquaresProgram program = _program.At(node, state, mean, covariance);
        DenseSolution hard = DenseSolver.Solve(program);
        DenseSolution? relaxed = hard.End == SolveEnd.Optimal ? null : DenseSolver.Solve(_program.Relaxed(program));
        StepStatus status = relaxed is null ? StepStatus.Optimal
            : relaxed.End == SolveEnd.Optimal ? StepStatus.Relaxed
            : StepStatus.Fallback;
        _last = status == StepStatus.Fallback ? _last : (node, (relaxed ?? hard).U);
        return FollowLastPlan(node) with
        {
            Status = status,
            HardSolve = hard.End,
            Iterations = hard.Iterations + (relaxed?.Iterations ?? 0),
        };
    }

    public Command FollowLastPlan(int node)
    {
        Command command = _last is { } plan && node - plan.Node < flight.Steps
            ? _program.CommandIn(plan.U, node - plan.Node)
            : _program.CommandIn(new double[_program.Unknowns]);
        return command with { Status = StepStatus.Fallback };
    }
}
