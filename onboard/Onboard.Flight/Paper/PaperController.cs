using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Paper;

/// <summary>
/// The MPC of Sanchez, Gavilan and Vazquez (2020): robust with its estimator and margins, nominal without them.
/// </summary>
internal sealed class PaperController(FlightSection flight, bool robust, IPaperPlanner planner) : IController
{
    private const int State = 6;

    // The planned start, as it coasts until the first measurement.
    private LvlhState _expected = flight.PlannedStart;
    private LvlhState? _predicted;
    private bool _predictedFromMeasurement;

    public PaperController(FlightSection flight, bool robust, int? iterationLimit = null)
        : this(flight, robust, new PaperPlanner(flight, robust, iterationLimit))
    {
    }

    public DisturbanceEstimator Estimator { get; } = new(flight.Tuning.Forgetting);

    public int NextStep { get; private set; }

    public IReadOnlyList<TelemetryChannel> Channels { get; } = robust ? DisturbanceEstimator.Channels : [];

    public TelemetryValue Read(int channel) => Estimator.Read(channel);

    public void Reset()
    {
        planner.Reset();
        Estimator.Reset();
        (NextStep, _expected, _predicted, _predictedFromMeasurement) = (0, flight.PlannedStart, null, false);
    }

    public Command Step(in Measurement measurement)
    {
        int node = Controllers.CheckedNode(NextStep, flight);
        LvlhState? measured = measurement.Usable;
        if (robust && _predictedFromMeasurement && measured is { } seen && _predicted is { } expected)
        {
            Span<double> disturbance = stackalloc double[State];
            (seen - expected).CopyTo(disturbance);
            Estimator.TakeIn(disturbance);
        }

        Alerts alerts = _predicted is null && measured is { } first
            ? StartCheck.Judge(flight, flight.StepDurationS, _expected, first)
            : measurement.Fault;
        Command command;
        if ((measured ?? _predicted) is { } state)
        {
            command = planner.Plan(node, state, Estimator.Mean, Estimator.Covariance);
            _predicted = Predict(flight, node, state, command);
        }
        else
        {
            command = planner.FollowLastPlan(node);
            _expected = Predict(flight, node, _expected, command);
        }

        _predictedFromMeasurement = measured is not null;
        NextStep++;
        return command with { Alerts = alerts };
    }

    /// <summary>The linear model's state at the next node, without any disturbance.</summary>
    internal static LvlhState Predict(FlightSection flight, int node, in LvlhState state, in Command command)
    {
        Span<double> input = stackalloc double[State], next = stackalloc double[State];
        (state with { VelocityMps = state.VelocityMps + command.ImpulseMps }).CopyTo(input);
        SmallMatrix.Multiply(flight.Model.Transition[node], input, State, next);
        for (int l = 0; l < command.Thrust.Count; l++)
        {
            command.Thrust[l].CopyTo(input);
            SmallMatrix.MultiplyAdd(flight.Model.Thrust![node * command.Thrust.Count + l], input[..3], 3, next);
        }

        return LvlhState.From(next);
    }
}
