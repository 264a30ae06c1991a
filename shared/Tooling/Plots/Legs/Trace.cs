using Nrho.Numerics;

namespace Nrho.Tooling.Plots.Legs;

/// <summary>A series of positions in the flight's frame, and how to draw it.</summary>
public readonly record struct Trace(Pen Pen, IReadOnlyList<Vec3> PositionsM)
{
    /// <summary>A free drift goes far beyond its leg, so it does not widen a picture.</summary>
    public static Trace Drift(IReadOnlyList<Vec3> positionsM) =>
        new(
            new(Mark.Line, Colour.SkyBlue, "free drift") { IsBackdrop = true, Weight = 0.5, Opacity = 0.7 },
            positionsM);
}
