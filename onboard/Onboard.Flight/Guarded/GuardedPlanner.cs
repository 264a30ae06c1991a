using Nrho.Contracts.Model;
using Nrho.Guidance.Solver;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Guarded;

/// <summary>
/// From an estimate to the coming step's burns. Weights and margins depend on the plan, so each pass takes them from
/// the last one. A plan changes little from step to step, and one pass is the rule.
/// </summary>
internal sealed class GuardedPlanner
{
    // A further pass follows while the last one moved more than a share of the plan's Δv.
    private static readonly (int Passes, double SettledShare) OnLoading = (100, 1e-3);
    private static readonly (int Passes, double SettledShare) AtStart = (6, 0.25);
    private static readonly (int Passes, double SettledShare) InFlight = (3, 0.25);

    // If no plan has the full margins, these shares of them are tried in turn, and the last one is relaxed. To relax
    // the full margins would not do: where a burn's noise outgrows what it gains, that plan leaves the corridor on
    // average.
    private static readonly double[] MarginShares = [1, 0.8, 0.6, 0.4, 0.2];

    private const int MaxWidenings = 4;

    private readonly GuardedStages _stages;
    private readonly Actuators _actuators;
    private readonly BurnLimits _limits;
    private readonly FuelCost _cost;
    private readonly PlanUncertainty _uncertainty;
    private readonly CorridorMargins _margins;
    private readonly ImpulseRounding _rounding;
    private readonly GuardedProgram _program;
    private readonly StagedSolver _solver;
    private readonly double[] _plan;
    private readonly double[] _firstPlan;
    private readonly int[] _firstGuess;

    /// <summary>Plans the flight from its expected start, so that even the first step starts warm.</summary>
    public GuardedPlanner(
        GuardedStages stages, ErrorModel errors, RiskBudget budget, ChaserEstimate expected, int? iterationLimit)
    {
        (_stages, _actuators) = (stages, stages.Actuators);
        _limits = new(stages, errors);
        _uncertainty = new(stages, errors);
        _margins = new(stages, _uncertainty, _limits, budget);
        _cost = new(stages, errors, _uncertainty);
        _rounding = new(stages, _uncertainty, _margins);
        _program = new(stages, _limits, _uncertainty, _margins);
        _solver = new(_program, Corridor.FaceCount * stages.Steps + 2 * GuardedStages.CorridorRows, iterationLimit);

        _limits.Update(0, expected);
        _cost.SetEven();
        _program.Pose(0, expected.State);
        _program.MoveTo(new double[_program.Unknowns]);
        _plan = _program.Plan.ToArray();
        Improve(0, expected, OnLoading);
        (_firstPlan, _firstGuess) = ([.. _plan], [.. _solver.Guess]);
    }

    public void Reset()
    {
        _firstPlan.CopyTo(_plan, 0);
        _solver.Reset(_firstGuess);
    }

    /// <summary>Plans from a node, and writes the burns to command.</summary>
    public PlannedStep Plan(int node, ChaserEstimate estimate, Span<Vec3> commanded)
    {
        _solver.Iterations = 0;
        _limits.Update(node, estimate);
        StepStatus status = Improve(node, estimate, node == 0 ? AtStart : InFlight);
        FirstBurns(node, commanded);
        for (int i = 0; i < MaxWidenings && node < _stages.Steps && !_program.IsRelaxed; i++)
        {
            CorridorSpread spread = _uncertainty.SpreadOf(estimate, commanded, ThrusterBehaviour.AlwaysFiring);
            if (_margins.AreKept(spread))
            {
                break;
            }

            _margins.Widen(spread, _plan.AsSpan(node * _actuators.Shape.Size));
            if (_solver.Solve(relaxed: false) != SolveOutcome.Optimal)
            {
                break;
            }

            _program.Plan.CopyTo(_plan);
            FirstBurns(node, commanded);
        }

        if (_actuators[Actuators.Impulsive].Count > 0 && !_actuators.Fires(Actuators.Impulsive, commanded))
        {
            _rounding.Apply(node, estimate, commanded);
        }

        double risk = node == _stages.Steps
            ? 0
            : _uncertainty.SpreadOf(estimate, commanded, ThrusterBehaviour.AsStated).ChanceOfLeaving();
        return new(status, risk, _solver.Iterations);
    }

    private StepStatus Improve(int node, ChaserEstimate estimate, (int Passes, double SettledShare) effort)
    {
        Span<Vec3> commanded = stackalloc Vec3[_actuators.Burns];
        for (int pass = 1, share = 0; ; pass++)
        {
            if (node < _stages.Steps)
            {
                FirstBurns(node, commanded);
                _uncertainty.Update(node, _plan, estimate, commanded);
                _margins.Update(_plan, MarginShares[share]);
            }

            _cost.Reweight(node, _plan);
            _program.Pose(node, estimate.State);
            _solver.ReviseGuess();
            if (!TrySolve(node, ref share))
            {
                return StepStatus.Fallback;
            }

            double movedMps = _cost.DistanceMps(node, _program.Plan, _plan);
            _program.Plan.CopyTo(_plan);

            // A relaxed plan gets no further pass: its larger burns would widen the margins that it already lacks.
            if (_program.IsRelaxed
                || pass == effort.Passes
                || movedMps <= effort.SettledShare * _cost.DeltaVMps(node, _plan))
            {
                // Giving up the caution alone leaves the promise whole.
                bool isThin = MarginShares[share] * Math.Sqrt(_uncertainty.Caution) < 1;
                return _program.IsRelaxed || isThin ? StepStatus.Relaxed : StepStatus.Optimal;
            }
        }
    }

    private bool TrySolve(int node, ref int share)
    {
        while (_solver.Solve(relaxed: false) != SolveOutcome.Optimal)
        {
            if (node == _stages.Steps || share == MarginShares.Length - 1)
            {
                return _solver.Solve(relaxed: true) == SolveOutcome.Optimal;
            }

            _margins.Update(_plan, MarginShares[++share]);
        }

        return true;
    }

    private void FirstBurns(int node, Span<Vec3> commanded)
    {
        ReadOnlySpan<double> z = _plan.AsSpan(node * _actuators.Shape.Size);
        for (int burn = 0; burn < commanded.Length; burn++)
        {
            bool isOver = node == _stages.Steps && _actuators.TypeOf(burn) == Actuators.Electric;
            commanded[burn] = isOver ? Vec3.Zero : _limits.CommandFor(burn, Vec3.From(z[Actuators.At(burn)..]));
        }

        _actuators.Clip(commanded);
    }
}

/// <param name="Status">How the last solve ended.</param>
/// <param name="Risk">A bound on the chance of leaving the corridor in the coming step.</param>
/// <param name="Iterations">The solver's, over all passes.</param>
internal readonly record struct PlannedStep(StepStatus Status, double Risk, int Iterations);
