using Nrho.Numerics;

namespace Nrho.Tooling.Plots.Legs;

/// <summary>A series of positions in the flight's frame, and how to draw it.</summary>
public readonly record struct Trace(Pen Pen, IReadOnlyList<Vec3> PositionsM)
{
    // A free drift goes far beyond its leg, so it does not widen a picture.
    private static readonly Pen DriftPen =
        new(Mark.Line, Colour.SkyBlue, "free drift") { IsBackdrop = true, Weight = 0.5, Opacity = 0.7 };

    private static readonly Pen NearestPen =
        new(Mark.Dots, Colour.Green, "nearest") { IsBackdrop = true, Weight = 0.5 };

    /// <summary>A fan of free drifts, with a dot at each one's nearest position.</summary>
    public static Trace[] Drifts(IReadOnlyList<IReadOnlyList<Vec3>> drifts) =>
    [
        .. drifts.Select(drift => new Trace(DriftPen, drift)),
        new(NearestPen, [.. drifts.SelectMany(drift => drift.OrderBy(position => position.Length).Take(1))]),
    ];
}
