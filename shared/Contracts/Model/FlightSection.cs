using Nrho.Contracts.Model.Checks;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Packaging;

namespace Nrho.Contracts.Model;

/// <summary>All that a controller may know. It acts at the nodes k = 0..N of its <see cref="Schedule"/>.</summary>
public sealed record FlightSection
{
    public const int MaxSteps = 400;

    public const double DefaultDriftS = 86_400;

    /// <summary>N, the number of steps in the whole flight.</summary>
    public required int Steps { get; init; }

    /// <summary>ΔT of a single window. With legs only the mean: see <see cref="Schedule.StepDurationS"/>.</summary>
    public required double StepDurationS { get; init; }

    /// <summary>The Moon's mean motion n, which gives the terminal weight its unit.</summary>
    public required double MeanMotionRadps { get; init; }

    /// <summary>Where the chaser is expected at t_0.</summary>
    public required LvlhState PlannedStart { get; init; }

    public required Corridor Corridor { get; init; }

    /// <summary>Null if the chaser has no impulsive thrusters with a bound above zero.</summary>
    public ImpulsiveThrusters? Impulsive { get; init; }

    /// <summary>Null if the chaser has no electric thrusters with a bound above zero.</summary>
    public ElectricThrusters? Electric { get; init; }

    public required NavigationErrors Navigation { get; init; }

    public required PointingErrors Pointing { get; init; }

    public required ControllerTuning Tuning { get; init; }

    public required LinearModel Model { get; init; }

    /// <summary>Empty for a single window.</summary>
    public IReadOnlyList<FlightLeg> Legs { get; init; } = [];

    public bool HasLegs => Legs.Count > 0;

    /// <summary>What a single window counts as having arrived.</summary>
    public ArrivalRule Arrival { get; init; } = ArrivalRule.Default;

    /// <summary>How long a free drift must stay outside a leg's sphere.</summary>
    public double DriftS { get; init; } = DefaultDriftS;

    /// <summary>Null for a single window.</summary>
    public FlightPlan? Plan { get; init; }

    /// <summary>The true start's scatter about the planned one, on each axis.</summary>
    public StartScatter Scatter { get; init; }

    /// <summary>The σ, on each inertial axis, of a constant acceleration relative to the target.</summary>
    public double DisturbanceSigmaMps2 { get; init; }

    /// <summary>The chaser's mass, if it is stated. It counts as constant.</summary>
    public double? MassKg { get; init; }

    /// <summary>
    /// Checks a section that no package vouches for: its values against a package's limits, its legs and their rules,
    /// and that its model and its plan are there, finite and of the right sizes. It does not check the physics.
    /// </summary>
    /// <exception cref="ArgumentException">It makes no sense. The message names the part as a package does.</exception>
    public void Validate()
    {
        try
        {
            SettingsCheck.Run(this, new("flight"));
            ShapeCheck.Run(this, new("flight"));
        }
        catch (PackageRefusedException refusal)
        {
            throw new ArgumentException($"The flight section makes no sense: {refusal.Cause}", refusal);
        }
    }
}
