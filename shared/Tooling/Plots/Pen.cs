namespace Nrho.Tooling.Plots;

/// <summary>How a series of points is shown.</summary>
public enum Mark
{
    Line,
    DashedLine,
    Dots,
    Rings,
    Crosses,

    /// <summary>A filled polygon.</summary>
    Area,
}

/// <summary>How a series is drawn. Series with the same label share one entry of the legend.</summary>
public sealed record Pen(Mark Mark, Colour Colour, string? Label = null)
{
    /// <summary>Scales the width of a line, or the size of a marker.</summary>
    public double Weight { get; init; } = 1;

    public double Opacity { get; init; } = Mark == Mark.Area ? 0.16 : 1;

    /// <summary>A backdrop is drawn as far as it is in view, and does not widen the axes.</summary>
    public bool IsBackdrop { get; init; }
}

/// <summary>A colour of Okabe and Ito's palette, which colour-blind readers can tell apart.</summary>
public sealed class Colour
{
    private Colour(string hex) => Hex = hex;

    public static Colour Blue { get; } = new("#0072b2");

    public static Colour SkyBlue { get; } = new("#56b4e9");

    public static Colour Orange { get; } = new("#e69f00");

    public static Colour Green { get; } = new("#009e73");

    public static Colour Vermilion { get; } = new("#d55e00");

    public static Colour Purple { get; } = new("#cc79a7");

    public static Colour Grey { get; } = new("#7d8791");

    public static Colour Black { get; } = new("#1b1f24");

    internal string Hex { get; }
}
