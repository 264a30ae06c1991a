using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Rules;
using Nrho.Guidance.Solver;
using Nrho.Guidance.Solver.Stages;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;

namespace Nrho.Guidance.Planning;

/// <summary>
/// Least fuel under rows and margins, for the ground and for the chaser. Weights, margins and some faces depend on the
/// plan, so each pass takes them from the last one and solves one convex program. After the constructor, only
/// <see cref="Save"/> allocates.
/// </summary>
internal sealed class Planner
{
    private readonly MarginLadder _ladder;
    private readonly RiskShares _shares;
    private readonly PlanProgram _program;
    private readonly StagedSolver _solver;
    private readonly LadderSolver _descent;
    private readonly double[] _plan;

    public Planner(FlightSection flight, PlanningOptions options)
    {
        bool hasMargins = options.HasMargins;
        Stages = new(flight);
        Rows = new(flight, Stages, options.Applies);
        Errors = new(flight, Stages);
        Budget = new(flight.Tuning.Risk);
        Estimate = new(Stages, Errors);
        Limits = new(Stages, Errors, Rows.Goal, hasMargins);
        Uncertainty = new(Stages, Rows, Errors, Estimate.Errors.Size) { HasMargins = hasMargins };
        _shares = new(Rows, Uncertainty, Budget);
        _ladder = new(Stages.Schedule.Legs.Count, Rows.HasRoom)
        {
            HasMargins = hasMargins,
            RoomShare = options.RoomShare,
        };
        Margins = new(Stages, Rows, Uncertainty, _shares, _ladder, Limits);
        Cost = new(Stages, Rows, Errors, Uncertainty);
        _program = new(Stages, Rows, Cost, Limits, Uncertainty, Margins);
        _solver = new(_program, Rows.FaceCount + 2 * Rows.MostRows, options.IterationLimit);
        _plan = new double[_program.Plan.Length];
        _descent = new(this, _program, _solver, _ladder);
        Estimate.Reset();
        Estimate.Begin(flight.PlannedStart);
    }

    public FlightStages Stages { get; }

    public FlightRows Rows { get; }

    public ErrorModel Errors { get; }

    public RiskBudget Budget { get; }

    /// <summary>What plans start from. It is the planned start, as measured, until a filter takes it over.</summary>
    public ChaserEstimate Estimate { get; }

    public BurnLimits Limits { get; }

    public PlanUncertainty Uncertainty { get; }

    public RowMargins Margins { get; }

    public FuelCost Cost { get; }

    /// <summary>The stages' z, one after another, and then the final state.</summary>
    public ReadOnlySpan<double> Plan => _plan;

    public LvlhState FinalState => LvlhState.From(Stage(Stages.Steps + 1));

    /// <summary>How the last solve with all rows hard ended.</summary>
    public SolveOutcome HardOutcome => _descent.HardOutcome;

    /// <summary>The solver's, since the last <see cref="BeginNode"/>.</summary>
    public int Iterations => _solver.Iterations;

    public bool IsSpent(Effort effort) => _solver.InteriorIterations > effort.InteriorIterations;

    public ReadOnlySpan<double> Stage(int stage) => _plan.AsSpan(stage * Stages.Shape.Size);

    /// <summary>Starts from the plan that reaches the goal, if there is one, and knows no rule or bound.</summary>
    public void StartAfresh()
    {
        Forget();
        _program.Pose(0, Estimate.State, Estimate.DisturbanceMps2);
        _program.MoveTo(new double[_program.Unknowns]);
        _program.Plan.CopyTo(_plan);
    }

    public void StartFrom(FlightPlan plan)
    {
        Forget();
        PlanLayout.Write(Stages, plan, _plan);
    }

    /// <summary>What a chaser does on loading: it settles the uplinked plan, or in a single window its own.</summary>
    public void Load(FlightPlan? uplinked)
    {
        if (uplinked is null)
        {
            StartAfresh();
        }
        else
        {
            StartFrom(uplinked);
        }

        Improve(0, Effort.OnLoading);
    }

    public Snapshot Save() => new([.. _plan], [.. Cost.AllWeights], [.. _solver.Guess], [.. _ladder.Rungs]);

    public void Restore(Snapshot saved)
    {
        saved.Plan.CopyTo(_plan, 0);
        saved.Weights.CopyTo(Cost.AllWeights);
        saved.Rungs.CopyTo(_ladder.Rungs);
        _solver.Reset(saved.Guess);
    }

    /// <summary>Takes up the estimate of a node. It comes before the passes there.</summary>
    public void BeginNode(int node)
    {
        _solver.Iterations = _solver.InteriorIterations = 0;
        _ladder.Recover(Stages.Schedule.LegOf(node));
        Limits.Update(node, Estimate);
    }

    /// <summary>Lets the next pass try the full margins of every leg again.</summary>
    public void RegainMargins() => _ladder.Rungs.Clear();

    public PlanQuality Improve(int node, Effort effort)
    {
        Span<Vec3> commanded = stackalloc Vec3[Stages.ActuatorsAt(node).Burns];
        for (int pass = 1; ; pass++)
        {
            FirstBurns(node, commanded);
            Uncertainty.Update(node, _plan, Estimate, commanded);
            _shares.Update();
            Margins.Update(_plan, Estimate.DisturbanceMps2);
            Cost.Reweight(node, _plan);
            _program.Pose(node, Estimate.State, Estimate.DisturbanceMps2);
            _solver.ReviseGuess();
            if (!_descent.TrySolve(node, effort))
            {
                return PlanQuality.None;
            }

            bool isSettled = Cost.DistanceMps(node, _program.Plan, _plan)
                <= effort.SettledShare * Cost.DeltaVMps(node, _program.Plan);
            _program.Plan.CopyTo(_plan);

            // A relaxed plan gets no further pass: its larger burns would widen the margins that it already lacks.
            if (_program.IsRelaxed || isSettled || pass == effort.Passes || IsSpent(effort))
            {
                return _program.IsRelaxed ? PlanQuality.Relaxed
                    : _descent.IsThin(node) ? PlanQuality.Thin
                    : PlanQuality.Whole;
            }
        }
    }

    /// <summary>
    /// The sum over the faces to come of the chance that the plan passes each, at the estimated noise levels and
    /// without the caution. It says whether a plan with thin margins still fits the risk.
    /// </summary>
    public double ForecastRisk()
    {
        double risk = 0;
        for (int stage = Uncertainty.Node; stage <= Rows.LastStage; stage++)
        {
            foreach (Face face in Rows[stage].Faces)
            {
                double z = Tightness(face).Sigmas;
                risk += z > RowSpread.Remote ? 0 : Tails.Normal(Math.Max(z, -RowSpread.Remote));
            }
        }

        return risk;
    }

    /// <summary>
    /// The row of a face that the plan comes nearest to in standard deviations, without the caution: its sample, and
    /// its clearance in the face's unit and in those σ.
    /// </summary>
    public (int Sample, double Clearance, double Sigmas) Tightness(Face face)
    {
        int stage = face.Moments.Stage;
        (int Sample, double Clearance, double Sigmas) least =
            (face.Moments.First, double.PositiveInfinity, double.PositiveInfinity);
        for (int row = face.FirstRow; row < face.EndRow; row++)
        {
            double clearance = Rows[stage].Clearance(row, Stage(stage), Estimate.DisturbanceMps2);
            double sigmas = clearance * Math.Sqrt(Uncertainty.Caution(stage)) / Uncertainty.Sigmas(stage)[row];
            least = sigmas >= least.Sigmas ? least : (face.Moments.First + row - face.FirstRow, clearance, sigmas);
        }

        return least;
    }

    /// <summary>Solves again after <see cref="RowMargins.Widen"/>. If that fails, the plan stands.</summary>
    public bool TrySolveWidened()
    {
        bool isSolved = _solver.Solve(relaxed: false) == SolveOutcome.Optimal;
        (isSolved ? _program.Plan : default).CopyTo(_plan);
        return isSolved;
    }

    /// <summary>The commands that give the plan's burns at a node, within their bounds.</summary>
    public void FirstBurns(int node, Span<Vec3> commanded)
    {
        Actuators actuators = Stages.ActuatorsAt(node);
        for (int burn = 0; burn < commanded.Length; burn++)
        {
            bool isOver = node == Stages.Steps && actuators.TypeOf(burn) == Actuators.Electric;
            Vec3 planned = Vec3.From(Stage(node)[Actuators.At(burn)..]);
            commanded[burn] = isOver ? Vec3.Zero : Limits.CommandFor(node, burn, planned);
        }

        actuators.Clip(commanded);
    }

    private void Forget()
    {
        _ladder.Rungs.Clear();
        _solver.Reset([]);
        Cost.SetEven();
        Limits.Update(0, Estimate);
    }

    /// <summary>All that one pass leaves to the next.</summary>
    internal sealed record Snapshot(double[] Plan, double[] Weights, int[] Guess, int[] Rungs);
}
