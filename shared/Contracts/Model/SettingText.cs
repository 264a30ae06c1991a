using System.Globalization;
using Nrho.Numerics;

namespace Nrho.Contracts.Model;

/// <summary>Settings for people, without the digits that a change of unit leaves behind.</summary>
internal static class SettingText
{
    public static string Text(double value) =>
        value.ToString(value == 0 || Math.Abs(value) >= 1e-4 ? "0.######" : "0.###e0", CultureInfo.InvariantCulture);

    public static string Text(Vec3 vector) => $"[{Text(vector.X)}, {Text(vector.Y)}, {Text(vector.Z)}]";

    /// <summary>One number if it is the same on each axis.</summary>
    public static string Axes(Vec3 vector) => vector == Vec3.All(vector.X) ? Text(vector.X) : Text(vector);
}
