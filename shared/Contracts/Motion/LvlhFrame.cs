using System.Runtime.CompilerServices;
using Nrho.Numerics;

namespace Nrho.Contracts.Motion;

/// <summary>A flight's frame at one time. LVLH has z to the Moon's centre, y against r × v, and x = y × z.</summary>
/// <param name="Axes">R, whose rows are the frame's axes in inertial coordinates.</param>
/// <param name="AxesRate">Ṙ, in 1/s.</param>
public readonly record struct LvlhFrame(Mat3 Axes, Mat3 AxesRate)
{
    private const double ObliquityRad = 84_381.448 / 3600 * Math.PI / 180;

    /// <summary>The pole of the J2000 ecliptic, in ICRF.</summary>
    private static readonly Vec3 EclipticPole = new(0, -Math.Sin(ObliquityRad), Math.Cos(ObliquityRad));

    /// <summary>The frame of a target, from its motion and the Earth's about the Moon.</summary>
    /// <exception cref="ArgumentException">The frame is the Sun's: see <see cref="TowardsSun"/>.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LvlhFrame Of(LvlhConvention convention, in Kinematics target, in Kinematics earth)
    {
        if (!convention.IsLvlh())
        {
            return convention == LvlhConvention.Fixed
                ? new(Mat3.Identity, default)
                : throw new ArgumentException("This frame needs the Sun's motion.", nameof(convention));
        }

        (Vec3 r, Vec3 v, Vec3 a) = target;
        Vec3 seen = v, seenRate = a;
        if (convention == LvlhConvention.Synodic)
        {
            (Vec3 line, Vec3 lineRate, Vec3 lineAcceleration) = earth;
            Vec3 spin = line.Cross(lineRate) / line.LengthSquared;
            Vec3 spinRate = (line.Cross(lineAcceleration) - 2 * line.Dot(lineRate) * spin) / line.LengthSquared;
            seen -= spin.Cross(r);
            seenRate -= spinRate.Cross(r) + spin.Cross(v);
        }

        (Vec3 z, Vec3 zRate) = Direction(-r, -v);
        (Vec3 y, Vec3 yRate) = Direction(seen.Cross(r), seenRate.Cross(r) + seen.Cross(v));
        return new(new(y.Cross(z), y, z), new(yRate.Cross(z) + y.Cross(zRate), yRate, zRate));
    }

    /// <summary>
    /// x from the target to the Sun, y along k × x, and z = x × y, where k is the ecliptic's pole. Both states are in
    /// ICRF's axes.
    /// </summary>
    public static LvlhFrame TowardsSun(in InertialState target, in InertialState sun)
    {
        (Vec3 x, Vec3 xRate) = Direction(sun.PositionM - target.PositionM, sun.VelocityMps - target.VelocityMps);
        (Vec3 y, Vec3 yRate) = Direction(EclipticPole.Cross(x), EclipticPole.Cross(xRate));
        return new(new(x, y, x.Cross(y)), new(xRate, yRate, xRate.Cross(y) + x.Cross(yRate)));
    }

    /// <summary>Applies T = [R 0; Ṙ R] to an offset from the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LvlhState ToLvlh(in InertialState offset) =>
        new(Axes * offset.PositionM, AxesRate * offset.PositionM + Axes * offset.VelocityMps);

    /// <summary>Applies T⁻¹ = [Rᵀ 0; Ṙᵀ Rᵀ], which gives the offset from the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InertialState ToInertial(in LvlhState state) => new(
        Axes.TransposeTimes(state.PositionM),
        AxesRate.TransposeTimes(state.PositionM) + Axes.TransposeTimes(state.VelocityMps));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Vec3 Unit, Vec3 Rate) Direction(Vec3 vector, Vec3 rate)
    {
        Vec3 unit = vector.Normalized();
        return (unit, (rate - unit.Dot(rate) * unit) / vector.Length);
    }
}
