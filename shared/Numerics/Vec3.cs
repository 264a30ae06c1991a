using System.Runtime.CompilerServices;

namespace Nrho.Numerics;

/// <summary>A vector of three reals. Its owner's name gives the unit and the frame.</summary>
public readonly record struct Vec3(double X, double Y, double Z)
{
    public static Vec3 Zero => default;

    public static Vec3 UnitX => new(1, 0, 0);

    public static Vec3 UnitY => new(0, 1, 0);

    public static Vec3 UnitZ => new(0, 0, 1);

    public double LengthSquared => Dot(this);

    public double Length => Math.Sqrt(LengthSquared);

    public double MaxAbs => Math.Max(Math.Abs(X), Math.Max(Math.Abs(Y), Math.Abs(Z)));

    public bool IsFinite => double.IsFinite(X) && double.IsFinite(Y) && double.IsFinite(Z);

    public double this[int axis] => axis switch
    {
        0 => X,
        1 => Y,
        2 => Z,
        _ => throw new ArgumentOutOfRangeException(nameof(axis)),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator -(Vec3 a) => new(-a.X, -a.Y, -a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator *(double scale, Vec3 a) => new(scale * a.X, scale * a.Y, scale * a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 operator /(Vec3 a, double divisor) => new(a.X / divisor, a.Y / divisor, a.Z / divisor);

    public static Vec3 All(double value) => new(value, value, value);

    /// <summary>The first three entries of <paramref name="values"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec3 From(ReadOnlySpan<double> values) => new(values[0], values[1], values[2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Vec3 other) => X * other.X + Y * other.Y + Z * other.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Cross(Vec3 other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    public Vec3 Normalized() => this / Length;

    /// <summary>A unit vector at right angles to this one, which may be zero.</summary>
    internal Vec3 AnyPerpendicular()
    {
        Vec3 across = Cross(Math.Abs(X) < Math.Abs(Z) ? UnitX : UnitZ);
        return across.Length > 0 ? across.Normalized() : UnitY;
    }

    /// <summary>Limits each axis to ±<paramref name="bound"/>.</summary>
    public Vec3 Clip(Vec3 bound) =>
        new(Math.Clamp(X, -bound.X, bound.X), Math.Clamp(Y, -bound.Y, bound.Y), Math.Clamp(Z, -bound.Z, bound.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(Span<double> destination) => (destination[0], destination[1], destination[2]) = (X, Y, Z);

    public override string ToString() => FormattableString.Invariant($"[{X}, {Y}, {Z}]");
}
