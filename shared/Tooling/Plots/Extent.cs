using System.Globalization;

namespace Nrho.Tooling.Plots;

/// <summary>A place on an axis, and the number written there.</summary>
internal readonly record struct Tick(double Place, string Label);

/// <summary>The part of an axis that is in view.</summary>
internal readonly record struct Extent(double Low, double High)
{
    /// <summary>Sizes beyond these are not shown, which keeps a plot's own arithmetic from overflowing.</summary>
    public const double Tiny = 1e-100, Huge = 1e100;

    public double Length => High - Low;

    public double Middle => (Low + High) / 2;

    /// <summary>Covers the finite values. It has a length even where there is one value, or none.</summary>
    public static Extent Of(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(value => Math.Abs(value) < Huge).DefaultIfEmpty(0)];
        var extent = new Extent(finite.Min(), finite.Max());
        double size = Math.Abs(extent.Middle);
        return extent.Length > Math.Max(1e-9 * size, Tiny) ? extent : extent.WidenedTo(size > Tiny ? size / 5 : 2);
    }

    public Extent WidenedTo(double length) =>
        length > Length ? new(Middle - length / 2, Middle + length / 2) : this;

    public double FractionAt(double place) => (place - Low) / Length;

    /// <summary>About <paramref name="count"/> ticks, at multiples of 1, 2 or 5 times a power of ten.</summary>
    public Tick[] Ticks(double count)
    {
        double rough = Length / Math.Max(count, 2), power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step = power * (rough / power) switch { < 1.5 => 1, < 3.2 => 2, < 7.1 => 5, _ => 10 };
        double first = Math.Ceiling(Low / step - 1e-9), last = Math.Floor(High / step + 1e-9);
        string format = step is < 1e-4 or > 1e6
            ? "0.#########e0"
            : "F" + Math.Max(0, (int)Math.Ceiling(-Math.Log10(step) - 1e-9));
        return
        [
            .. Enumerable.Range(0, (int)(last - first) + 1)
                .Select(i => (first + i) * step)
                .Select(value => new Tick(value, Write(value, format))),
        ];
    }

    /// <summary>The same for an extent in metres, with its numbers in kilometres.</summary>
    public Tick[] KilometreTicks(double count) =>
        [.. new Extent(Low / 1e3, High / 1e3).Ticks(count).Select(tick => tick with { Place = 1e3 * tick.Place })];

    /// <summary>The same for an extent whose places are logarithms.</summary>
    public Tick[] LogarithmicTicks(double count)
    {
        if (Length < 0.8)
        {
            Tick[] even = new Extent(Math.Pow(10, Low), Math.Pow(10, High)).Ticks(count * 0.7);
            return [.. even.Select(tick => tick with { Place = Math.Log10(tick.Place) })];
        }

        double[] leads = Length < 1.1 ? [1, 2, 3, 5, 7] : 3 * Length <= 1.5 * count ? [1, 2, 5] : [1];
        int stride = (int)Math.Ceiling(Length / Math.Max(1.5 * count, 2));
        (double low, double high) = this;
        return
        [
            .. from decade in Enumerable.Range((int)Math.Floor(low), (int)Length + 2)
               from lead in leads
               let place = decade + Math.Log10(lead)
               where decade % stride == 0 && place >= low && place <= high
               select new Tick(place, Write(lead * Math.Pow(10, decade), decade is < -3 or > 5 ? "0e0" : "0.###")),
        ];
    }

    private static string Write(double value, string format) =>
        value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
}
