using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Guarded;

/// <summary>
/// An extended Kalman filter that asks why, when a measurement does not fit: the thrusters may have been silent or far
/// off, or the measurement may be wrong. If measurements keep contradicting it, it believes them.
/// </summary>
internal sealed class ChaserFilter(FlightStages stages, ErrorModel errors, ChaserEstimate estimate)
{
    // A misfit, against χ² of six degrees of freedom, that chance passes once in 25,000 steps.
    private const double Suspicious = 30;

    // Minus twice the log of the prior odds of a thruster fault in a step, which are one in a thousand.
    private const double FaultSurprise = 14;

    private readonly StepPrediction _stated = new(stages, errors);
    private readonly StepPrediction _faulty = new(stages, errors);

    private Standing _standing;
    private bool _hasMeasured;

    // Until a second measurement has come: the estimate, or zero without one, less where a chaser would be that had
    // started as planned and fired the same burns.
    private LvlhState _offset;

    /// <summary>What the estimate rests on, which decides whom to believe when a measurement contradicts it.</summary>
    private enum Standing
    {
        None,
        OneMeasurement,
        Confirmed,
        Contradicted,
    }

    public bool KnowsState => _standing != Standing.None;

    public void Reset()
    {
        Forget();
        (_offset, _hasMeasured) = (default(LvlhState) - errors.Flight.PlannedStart, false);
    }

    /// <summary>Moves on to a node, after the burns that were commanded at the one before.</summary>
    public Alerts Advance(int node, ReadOnlySpan<Vec3> commanded, LvlhState? measured)
    {
        Alerts alerts = Alerts.None;
        if (node > 0 && _standing <= Standing.OneMeasurement)
        {
            _offset = stages.Coast(node - 1, _offset);
        }

        if (KnowsState)
        {
            alerts = Update(node, commanded, measured);
        }

        if (!estimate.IsFinite || new Measurement(estimate.Seen).Usable is null)
        {
            Forget();
            alerts |= Alerts.EstimateRestarted;
        }

        estimate.IsBlind = measured is null || alerts == Alerts.MeasurementRejected;
        return KnowsState ? alerts : alerts | Start(node, measured);
    }

    private void Forget()
    {
        estimate.Reset();
        errors.Levels.Reset();
        _standing = Standing.None;
    }

    private Alerts Start(int node, LvlhState? measured)
    {
        Alerts alerts = measured is { } first && !_hasMeasured
            ? StartCheck.Judge(errors.Flight, stages.Schedule.StepDurationS(0), default(LvlhState) - _offset, first)
            : Alerts.None;
        if (node > 0 && measured is { } late)
        {
            estimate.Restart(late);
        }
        else if (node > 0 || !estimate.Begin(measured))
        {
            return alerts;
        }

        // After an overflow, the plan no longer says where the chaser should be.
        _offset = _hasMeasured ? default : _offset + estimate.Seen;
        (_standing, _hasMeasured) = (Standing.OneMeasurement, true);
        return alerts;
    }

    private Alerts Update(int node, ReadOnlySpan<Vec3> commanded, LvlhState? measured)
    {
        _stated.Predict(estimate, node - 1, commanded, ThrusterBehaviour.AsStated);
        if (measured is not { } seen)
        {
            _stated.CopyTo(estimate);
            return Alerts.None;
        }

        _stated.Compare(seen);
        ThrusterBehaviour behaviour = _stated.Misfit > Suspicious ? Explain(node, commanded, seen) : default;
        StepPrediction best = behaviour == ThrusterBehaviour.AsStated ? _stated : _faulty;
        if (!(best.Misfit < StepPrediction.ImpossibleMisfit * errors.Levels.Doubt))
        {
            return Contradict(node, seen);
        }

        if (behaviour != ThrusterBehaviour.Silent)
        {
            _stated.InformLevels();
        }

        best.Correct();
        best.CopyTo(estimate);
        _standing = Standing.Confirmed;
        return behaviour == ThrusterBehaviour.Silent ? Alerts.BurnMissed : Alerts.None;
    }

    // The likeliest behaviour of the thrusters. Unless that is as stated, it is left as the faulty prediction.
    private ThrusterBehaviour Explain(int node, ReadOnlySpan<Vec3> commanded, in LvlhState seen)
    {
        (ThrusterBehaviour best, double least) = (ThrusterBehaviour.AsStated, _stated.Surprise - FaultSurprise);
        for (var behaviour = ThrusterBehaviour.Silent; behaviour <= ThrusterBehaviour.ThrustFault; behaviour++)
        {
            _faulty.Predict(estimate, node - 1, commanded, behaviour);
            _faulty.Compare(seen);
            if (_faulty.Surprise < least && _faulty.Misfit < Suspicious)
            {
                (best, least) = (behaviour, _faulty.Surprise);
            }
        }

        _faulty.Predict(estimate, node - 1, commanded, best);
        _faulty.Compare(seen);
        return best;
    }

    private Alerts Contradict(int node, in LvlhState seen)
    {
        _stated.CopyTo(estimate);

        // Between the first two measurements, only the plan can say which is the wild one.
        double stepS = stages.Schedule.StepDurationS(node - 1);
        bool believesEstimate = _standing == Standing.Confirmed || (_standing == Standing.OneMeasurement
            && SizeM(_offset, stepS) < SizeM(_offset + seen - estimate.Seen, stepS));
        _standing = Standing.Contradicted;
        if (believesEstimate)
        {
            return Alerts.MeasurementRejected;
        }

        _stated.InformLevels();
        estimate.Restart(seen);
        return Alerts.EstimateRestarted;
    }

    private static double SizeM(in LvlhState offset, double stepS) =>
        offset.PositionM.Length + stepS * offset.VelocityMps.Length;
}
