namespace Nrho.Tooling.Plots;

/// <summary>One axis of a plot. An end that is not given follows the data.</summary>
/// <param name="Label">The quantity and its unit, such as "time, h".</param>
public sealed record Axis(string Label)
{
    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>Values that are not above zero are then left out.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>If there are any, they stand in the place of numbers, at 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string> Names { get; init; } = [];

    /// <summary>Whether a picture of space that is so wide reads better in kilometres.</summary>
    internal static bool WantsKilometres(string label, double width) =>
        width >= 8000 && label.EndsWith(", m", StringComparison.Ordinal);

    internal static string InKilometres(string label) => label[..^1] + "km";

    /// <summary>Where a value lies along the axis, before scaling.</summary>
    internal double Place(double value) =>
        !IsLogarithmic ? value : value is > Extent.Tiny and < Extent.Huge ? Math.Log10(value) : double.NaN;

    /// <summary>Grows about its middle, or upwards if only its lower end is given.</summary>
    internal Extent Widen(Extent extent, double length) => Min is not null && Max is null
        ? extent with { High = Math.Max(extent.High, extent.Low + length) }
        : extent.WidenedTo(length);

    internal Extent Fit(IEnumerable<double> values)
    {
        Extent data = Extent.Of(values.Append(Min ?? double.NaN).Append(Max ?? double.NaN).Select(Place));
        Extent padded = data.WidenedTo(1.08 * data.Length);
        var fitted = new Extent(Min is { } min ? Place(min) : padded.Low, Max is { } max ? Place(max) : padded.High);
        return fitted.Length > 0 ? fitted : padded;
    }
}
