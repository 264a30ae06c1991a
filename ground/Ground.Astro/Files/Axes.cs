using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Ground.Astro.Files;

/// <summary>The inertial axes in which files are read, each as the rotation that takes its vectors to ICRF.</summary>
internal static class Axes
{
    private const double ArcsecondRad = Math.PI / (180 * 3600);

    /// <summary>The ecliptic of J2000, as SPICE and Horizons have it: ICRF, tilted by the IAU 1976 obliquity.</summary>
    public static Mat3 Ecliptic { get; } = Mat3.Rotation(84_381.448 * ArcsecondRad * Vec3.UnitX);

    /// <summary>The mean equator and equinox of J2000, by the frame bias (−η₀, ξ₀, dα₀) of IAU 2000.</summary>
    public static Mat3 BiasedJ2000 { get; } = Mat3.Rotation(ArcsecondRad * new Vec3(0.0068192, -0.016617, -0.0146));

    public static InertialState Turn(this Mat3? axes, in InertialState state) =>
        axes is { } rotation ? new(rotation * state.PositionM, rotation * state.VelocityMps) : state;
}
