using Nrho.Numerics;

namespace Nrho.Contracts.Motion;

/// <summary>The thrust that acts on the chaser over one step.</summary>
public interface IThrustHistory
{
    /// <summary>The acceleration in LVLH axes, at a fraction of the step in [0, 1].</summary>
    Vec3 AccelerationMps2(double fraction);
}

/// <summary>A step with the thrusters off.</summary>
public readonly record struct NoThrust : IThrustHistory
{
    public Vec3 AccelerationMps2(double fraction) => Vec3.Zero;
}
