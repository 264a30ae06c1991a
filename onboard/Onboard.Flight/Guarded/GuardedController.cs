using Nrho.Contracts.Model;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Planning;
using Nrho.Guidance.Rules;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Guarded;

/// <summary>Holds the chance that a flight breaks a rule to a stated risk, on the least Δv that it can.</summary>
internal sealed class GuardedController : IController
{
    private readonly FlightSection _flight;
    private readonly Planner _planner;
    private readonly StepPlanner _stepPlanner;
    private readonly ChaserFilter _filter;
    private readonly ArrivalWatch _arrival;
    private readonly GuardedTelemetry _telemetry;
    private readonly Vec3[] _commanded;
    private bool _noiseWasRaised;
    private bool _burnWasMissed;

    public GuardedController(FlightSection flight, int? iterationLimit = null)
    {
        _flight = flight;
        _planner = new(flight, new() { IterationLimit = iterationLimit });
        _stepPlanner = new(_planner);
        _filter = new(_planner.Stages, _planner.Errors, _planner.Estimate);
        _arrival = new(_planner, flight.Arrival);
        _telemetry = new(_planner);
        _commanded = new Vec3[_planner.Stages.ActuatorsAt(0).Burns];
        Reset();
    }

    public int NextStep { get; private set; }

    public IReadOnlyList<TelemetryChannel> Channels => _telemetry.Channels;

    public TelemetryValue Read(int channel) => _telemetry.Read(channel);

    public void Reset()
    {
        _filter.Reset();
        _stepPlanner.Reset();
        _planner.Budget.Reset();
        Array.Clear(_commanded);
        (NextStep, _noiseWasRaised, _burnWasMissed) = (0, false, false);
    }

    public Command Step(in Measurement measurement)
    {
        int node = Controllers.CheckedNode(NextStep, _flight);
        NextStep++;
        Alerts alerts = measurement.Fault | _filter.Advance(node, _commanded, measurement.Usable);
        if (_planner.Errors.Levels.AreRaised && !_noiseWasRaised)
        {
            (alerts, _noiseWasRaised) = (alerts | Alerts.NoiseRaised, true);
        }

        // The promise counts on the thrusters. If they were silent again when asked to make up for a burn, it cannot.
        bool isMissed = (alerts & Alerts.BurnMissed) != Alerts.None;
        (alerts, _burnWasMissed) = (isMissed && _burnWasMissed ? alerts | Alerts.PromiseLost : alerts, isMissed);

        // With no idea of the state, the chaser coasts, and nothing can be promised for the step.
        if (!_filter.KnowsState)
        {
            Array.Clear(_commanded);
            _planner.Budget.Charge(1);
            return ToCommand(node) with { Status = StepStatus.Fallback, Alerts = alerts | Alerts.PromiseLost };
        }

        bool hasBroken = node > 0 && IsSeenOutside(_planner.Rows[node - 1]);
        (PlanQuality quality, double risk) = _stepPlanner.Plan(node, _commanded);
        _planner.Budget.Charge(hasBroken ? 1 : risk);
        StepStatus status = quality == PlanQuality.None ? StepStatus.Fallback
            : quality != PlanQuality.Whole || _planner.Budget.IsOverdrawn ? StepStatus.Relaxed
            : StepStatus.Optimal;
        alerts |= status == StepStatus.Optimal ? Alerts.None : Alerts.PromiseLost;
        alerts |= quality != PlanQuality.None && _arrival.CannotArrive(node) ? Alerts.CannotArrive : Alerts.None;
        return ToCommand(node) with
        {
            Status = status,
            Alerts = alerts,
            Iterations = _planner.Iterations,
            HardSolve = _planner.HardOutcome.ToSolveEnd(),
        };
    }

    private Command ToCommand(int node)
    {
        Actuators actuators = _planner.Stages.ActuatorsAt(node);
        Span<Vec3> points = stackalloc Vec3[actuators.Points];
        for (int l = 0; l < points.Length; l++)
        {
            points[l] = actuators.PointMps2(_commanded, l);
        }

        Vec3 impulse = actuators.Fires(Actuators.Impulsive, _commanded) ? _commanded[0] : Vec3.Zero;
        return new() { ImpulseMps = impulse, Thrust = new(points) };
    }

    // Whether the estimate lies more than one σ beyond a face that the last step had to end within.
    private bool IsSeenOutside(StageRows lastStep)
    {
        ChaserEstimate estimate = _planner.Estimate;
        foreach (Face face in lastStep.Faces)
        {
            (Vec3 r, Vec3 v, _, _, _) = face.Limit;
            double excess = face.Limit.Excess(estimate.State, estimate.DisturbanceMps2) - face.Limit.Tolerance;
            if (face.Moments.Last == FlightStages.Samples
                && excess > 0
                && excess * excess > r.Dot(estimate.Errors.Block(0, 0) * r)
                    + 2 * r.Dot(estimate.Errors.Block(0, 3) * v)
                    + v.Dot(estimate.Errors.Block(3, 3) * v))
            {
                return true;
            }
        }

        return false;
    }
}
