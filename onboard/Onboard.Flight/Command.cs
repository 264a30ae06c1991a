using Nrho.Numerics;

namespace Nrho.Onboard.Flight;

/// <summary>What a controller asks of the thrusters for one step, in LVLH. It is always finite.</summary>
public readonly record struct Command
{
    public StepStatus Status { get; init; }

    public Alerts Alerts { get; init; }

    /// <summary>Fired at the node. Zero without impulsive thrusters.</summary>
    public Vec3 ImpulseMps { get; init; }

    /// <summary>The electric thrust until the next node.</summary>
    public ThrustProfile Thrust { get; init; }

    /// <summary>The solver's changes of its active set, and its interior-point iterations.</summary>
    public int Iterations { get; init; }

    /// <summary>
    /// How the step's last solve with every constraint hard ended. It tells a step that is relaxed because no plan
    /// exists from one that is relaxed because none was found.
    /// </summary>
    public SolveEnd HardSolve { get; init; }
}

/// <summary>How a command came about.</summary>
public enum StepStatus
{
    /// <summary>The plan meets every constraint.</summary>
    Optimal,

    /// <summary>None was found. The thruster bounds hold, and the corridor gives way as little as it can.</summary>
    Relaxed,

    /// <summary>There is no usable solution, so the last plan goes on.</summary>
    Fallback,
}

/// <summary>What a controller noticed in one step. Its host logs these.</summary>
[Flags]
public enum Alerts
{
    None = 0,

    /// <summary>There was no measurement, so the plan starts from a prediction.</summary>
    MeasurementMissed = 1,

    /// <summary>The measurement was not a number, or a wild outlier, and was not used.</summary>
    MeasurementRejected = 2,

    /// <summary>The measurement shows that the thrusters did not fire in the last step.</summary>
    BurnMissed = 4,

    /// <summary>Measurements kept contradicting the estimate, so it starts again from this one.</summary>
    EstimateRestarted = 8,

    /// <summary>The errors have proved clearly larger than the package states, and the margins have grown.</summary>
    NoiseRaised = 16,

    /// <summary>The controller can no longer hold the flight to the stated risk.</summary>
    PromiseLost = 32,

    /// <summary>The thrusters cannot bring the chaser to the target in time, so it will stop short.</summary>
    CannotArrive = 64,

    /// <summary>The first measurement lies wildly far from the planned start, as one in the wrong unit would.</summary>
    UnexpectedStart = 128,
}
