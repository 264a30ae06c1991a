using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Plant;

namespace Nrho.Onboard.Simulation.Flights;

/// <summary>One run under way: the loop between a controller and the plant, and the moments that rules judge.</summary>
internal sealed class SimulatedFlight
{
    private const int Tenths = LinearModel.SamplesPerStep;

    private readonly Simulator _simulator;
    private readonly Schedule _schedule;
    private readonly Thrusters _thrusters;
    private readonly NavigationSensor _sensor;
    private readonly Vec3 _disturbanceMps2;
    private readonly Tenth _tenth;
    private readonly Referee _referee;
    private readonly List<LvlhState> _states;
    private readonly List<double> _timesS;
    private readonly List<StepRecord> _steps = [];
    private (double TimeS, LvlhState State) _closest;
    private Contact? _contact;

    public SimulatedFlight(Simulator simulator, ulong seed, int run)
    {
        (FlightConditions conditions, _simulator, _schedule) = (simulator.Conditions, simulator, simulator.Schedule);
        FlightSection vehicle = conditions.Vehicle ?? simulator.Flight;
        _thrusters = new(vehicle, _schedule, conditions.Truth, seed, run);
        _sensor = new(vehicle.Navigation, conditions.Truth, seed, run);
        _disturbanceMps2 = conditions.DrawDisturbanceMps2(vehicle.DisturbanceSigmaMps2, seed, run);
        (_tenth, _referee) = (new(simulator.Motion, _disturbanceMps2), new(_schedule.Legs));
        _closest = (0, conditions.DrawStart(vehicle.Scatter, seed, run));

        int samples = (_schedule.Steps + 1) * Tenths + 1;
        (_states, _timesS) = (new(samples) { _closest.State }, new(samples) { 0 });
    }

    private int LastLeg => _schedule.Legs.Count - 1;

    public FlightRecord Fly(IController controller, bool withTelemetry)
    {
        controller.Reset();
        for (int node = 0; node <= _schedule.Steps && _contact is null; node++)
        {
            Measurement measurement = _sensor.Measure(_states[^1]);
            (Command command, double solveUs) = controller.TimedStep(measurement);
            (Vec3 impulse, AppliedThrust thrust) = _thrusters.Fire(node, command);
            LvlhState kicked = _states[^1] with { VelocityMps = _states[^1].VelocityMps + impulse };
            DriftPoint? drift = JudgeNode(node, kicked);
            double flown = node < _schedule.Steps || _schedule.Contact is not null ? FlyStep(node, kicked, thrust) : 0;
            _steps.Add(new(measurement, command, solveUs, impulse, thrust, withTelemetry ? Read(controller) : [])
            {
                ThrustDeltaVMps = thrust.MeanLengthMps2(flown) * flown * _schedule.StepDurationS(node),
                PropellantKg = _thrusters.PropellantKg(node, impulse, thrust, flown),
                Drift = drift,
            });
        }

        if (_contact is null)
        {
            _referee.Forfeit(LastLeg, RuleMoments.Contact, _schedule.Steps);
        }

        IReadOnlyList<Breach> breaches = _referee.Breaches;
        return new([.. _states], [.. _steps], Measure(breaches))
        {
            TimesS = [.. _timesS],
            ClosestState = _closest.State,
            DisturbanceMps2 = _disturbanceMps2,
            Breaches = breaches,
        };
    }

    private static TelemetryValue[] Read(IController controller) =>
        [.. Enumerable.Range(0, controller.Channels.Count).Select(controller.Read)];

    private DriftPoint? JudgeNode(int node, in LvlhState kicked)
    {
        int leg = _schedule.LegOf(node);
        _referee.Judge(
            leg, RuleMoments.AfterImpulses | (node == _schedule.Steps ? RuleMoments.FlightEnd : 0), node, kicked);
        DriftPoint? drift = _simulator.NearestOfDrift(node, kicked, _disturbanceMps2);
        if (drift is { State: var nearest })
        {
            _referee.Judge(leg, RuleMoments.Drifts, node, nearest);
        }

        return drift;
    }

    /// <summary>Flies a step, or after the last node the coast to contact. Returns the fraction flown.</summary>
    private double FlyStep(int step, in LvlhState kicked, in AppliedThrust thrust)
    {
        (int leg, bool isCoast) = (_schedule.LegOf(step), step == _schedule.Steps);
        double fromS = _schedule.TimeS(step), stepS = isCoast ? ContactRule.CoastS : _schedule.StepDurationS(step);
        ContactRule? port = leg == LastLeg ? _schedule.Contact : null;
        _tenth.StartStep(step, kicked, thrust);
        for (int tenth = 1; tenth <= Tenths; tenth++)
        {
            _tenth.FlyNext();
            double endS = tenth == Tenths && !isCoast ? _schedule.TimeS(step + 1) : fromS + tenth * stepS / Tenths;
            double? touch = port is null ? null : _tenth.FirstCrossing(port.Axis);
            LvlhState state = Record(endS, touch ?? 1);
            if (touch is { } share)
            {
                _contact = new(_timesS[^1], port!.ClosingMps(state), port.LateralMps(state), port.OffsetM(state));
                _referee.Judge(leg, RuleMoments.Contact, step, state, isWithinStep: true);
                return (tenth - 1 + share) / Tenths;
            }

            if (!isCoast)
            {
                bool endsLeg = tenth == Tenths && step + 1 == _schedule.LastNode(leg);
                _referee.Judge(
                    leg, RuleMoments.Tenths | (endsLeg ? RuleMoments.LegEnd : 0), step, state, tenth < Tenths);
            }
        }

        return 1;
    }

    /// <summary>Adds the present tenth to the path, up to a share of it, and returns the state there.</summary>
    private LvlhState Record(double endS, double until)
    {
        double fromS = _timesS[^1], share = _tenth.Nearest(until);
        LvlhState nearest = _tenth.At(share);
        if (nearest.PositionM.LengthSquared < _closest.State.PositionM.LengthSquared)
        {
            _closest = (double.Lerp(fromS, endS, share), nearest);
        }

        _timesS.Add(double.Lerp(fromS, endS, until));
        _states.Add(_tenth.At(until));
        return _states[^1];
    }

    private FlightMetrics Measure(IReadOnlyList<Breach> breaches)
    {
        LvlhState end = _states[^1];
        ILookup<int, StepRecord> byLeg =
            _steps.Index().ToLookup(step => _schedule.LegOf(step.Index), step => step.Item);
        return new()
        {
            Legs = new(_schedule.Legs.Select((_, leg) => new LegMetrics(
                byLeg[leg].Sum(step => step.DeltaVMps),
                _steps[0].PropellantKg is null ? null : byLeg[leg].Sum(step => step.PropellantKg),
                _referee.Outcomes(leg)))),
            DeltaVMps = _steps.Sum(step => step.DeltaVMps),
            ArrivalM = end.PositionM,
            SpeedMps = (_schedule.Contact is null ? _steps[^1].Kick(end) : end).VelocityMps.Length,
            SpeedBeforeImpulseMps = end.VelocityMps.Length,
            Closest = new(_closest.TimeS, _closest.State.PositionM.Length, _closest.State.VelocityMps.Length),
            Contact = _contact,
            RelaxedSteps = _steps.Count(step => step.Command.Status == StepStatus.Relaxed),
            FallbackSteps = _steps.Count(step => step.Command.Status == StepStatus.Fallback),
            Alerts = AlertsUpTo(_schedule.Steps),
            Forewarning = breaches.FirstOrDefault(breach => breach.Rule.IsPromised()) switch
            {
                null => Forewarning.NotNeeded,
                { FirstStep: int step } when AlertsUpTo(step).HasFlag(Alerts.PromiseLost) => Forewarning.Given,
                _ => Forewarning.NotGiven,
            },
            ImpulseBiasMps = _thrusters.ImpulseBiasMps.Length,
            ThrustBiasMps2 = _thrusters.ThrustBiasMps2.Length,
        };
    }

    private Alerts AlertsUpTo(int node) =>
        _steps.Take(node + 1).Aggregate(Alerts.None, (alerts, step) => alerts | step.Command.Alerts);
}
