using System.Globalization;
using Nrho.Contracts.Model;
using Nrho.Numerics;

namespace Nrho.Tooling.Presentation;

/// <summary>Numbers for people. Files for scripts carry full precision.</summary>
public static class Readable
{
    /// <summary>Three digits, or all the whole ones. Only the very large or small get an exponent.</summary>
    public static string Number(double value)
    {
        double size = Math.Abs(value);
        string format = size switch
        {
            0 => "0",
            >= 1e-4 and < 1e7 => "F" + Math.Max(0, 2 - (int)Math.Floor(Math.Log10(size))),
            _ => "0.00e0",
        };
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>A setting, without the digits that a change of unit leaves behind.</summary>
    public static string Setting(double value) => SettingText.Text(value);

    public static string Vector(Vec3 vector) => SettingText.Text(vector);

    /// <summary>One number if it is the same on each axis.</summary>
    public static string Axes(Vec3 vector) => SettingText.Axes(vector);

    public static string Length(double metres) => Math.Abs(metres) switch
    {
        < 0.1 => $"{Number(1e3 * metres)} mm",
        >= 1e4 => $"{Number(metres / 1e3)} km",
        _ => $"{Number(metres)} m",
    };

    public static string Speed(double mps) => Math.Abs(mps) < 0.1 ? $"{Number(1e3 * mps)} mm/s" : $"{Number(mps)} m/s";

    public static string Duration(double seconds) => seconds switch
    {
        < 600 => $"{seconds:0.##} s",
        < 7200 => $"{seconds / 60:0.##} min",
        _ => $"{seconds / 3600:0.##} h",
    };

    /// <summary>Such as "a, b and c".</summary>
    public static string And(IEnumerable<string> items) => items.ToArray() is [_, _, ..] several
        ? $"{string.Join(", ", several[..^1])} and {several[^1]}"
        : items.FirstOrDefault("");

    /// <summary>With enough decimals that nothing short of all reads as 100%, and nothing above none as 0%.</summary>
    public static string Percent(double fraction)
    {
        double nearestEnd = 100 * Math.Min(fraction, 1 - fraction);
        int decimals = nearestEnd > 0 ? Math.Max(1, 1 - (int)Math.Floor(Math.Log10(nearestEnd))) : 0;
        return (100 * fraction).ToString("F" + decimals, CultureInfo.InvariantCulture) + "%";
    }

    /// <summary>Such as "1 run" or "10,000 runs".</summary>
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Window(int count, double stepS, string? startUtc) =>
        $"{Count(count, "step")} of {stepS:0.###} s" + (startUtc is null ? "" : $", from {startUtc}");
}
