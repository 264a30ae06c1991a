using Nrho.Numerics;

namespace Nrho.Contracts.Model.Checks;

/// <summary>Holds all of a flight section but its linear model and its plan to the <see cref="Limits"/>.</summary>
internal static class SettingsCheck
{
    public const double Rounding = 1e-12;

    public static void Run(FlightSection flight, Place at)
    {
        at["steps"].Within(flight.Steps, Limits.Steps);
        at["step_duration_s"].Within(
            flight.StepDurationS, new(Limits.DurationS.Min / flight.Steps, Limits.DurationS.Max / flight.Steps));
        at["mean_motion_radps"].Within(flight.MeanMotionRadps, Limits.MeanMotionRadps);
        at["mass_kg"].Within(flight.MassKg, Limits.MassKg);
        at["disturbance_sigma_mps2"].Within(flight.DisturbanceSigmaMps2, Limits.ThrustErrorMps2);
        at["drift_s"].Within(flight.DriftS, Limits.DurationS);
        at["arrival"]["within_m"].Within(flight.Arrival.WithinM, Limits.ExtentM);
        at["arrival"]["speed_mps"].Within(flight.Arrival.SpeedMps, Limits.SpeedMps);
        at["pointing"]["sigma_rad"].Within(flight.Pointing.SigmaRad, Limits.PointingSigmaRad);
        at["pointing"]["bias_sigma_rad"].Within(flight.Pointing.BiasSigmaRad, Limits.PointingSigmaRad);
        at.Demand(flight is not { Impulsive: null, Electric: null }, "has neither impulsive nor electric thrusters");
        Start(flight, at["planned_start"]);
        Corridor(flight.Corridor, at["corridor"]);
        Impulsive(flight, at["impulsive"]);
        Electric(flight.Electric, at["electric"]);
        Navigation(flight.Navigation, at["navigation"]);
        Tuning(flight, at["controller"]);
        if (flight.HasLegs)
        {
            LegCheck.Run(flight, at["legs"]);
        }
    }

    private static void Start(FlightSection flight, Place at)
    {
        at["position_m"].Within(flight.PlannedStart.PositionM, Limits.PositionM);
        at["velocity_mps"].Within(flight.PlannedStart.VelocityMps, Limits.VelocityMps);
        at["position_sigma_m"].Within(flight.Scatter.PositionSigmaM, Limits.PositionSigmaM);
        at["velocity_sigma_mps"].Within(flight.Scatter.VelocitySigmaMps, Limits.VelocitySigmaMps);
    }

    private static void Corridor(Corridor corridor, Place at)
    {
        at["axis"].Demand(Math.Abs(corridor.Axis.Length - 1) <= Rounding, "must have length 1");
        at["half_angle_y_rad"].Within(corridor.HalfAngleYRad, Limits.HalfAngleRad);
        at["half_angle_z_rad"].Within(corridor.HalfAngleZRad, Limits.HalfAngleRad);
        at["half_width_y_m"].Within(corridor.HalfWidthYM, Limits.HalfWidthM);
        at["half_width_z_m"].Within(corridor.HalfWidthZM, Limits.HalfWidthM);
    }

    private static void Impulsive(FlightSection flight, Place at)
    {
        if (flight.Impulsive is not { } thrusters)
        {
            return;
        }

        at["max_mps"].Bound(thrusters.MaxMps, Limits.ImpulseBoundMps);
        at["bias_max_mps"].Within(thrusters.BiasMaxMps, Limits.ImpulseErrorMps);
        at["sigma_mps"].Within(thrusters.SigmaMps, Limits.ImpulseErrorMps);
        at["min_mps"].Within(thrusters.MinMps, Limits.ImpulseErrorMps);
        at["scale_sigma"].Within(thrusters.ScaleSigma, Limits.ScaleSigma);
        at["isp_s"].Within(thrusters.IspS, Limits.IspS);
        if (thrusters.AccelerationMps2 is { } acceleration)
        {
            Place place = at["acceleration_mps2"];
            place.Demand(flight.HasLegs, "is only for legs: a single window has its bound in max_mps");
            place.Bound(acceleration, Limits.AccelerationMps2);
            place.Demand(thrusters.MaxMps.Clip(acceleration) != Vec3.Zero, "is zero on every axis that max_mps allows");
        }
    }

    private static void Electric(ElectricThrusters? thrusters, Place at)
    {
        if (thrusters is not null)
        {
            at["max_mps2"].Bound(thrusters.MaxMps2, Limits.ThrustBoundMps2);
            at["bias_max_mps2"].Within(thrusters.BiasMaxMps2, Limits.ThrustErrorMps2);
            at["sigma_mps2"].Within(thrusters.SigmaMps2, Limits.ThrustErrorMps2);
            at["spline_degree"].Within(thrusters.SplineDegree, Limits.SplineDegree);
            at["bound_samples"].Within(thrusters.BoundSamples, Limits.BoundSamples);
            at["scale_sigma"].Within(thrusters.ScaleSigma, Limits.ScaleSigma);
            at["isp_s"].Within(thrusters.IspS, Limits.IspS);
        }
    }

    private static void Navigation(NavigationErrors errors, Place at)
    {
        at["position_sigma_m"].Within(errors.PositionSigmaM, Limits.PositionSigmaM);
        at["position_sigma_per_range"].Within(errors.PositionSigmaPerRange, Limits.PositionSigmaPerRange);
        at["velocity_sigma_mps"].Within(errors.VelocitySigmaMps, Limits.VelocitySigmaMps);
        at["scale_sigma"].Within(errors.ScaleSigma, Limits.ScaleSigma);
        at["bearing_bias_sigma_rad"].Within(errors.BearingBiasSigmaRad, Limits.PointingSigmaRad);
    }

    private static void Tuning(FlightSection flight, Place at)
    {
        Interval impulseWeight = Limits.ImpulseWeight(flight.Impulsive is not null, flight.Electric is not null);
        at["terminal_weight"].Within(flight.Tuning.TerminalWeight, Limits.TerminalWeight);
        at["impulse_weight"].Within(flight.Tuning.ImpulseWeight, impulseWeight);
        at["probability"].Within(flight.Tuning.Probability, Limits.Probability);
        at["forgetting"].Within(flight.Tuning.Forgetting, Limits.Forgetting);
        at["risk"].Within(flight.Tuning.Risk, Limits.Risk);
    }
}
