using Nrho.Numerics;

namespace Nrho.Contracts.Model;

/// <summary>Thrusters that change the velocity at once, at the nodes. Vectors hold one value for each axis.</summary>
/// <param name="MaxMps">The bound on a commanded impulse.</param>
/// <param name="BiasMaxMps">A flight's bias is uniform within ± this.</param>
/// <param name="SigmaMps">The noise of each impulse.</param>
/// <param name="MinMps">A shorter impulse is not fired, and brings no noise.</param>
public sealed record ImpulsiveThrusters(Vec3 MaxMps, Vec3 BiasMaxMps, Vec3 SigmaMps, double MinMps)
{
    /// <summary>Thrust over mass, if that bounds an impulse too: see <see cref="Schedule.MaxImpulseMps"/>.</summary>
    public Vec3? AccelerationMps2 { get; init; }

    /// <summary>The σ of the thrust's relative error, which is fixed for a flight.</summary>
    public double ScaleSigma { get; init; }

    /// <summary>The specific impulse, if it is stated.</summary>
    public double? IspS { get; init; }
}

/// <summary>Thrusters whose acceleration is a B-spline in time. Vectors hold one value for each axis.</summary>
/// <param name="MaxMps2">The bound on the commanded acceleration.</param>
/// <param name="BiasMaxMps2">A flight's bias is uniform within ± this.</param>
/// <param name="SigmaMps2">The noise, which holds over a step.</param>
/// <param name="SplineDegree">q, from 0 to 5.</param>
/// <param name="BoundSamples">n_u: the paper's program bounds the thrust at n_u + 1 times over its horizon.</param>
public sealed record ElectricThrusters(
    Vec3 MaxMps2,
    Vec3 BiasMaxMps2,
    Vec3 SigmaMps2,
    int SplineDegree,
    int BoundSamples)
{
    public const int MaxBoundSamples = 20_000;

    /// <summary>The σ of the thrust's relative error, which is fixed for a flight.</summary>
    public double ScaleSigma { get; init; }

    /// <summary>The specific impulse, if it is stated.</summary>
    public double? IspS { get; init; }
}

/// <summary>White Gaussian measurement errors, the same on each axis.</summary>
public sealed record NavigationErrors(double PositionSigmaM, double PositionSigmaPerRange, double VelocitySigmaMps)
{
    /// <summary>The σ of the sensor's relative error, which is fixed for a flight.</summary>
    public double ScaleSigma { get; init; }

    /// <summary>The σ of the sensor's fixed rotation, about each axis.</summary>
    public double BearingBiasSigmaRad { get; init; }

    public double PositionSigmaAt(double rangeM) => PositionSigmaM + PositionSigmaPerRange * rangeM;
}

/// <summary>Errors in the direction of thrust, about each axis.</summary>
/// <param name="SigmaRad">Drawn anew each step.</param>
/// <param name="BiasSigmaRad">How well the fixed misalignment is known.</param>
public sealed record PointingErrors(double SigmaRad, double BiasSigmaRad);

/// <summary>How far the true start lies from the planned one: Gaussian, and the same on each axis.</summary>
public readonly record struct StartScatter(double PositionSigmaM, double VelocitySigmaMps);
