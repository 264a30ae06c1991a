using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Planning;
using Nrho.Guidance.Rules;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;

namespace Nrho.Ground.Products.Planning;

/// <summary>
/// Flies guarded's own steps in the linear model. It needs no plant, since the chaser sees nothing of the errors but
/// its measurements. A flight leaves the plan that it began with, as its margins narrow and its room for news goes.
/// </summary>
internal sealed class Rehearser
{
    private readonly FlightSection _flight;
    private readonly Planner _planner;
    private readonly StepPlanner _steps;
    private readonly StepPrediction _next;
    private readonly Vec3[] _commanded;

    /// <param name="flight">With the plan that it uplinks, if it has legs.</param>
    public Rehearser(FlightSection flight)
    {
        (_flight, _planner) = (flight, new(flight, new()));
        (_steps, _next) = (new(_planner), new(_planner.Stages, _planner.Errors));
        _commanded = new Vec3[_planner.Stages.ActuatorsAt(0).Burns];
    }

    /// <param name="random">Draws the measurements. Null for a flight that allows for errors and meets none.</param>
    public Rehearsal Fly(Random? random = null)
    {
        RandomMeasurements? sensor = random is null ? null : new(_flight, _planner.Stages, random);
        Begin(sensor?.First ?? _flight.PlannedStart);
        (double[] flown, int size, int? lostAt) = (new double[_planner.Plan.Length], _planner.Stages.Shape.Size, null);
        for (int node = 0; node <= _flight.Steps; node++)
        {
            (PlanQuality quality, double risk) = _steps.Plan(node, _commanded);
            _planner.Budget.Charge(risk);
            lostAt ??= quality != PlanQuality.Whole || _planner.Budget.IsOverdrawn ? node : null;

            _next.Predict(_planner.Estimate, node, _commanded, ThrusterBehaviour.AsStated);
            _next.Stage[..size].CopyTo(flown.AsSpan(node * size));
            if (node < _flight.Steps)
            {
                TakeIn(sensor?.After(node, _commanded));
            }
        }

        FlightPlan path = PlanLayout.Read(_planner.Stages, flown);
        return new(
            path,
            path.DeltaVMps(_planner.Stages.Schedule),
            lostAt,
            _planner.Rows.Goal != Goal.RestAtPort || _flight.Arrival.Holds(path.Nodes[^1].AfterImpulse));
    }

    /// <summary>Whether the first step finds a plan that fits the risk, if the chaser knows that it is here.</summary>
    public bool CanStartFrom(LvlhState start)
    {
        Begin(_flight.PlannedStart);
        _planner.Estimate.Seen = start;
        return _steps.Plan(0, _commanded).Quality == PlanQuality.Whole;
    }

    private void Begin(LvlhState measured)
    {
        _steps.Reset();
        _planner.Budget.Reset();
        _planner.Errors.Levels.Reset();
        _planner.Estimate.Reset();
        _planner.Estimate.Begin(measured);
    }

    private void TakeIn(LvlhState? measured)
    {
        if (measured is { } seen)
        {
            _next.Compare(seen);
            _next.InformLevels();
            _next.Correct();
        }
        else
        {
            _next.CorrectAsExpected();
        }

        _next.CopyTo(_planner.Estimate);
    }
}
