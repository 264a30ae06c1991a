using System.Runtime.CompilerServices;

namespace Nrho.Numerics;

/// <summary>A 3×3 matrix, held as its rows.</summary>
public readonly record struct Mat3(Vec3 Row0, Vec3 Row1, Vec3 Row2)
{
    public static Mat3 Identity => new(Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ);

    public Vec3 this[int row] => row switch
    {
        0 => Row0,
        1 => Row1,
        2 => Row2,
        _ => throw new ArgumentOutOfRangeException(nameof(row)),
    };

    public static Mat3 operator +(in Mat3 a, in Mat3 b) => new(a.Row0 + b.Row0, a.Row1 + b.Row1, a.Row2 + b.Row2);

    public static Mat3 operator -(in Mat3 a, in Mat3 b) => new(a.Row0 - b.Row0, a.Row1 - b.Row1, a.Row2 - b.Row2);

    public static Mat3 operator *(double scale, in Mat3 a) => new(scale * a.Row0, scale * a.Row1, scale * a.Row2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator *(in Mat3 a, Vec3 v) => new(a.Row0.Dot(v), a.Row1.Dot(v), a.Row2.Dot(v));

    public static Mat3 operator *(in Mat3 a, in Mat3 b) =>
        new(b.TransposeTimes(a.Row0), b.TransposeTimes(a.Row1), b.TransposeTimes(a.Row2));

    /// <summary>a bᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Mat3 Outer(Vec3 a, Vec3 b) => new(a.X * b, a.Y * b, a.Z * b);

    /// <summary>The matrix that takes w to v × w.</summary>
    public static Mat3 CrossProduct(Vec3 v) => new(new(0, -v.Z, v.Y), new(v.Z, 0, -v.X), new(-v.Y, v.X, 0));

    /// <summary>The right-handed turn about a rotation vector, by its length (Rodrigues' formula).</summary>
    public static Mat3 Rotation(Vec3 rotationRad)
    {
        double angle = rotationRad.Length;
        if (angle == 0)
        {
            return Identity;
        }

        Mat3 cross = CrossProduct(rotationRad / angle);
        (double sin, double cos) = Math.SinCos(angle);
        return Identity + sin * cross + (1 - cos) * (cross * cross);
    }

    /// <summary>The inverse of <see cref="Rotation"/>, for a turn of less than π.</summary>
    public Vec3 RotationVector()
    {
        Vec3 sine = 0.5 * new Vec3(Row2.Y - Row1.Z, Row0.Z - Row2.X, Row1.X - Row0.Y);
        double cosine = (Row0.X + Row1.Y + Row2.Z - 1) / 2;
        return sine.Length > 0 ? Math.Atan2(sine.Length, cosine) * sine.Normalized() : Vec3.Zero;
    }

    public Mat3 Transposed() =>
        new(new(Row0.X, Row1.X, Row2.X), new(Row0.Y, Row1.Y, Row2.Y), new(Row0.Z, Row1.Z, Row2.Z));

    /// <summary>Aᵀ v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 TransposeTimes(Vec3 v) => v.X * Row0 + v.Y * Row1 + v.Z * Row2;
}
