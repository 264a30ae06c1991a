using Nrho.Numerics;

namespace Nrho.Contracts.Model;

/// <summary>
/// The values that a package may hold, in SI, and so those that a scenario may ask for. They are far wider than any
/// real rendezvous, and narrow enough that no controller's arithmetic overflows. A vector's limit holds on each axis.
/// </summary>
internal static class Limits
{
    /// <summary>The most characters in the name of a package, a spacecraft or a body.</summary>
    public const int NameLength = 200;

    private const double Degree = Math.PI / 180;

    /// <summary>Up to the last integer that every JSON reader holds exactly.</summary>
    public static Interval Sequence => new(0, (1L << 53) - 1);

    public static Interval Steps => new(1, FlightSection.MaxSteps);

    /// <summary>A leg, a drift, or the whole flight: one second to thirty days.</summary>
    public static Interval DurationS => new(1, 30 * 86_400);

    public static Interval MeanMotionRadps => new(1e-9, 1e-2);

    public static Interval MuM3ps2 => new(1e6, 1e22);

    public static Interval PositionM => new(-1e6, 1e6);

    public static Interval VelocityMps => new(-1e3, 1e3);

    public static Interval HalfAngleRad => new(0.01 * Degree, 89.99 * Degree);

    public static Interval HalfWidthM => new(0, 1e6);

    /// <summary>The bound on an impulse. It may also be zero, on an axis that has no thruster.</summary>
    public static Interval ImpulseBoundMps => new(1e-9, 1e3);

    /// <summary>The bias, the noise and the least length of an impulse.</summary>
    public static Interval ImpulseErrorMps => new(0, 1e2);

    /// <summary>The bound on electric thrust. It may also be zero, on an axis that has no thruster.</summary>
    public static Interval ThrustBoundMps2 => new(1e-12, 10);

    /// <summary>The bias and the noise of electric thrust.</summary>
    public static Interval ThrustErrorMps2 => new(0, 1);

    /// <summary>The impulsive thrusters' thrust over the mass. It may also be zero, on an axis that has none.</summary>
    public static Interval AccelerationMps2 => new(1e-12, 1e6);

    public static Interval MassKg => new(1e-3, 1e9);

    public static Interval IspS => new(1, 1e6);

    /// <summary>The σ of a thrust's or a sensor's relative error.</summary>
    public static Interval ScaleSigma => new(0, 1);

    /// <summary>A rule's size: half a box, a radius or an offset. Below the tolerance it would mean nothing.</summary>
    public static Interval ExtentM => new(Corridor.ToleranceM, 1e6);

    /// <summary>A rule's bound on a speed.</summary>
    public static Interval SpeedMps => new(1e-6, 1e3);

    public static Interval SplineDegree => new(0, UniformBSpline.MaxDegree);

    public static Interval BoundSamples => new(1, ElectricThrusters.MaxBoundSamples);

    public static Interval PositionSigmaM => new(0, 1e5);

    public static Interval PositionSigmaPerRange => new(0, 1);

    public static Interval VelocitySigmaMps => new(0, 1e2);

    public static Interval PointingSigmaRad => new(0, 90 * Degree);

    public static Interval PointingBiasRad => new(-Math.PI, Math.PI);

    public static Interval NoiseScale => new(0, 1e3);

    public static Interval TerminalWeight => new(1e-6, 1e15);

    public static Interval Probability => new(1e-12, 1 - 1e-12);

    public static Interval Forgetting => new(0, 1e3);

    public static Interval Risk => new(1e-12, 1 - 1e-12);

    /// <summary>β must leave a cost on each thruster type that the chaser has, or the plan is not unique.</summary>
    public static Interval ImpulseWeight(bool impulsive, bool electric) =>
        new(impulsive ? 1e-6 : 0, electric ? 1 - 1e-6 : 1);

    /// <summary>A name is not blank, and has no control character with which to forge a line of a log.</summary>
    public static bool IsName(string text) =>
        text.Length <= NameLength && !string.IsNullOrWhiteSpace(text) && !text.Any(char.IsControl);
}
