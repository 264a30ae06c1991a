using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Solver;
using Nrho.Guidance.Solver.Stages;

namespace Nrho.Onboard.Flight.Paper;

/// <summary>Solves the paper's program stage by stage, from the one-step factors.</summary>
internal sealed class PaperPlanner : IPaperPlanner
{
    // After the arrival each step has up to three active rows, and even at 400 steps those are to fit.
    private const long ActiveSetBytes = 48 << 20;

    private readonly int _steps;
    private readonly PaperProgram _program;
    private readonly StagedSolver _solver;
    private readonly RobustMargins? _margins;
    private readonly double[] _lastPlan;
    private int _lastPlanNode;

    public PaperPlanner(FlightSection flight, bool withMargins, int? iterationLimit = null)
    {
        _steps = flight.Steps;
        PaperStages stages = new(flight);
        _program = new(flight, stages, new(flight, stages));
        _solver = new(_program, Corridor.FaceCount * _steps, iterationLimit, ActiveSetBytes);
        _margins = withMargins ? new(flight) : null;
        _lastPlan = new double[_program.Plan.Length];
    }

    public void Reset()
    {
        _solver.Reset([]);
        Array.Clear(_lastPlan);
        _lastPlanNode = 0;
    }

    public Command Plan(int node, in LvlhState state, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        _margins?.Update(node, covariance);
        _program.Pose(node, state, mean, _margins);
        _solver.Iterations = 0;
        _solver.ReviseGuess();
        SolveOutcome hard = _solver.Solve(relaxed: false);
        StepStatus status = hard == SolveOutcome.Optimal ? StepStatus.Optimal
            : _solver.Solve(relaxed: true) == SolveOutcome.Optimal ? StepStatus.Relaxed
            : StepStatus.Fallback;
        if (status != StepStatus.Fallback)
        {
            _program.Plan.CopyTo(_lastPlan);
            _lastPlanNode = node;
        }

        return FollowLastPlan(node) with
        {
            Status = status,
            HardSolve = hard.ToSolveEnd(),
            Iterations = _solver.Iterations,
        };
    }

    public Command FollowLastPlan(int node)
    {
        if (node - _lastPlanNode >= _steps)
        {
            Array.Clear(_lastPlan);
            _lastPlanNode = node;
        }

        return _program.CommandIn(_lastPlan, node - _lastPlanNode) with { Status = StepStatus.Fallback };
    }
}
