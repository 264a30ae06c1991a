using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Numerics;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>The parts of a package that a scenario's tables state outright.</summary>
internal static class ScenarioParts
{
    public static PackageIdentity Identity(this Scenario s) =>
        new(s.Get(Keys.Name), s.Get(Keys.Spacecraft), (long)s.Get(Keys.Sequence));

    public static EarthMoonSystem Primaries(this Scenario s) =>
        new(s.Get(Keys.MuEarth), s.Get(Keys.MuMoon), s.Get(Keys.Distance));

    public static LvlhState PlannedStart(this Scenario s) => new(s.Vector(Keys.Position), s.Vector(Keys.Velocity));

    /// <summary>The flight, still without its linear model and its plan.</summary>
    public static FlightSection Flight(this Scenario s) => new()
    {
        Steps = s.Steps(),
        StepDurationS = s.DurationS() / s.Steps(),
        MeanMotionRadps = s.Primaries().MeanMotionRadps,
        PlannedStart = s.PlannedStart(),
        Corridor = s.Corridor(),
        Impulsive = s.Impulsive(),
        Electric = s.Electric(),
        Navigation = s.Navigation(),
        Pointing = s.Pointing(),
        Tuning = s.Tuning(),
        Model = LinearModel.Empty,
        Legs = s.HasLegs() ? s.FlightLegs() : [],
        Arrival = s.HasLegs() ? ArrivalRule.Default : new(s.Get(Keys.ArrivalWithin), s.Get(Keys.ArrivalSpeed)),
        DriftS = s.Find(Keys.Drift) ?? FlightSection.DefaultDriftS,
        Scatter = new(s.Get(Keys.StartSigma), s.Get(Keys.StartVelocitySigma)),
        DisturbanceSigmaMps2 = s.Get(Keys.Disturbance),
        MassKg = s.Find(Keys.Mass),
    };

    /// <summary>The greatest bound of any node, on each axis. Zero without the table.</summary>
    public static Vec3 LongestImpulseMps(this Scenario s)
    {
        Vec3 most = s.Has(Keys.ImpulseMax) ? s.Vector(Keys.ImpulseMax) : Vec3.All(Limits.ImpulseBoundMps.Max);
        return s.Has(Keys.ImpulseForce)
            ? most.Clip(Schedule.BurnShare * s.LongestStepS() * s.Acceleration(Keys.ImpulseForce))
            : s.Has(Keys.ImpulseMax) ? most : Vec3.Zero;
    }

    /// <summary>Null without the table, or if its bounds are all zero.</summary>
    public static ImpulsiveThrusters? Impulsive(this Scenario s)
    {
        // A single window's steps are equal, so one bound says it all. Legs need the thrust beside it.
        Vec3 longestMps = s.LongestImpulseMps();
        return longestMps == Vec3.Zero ? null : new(
            s.HasLegs() && s.Has(Keys.ImpulseMax) ? s.Vector(Keys.ImpulseMax) : longestMps,
            s.Vector(Keys.ImpulseBias),
            s.Vector(Keys.ImpulseSigma),
            s.Get(Keys.ImpulseMin))
        {
            AccelerationMps2 = s.HasLegs() && s.Has(Keys.ImpulseForce) ? s.Acceleration(Keys.ImpulseForce) : null,
            ScaleSigma = s.Get(Keys.ImpulseScale),
            IspS = s.Find(Keys.ImpulseIsp),
        };
    }

    /// <summary>Null without the table, or if its bounds are all zero.</summary>
    public static ElectricThrusters? Electric(this Scenario s)
    {
        Vec3 maxMps2 = s.Has(Keys.ThrustForce) ? s.Acceleration(Keys.ThrustForce)
            : s.Has(Keys.ThrustMax) ? s.Vector(Keys.ThrustMax)
            : Vec3.Zero;
        return maxMps2 == Vec3.Zero ? null : new(
            maxMps2,
            s.Vector(Keys.ThrustBias),
            s.Vector(Keys.ThrustSigma),
            (int)s.Get(Keys.SplineDegree),
            (int)s.Get(Keys.BoundSamples))
        {
            ScaleSigma = s.Get(Keys.ThrustScale),
            IspS = s.Find(Keys.ThrustIsp),
        };
    }

    public static NavigationErrors Navigation(this Scenario s) =>
        new(s.Get(Keys.PositionSigma), s.Get(Keys.PositionSigmaPerRange), s.Get(Keys.VelocitySigma))
        {
            ScaleSigma = s.Get(Keys.SensorScale),
            BearingBiasSigmaRad = s.Get(Keys.BearingBias),
        };

    public static Corridor Corridor(this Scenario s)
    {
        double[] angles = s.Get(Keys.HalfAngle), widths = s.Get(Keys.HalfWidth);

        // Scaled first, since the square of a tiny axis would underflow.
        Vec3 axis = s.Vector(Keys.Axis);
        return new(angles[0], angles[1], widths[0], widths[1], (axis / axis.MaxAbs).Normalized());
    }

    public static PointingErrors Pointing(this Scenario s) =>
        new(s.Get(Keys.PointingSigma), s.Get(Keys.PointingBiasSigma));

    public static ControllerTuning Tuning(this Scenario s) => new(
        s.Get(Keys.TerminalWeight),
        s.Get(Keys.ImpulseWeight),
        s.Get(Keys.Probability),
        s.Get(Keys.Forgetting),
        s.Get(Keys.Risk));

    public static Truth Truth(this Scenario s) =>
        new(s.Vector(Keys.PointingBias), s.Get(Keys.NoiseScale), s.Get(Keys.MissedSteps));

    public static Vec3 Vector(this Scenario s, ScenarioKey<double[]> key) => Vec3.From(s.Get(key));

    private static Vec3 Acceleration(this Scenario s, ScenarioKey<double[]> force) =>
        s.Vector(force) / s.Get(Keys.Mass);

    private static double? Find(this Scenario s, ScenarioKey<double> key) => s.Has(key) ? s.Get(key) : null;
}
