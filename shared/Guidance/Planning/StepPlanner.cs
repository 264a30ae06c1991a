using Nrho.Guidance.Motion;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;

namespace Nrho.Guidance.Planning;

/// <summary>
/// From the planner's estimate to the coming step's burns. A plan changes little from step to step, and one pass is the
/// rule.
/// </summary>
internal sealed class StepPlanner
{
    // Each widening overshoots, so a step that is still short after these is paying for more noise than it gains.
    private const int MaxWidenings = 4;

    // News seldom adds this share of the whole flight's Δv in one step, unless something has failed.
    private const double DearShare = 0.15;

    // A plan this many times further out than both the estimate and the whole plan from loading was made for an absurd
    // measurement. Its noise and its faces would fail every later solve, and its full burns would then be flown.
    private const double AbsurdRanges = 10;

    private readonly double _dearMps;
    private readonly double _farthestM;
    private readonly Planner _planner;
    private readonly ImpulseRounding _rounding;
    private readonly Planner.Snapshot _first;
    private bool _hasLostPromise;

    /// <summary>Plans the flight from its expected start, so that even the first step starts warm.</summary>
    public StepPlanner(Planner planner)
    {
        (_planner, _rounding) = (planner, new(planner));
        planner.Load(planner.Errors.Flight.Plan);
        (_first, _dearMps) = (planner.Save(), DearShare * planner.Cost.DeltaVMps(0, planner.Plan));
        _farthestM = Enumerable.Range(0, planner.Stages.Steps + 1).Max(PlannedRangeM);
    }

    public void Reset()
    {
        _planner.Restore(_first);
        _hasLostPromise = false;
    }

    /// <summary>Plans from a node, and writes the burns to command.</summary>
    /// <returns>How good the plan is, and a bound on the chance of breaking a rule before the next node.</returns>
    public (PlanQuality Quality, double Risk) Plan(int node, Span<Vec3> commanded)
    {
        if (PlannedRangeM(node) > AbsurdRanges * Math.Max(_farthestM, _planner.Estimate.Seen.PositionM.Length))
        {
            _planner.Restore(_first);
        }

        _planner.BeginNode(node);

        // While the promise stands it comes before the fuel. Once it is lost, margins are kept only at a fair price.
        Effort effort = (node == 0 ? Effort.AtStart : Effort.InFlight) with
        {
            DearMps = _dearMps,
            Sparing = _hasLostPromise || _planner.Budget.IsOverdrawn ? Descent.OneRung : Descent.RoomOnly,
        };
        PlanQuality quality = _planner.Improve(node, effort);
        if (quality == PlanQuality.Thin && _planner.Budget.Affords(_planner.ForecastRisk()))
        {
            quality = PlanQuality.Whole;
        }

        _hasLostPromise = quality != PlanQuality.Whole;
        _planner.FirstBurns(node, commanded);
        bool hasRows = _planner.Rows[node].Count > 0;
        for (int i = 0; i < MaxWidenings && hasRows && quality <= PlanQuality.Thin && !_planner.IsSpent(effort); i++)
        {
            RowSpread spread = Spread(commanded, ThrusterBehaviour.AlwaysFiring);
            if (_planner.Margins.AreKept(spread))
            {
                break;
            }

            _planner.Margins.Widen(spread, _planner.Stage(node));
            if (!_planner.TrySolveWidened())
            {
                break;
            }

            _planner.FirstBurns(node, commanded);
        }

        Actuators actuators = _planner.Stages.ActuatorsAt(node);
        if (actuators.HasImpulse && !actuators.Fires(Actuators.Impulsive, commanded))
        {
            _rounding.Apply(node, commanded);
        }

        return (quality, hasRows ? Spread(commanded, ThrusterBehaviour.AsStated).ChanceOfBreaking() : 0);
    }

    private double PlannedRangeM(int node) => Vec3.From(_planner.Stage(node)).Length;

    private RowSpread Spread(ReadOnlySpan<Vec3> commanded, ThrusterBehaviour behaviour) =>
        _planner.Uncertainty.SpreadOf(_planner.Estimate, commanded, behaviour);
}
