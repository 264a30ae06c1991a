using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;

namespace Nrho.Contracts.Packaging.Codec;

/// <summary>From a flight section to the fields of docs/package-format.md, in their order.</summary>
/// <param name="version">The package's. What a later version added is left out.</param>
internal sealed class FlightEncoder(int version)
{
    public Map Encode(FlightSection flight, StackForm form) =>
    [
        ("steps", flight.Steps),
        ("step_duration_s", flight.StepDurationS),
        ("mean_motion_radps", flight.MeanMotionRadps),
        ("planned_start", Start(flight)),
        ("corridor", Encode(flight.Corridor)),
        ("impulsive", flight.Impulsive is { } impulsive ? Encode(impulsive) : null),
        ("electric", flight.Electric is { } electric ? Encode(electric) : null),
        ("navigation", Encode(flight.Navigation)),
        ("pointing", new Map
        {
            { "sigma_rad", flight.Pointing.SigmaRad },
            { "bias_sigma_rad", flight.Pointing.BiasSigmaRad },
        }),
        ("controller", Encode(flight.Tuning)),
        .. IfStated("mass_kg", flight.MassKg),
        .. IfStated("arrival", flight.Arrival == ArrivalRule.Default ? null : new Map
        {
            { "within_m", flight.Arrival.WithinM },
            { "speed_mps", flight.Arrival.SpeedMps },
        }),
        .. Added(
        [
            ("disturbance_sigma_mps2", flight.DisturbanceSigmaMps2),
            ("drift_s", flight.DriftS),
            ("legs", flight.Legs.Select(LegCodec.Encode).ToArray()),
            ("plan", flight.Plan is { } plan ? PlanCodec.Encode(plan) : null),
        ]),
        ("model", ModelCodec.Encode(flight, version)),
        ("stacks", form == StackForm.Full && !flight.HasLegs ? StackCodec.Encode(flight) : null),
    ];

    /// <summary>A field that a reader of any version may ignore.</summary>
    private static Map IfStated(string key, object? value) => value is null ? [] : [(key, value)];

    private static Map Encode(Corridor corridor) =>
    [
        ("half_angle_y_rad", corridor.HalfAngleYRad),
        ("half_angle_z_rad", corridor.HalfAngleZRad),
        ("half_width_y_m", corridor.HalfWidthYM),
        ("half_width_z_m", corridor.HalfWidthZM),
        ("axis", corridor.Axis),
    ];

    private static Map Encode(ControllerTuning tuning) =>
    [
        ("terminal_weight", tuning.TerminalWeight),
        ("impulse_weight", tuning.ImpulseWeight),
        ("probability", tuning.Probability),
        ("forgetting", tuning.Forgetting),
        ("risk", tuning.Risk),
    ];

    private Map Start(FlightSection flight) =>
    [
        ("position_m", flight.PlannedStart.PositionM),
        ("velocity_mps", flight.PlannedStart.VelocityMps),
        .. Added(
        [
            ("position_sigma_m", flight.Scatter.PositionSigmaM),
            ("velocity_sigma_mps", flight.Scatter.VelocitySigmaMps),
        ]),
    ];

    private Map Encode(ImpulsiveThrusters thrusters) =>
    [
        ("max_mps", thrusters.MaxMps),
        ("bias_max_mps", thrusters.BiasMaxMps),
        ("sigma_mps", thrusters.SigmaMps),
        ("min_mps", thrusters.MinMps),
        .. IfStated("isp_s", thrusters.IspS),
        .. Added([("scale_sigma", thrusters.ScaleSigma), ("acceleration_mps2", thrusters.AccelerationMps2)]),
    ];

    private Map Encode(ElectricThrusters thrusters) =>
    [
        ("max_mps2", thrusters.MaxMps2),
        ("bias_max_mps2", thrusters.BiasMaxMps2),
        ("sigma_mps2", thrusters.SigmaMps2),
        ("spline_degree", thrusters.SplineDegree),
        ("bound_samples", thrusters.BoundSamples),
        .. IfStated("isp_s", thrusters.IspS),
        .. Added([("scale_sigma", thrusters.ScaleSigma)]),
    ];

    private Map Encode(NavigationErrors errors) =>
    [
        ("position_sigma_m", errors.PositionSigmaM),
        ("position_sigma_per_range", errors.PositionSigmaPerRange),
        ("velocity_sigma_mps", errors.VelocitySigmaMps),
        .. Added([("scale_sigma", errors.ScaleSigma), ("bearing_bias_sigma_rad", errors.BearingBiasSigmaRad)]),
    ];

    private Map Added(Map entries) => version >= 2 ? entries : [];
}
