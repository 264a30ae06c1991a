using Nrho.Numerics;

namespace Nrho.Contracts.Model;

/// <summary>The docking sensor's field of view: a pyramid about an axis, cut off at the target.</summary>
/// <param name="HalfAngleYRad">The half-angle towards the corridor's own y axis, in (0, π/2).</param>
/// <param name="HalfAngleZRad">The same towards its z axis.</param>
/// <param name="HalfWidthYM">Half the opening at the target, along y.</param>
/// <param name="HalfWidthZM">The same along z.</param>
/// <param name="Axis">The unit vector in LVLH along which the corridor opens.</param>
public sealed record Corridor(
    double HalfAngleYRad,
    double HalfAngleZRad,
    double HalfWidthYM,
    double HalfWidthZM,
    Vec3 Axis)
{
    public const int FaceCount = 5;

    /// <summary>A position counts as outside when it exceeds a face by more than this.</summary>
    public const double ToleranceM = 1e-3;

    /// <summary>From the corridor's own axes to LVLH: the shortest turn of +x onto the axis, about z for −x.</summary>
    public Mat3 Orientation()
    {
        Vec3 normal = Vec3.UnitX.Cross(Axis);
        Vec3 pivot = normal.Length > 0 ? normal.Normalized() : Vec3.UnitZ;
        return Mat3.Rotation(Math.Atan2(normal.Length, Axis.X) * pivot);
    }

    /// <summary>The rows of the paper's A_L and b_L in LVLH, in the order +y, −y, +z, −z and base.</summary>
    public CorridorFace[] Faces()
    {
        Mat3 turn = Orientation();
        double slopeY = 1 / Math.Tan(HalfAngleYRad), slopeZ = 1 / Math.Tan(HalfAngleZRad);
        return
        [
            new(turn * new Vec3(-1, slopeY, 0), slopeY * HalfWidthYM),
            new(turn * new Vec3(-1, -slopeY, 0), slopeY * HalfWidthYM),
            new(turn * new Vec3(-1, 0, slopeZ), slopeZ * HalfWidthZM),
            new(turn * new Vec3(-1, 0, -slopeZ), slopeZ * HalfWidthZM),
            new(turn * new Vec3(-1, 0, 0), 0),
        ];
    }
}

/// <summary>The half-space Normal · ρ ≤ OffsetM. The normal is the paper's row, and not of unit length.</summary>
public readonly record struct CorridorFace(Vec3 Normal, double OffsetM)
{
    /// <summary>Above zero outside the face.</summary>
    public double ExcessM(Vec3 positionM) => Normal.Dot(positionM) - OffsetM;

    /// <summary>The distance to the face's plane. It is below zero outside.</summary>
    internal double MarginM(Vec3 positionM) => -ExcessM(positionM) * (1 / Normal.Length);

    /// <summary>What "inside" means everywhere. The tolerance is on the paper's row, and not on the distance.</summary>
    internal bool Holds(Vec3 positionM) => ExcessM(positionM) <= Corridor.ToleranceM;
}
