using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Numerics;

namespace Nrho.Tooling.Plots.Legs;

/// <summary>What each rule looks like in a plane of some axes. A rule on a speed has no shape.</summary>
/// <param name="orientation">From those axes to the flight's frame. With a corridor, they are its own.</param>
/// <param name="across">The axis that runs to the right.</param>
/// <param name="up">The one that runs upwards.</param>
/// <param name="reachM">How far a corridor is drawn.</param>
internal sealed class RuleShapes(Mat3 orientation, int across, int up, double reachM)
{
    // A circle as wide as a page then strays from its polygon by less than a tenth of a pixel.
    private const int CircleSides = 180;

    private static readonly Pen ArrivalPen =
        new(Mark.DashedLine, Colour.Green, "arrival") { IsBackdrop = true, Weight = 0.7 };

    public static Pen CorridorPen { get; } =
        new(Mark.Area, Colour.Grey, "corridor") { IsBackdrop = true, Opacity = 0.13 };

    public static Pen SpherePen { get; } = new(Mark.Area, Colour.Vermilion, "keep-out sphere") { Opacity = 0.14 };

    public static Pen EdgeOf(Pen area) => new(Mark.Line, area.Colour) { IsBackdrop = area.IsBackdrop, Weight = 0.6 };

    public static IEnumerable<(double, double)> Circle(double radius) => Enumerable.Range(0, CircleSides + 1)
        .Select(side => double.SinCosPi(2.0 * side / CircleSides))
        .Select(turn => (radius * turn.CosPi, radius * turn.SinPi));

    /// <summary>The closed outline of a corridor's cross-section at some x, in its own axes.</summary>
    public static Vec3[] Rim(Corridor corridor, double x)
    {
        double y = corridor.HalfWidthYM + x * Math.Tan(corridor.HalfAngleYRad);
        double z = corridor.HalfWidthZM + x * Math.Tan(corridor.HalfAngleZRad);
        return [new(x, y, z), new(x, -y, z), new(x, -y, -z), new(x, y, -z), new(x, y, z)];
    }

    public static IEnumerable<Vec3> Corners(BoxRule box) =>
        from x in (int[])[-1, 1]
        from y in (int[])[-1, 1]
        from z in (int[])[-1, 1]
        select box.CentreM + new Vec3(x * box.WithinM.X, y * box.WithinM.Y, z * box.WithinM.Z);

    public (double X, double Y) Project(Vec3 positionM) => InPlane(orientation.TransposeTimes(positionM));

    /// <summary>An area is closed by its edge, and so may be left open.</summary>
    public IEnumerable<(Pen Pen, IEnumerable<(double, double)> Outline)> Of(FlightRule rule) => rule switch
    {
        CorridorRule { Corridor: var cone } when across == 0 => Edged(CorridorPen, Wedge(cone)),
        CorridorRule { Corridor: var cone } =>
            Edged(CorridorPen with { Label = "opening", IsBackdrop = false }, Rim(cone, 0).Select(InPlane)),
        KeepOutRule sphere => Edged(SpherePen, Circle(sphere.RadiusM)),
        BoxRule box => Edged(
            new(Mark.Area, box is EndRule ? Colour.Green : Colour.Purple, $"{box.Name} box"),
            Hull([.. Corners(box).Select(Project)])),
        ArrivalRule arrival => [(ArrivalPen, Circle(arrival.WithinM))],
        ContactRule port when across == 0 =>
            [(new(Mark.Line, Colour.Green, "port") { Weight = 1.6 }, [(0, -port.MaxOffsetM), (0, port.MaxOffsetM)])],
        ContactRule port => Edged(new(Mark.Area, Colour.Green, "limit"), Circle(port.MaxOffsetM)),
        _ => [],
    };

    private static (Pen, IEnumerable<(double, double)>)[] Edged(Pen area, IEnumerable<(double, double)> outline) =>
        [(area, outline), (EdgeOf(area), outline)];

    // Andrew's monotone chain, which ends where it starts.
    private static List<(double X, double Y)> Hull((double X, double Y)[] points)
    {
        Array.Sort(points);
        List<(double X, double Y)> hull = [];
        foreach (IEnumerable<(double X, double Y)> half in new[] { points, Enumerable.Reverse(points) })
        {
            int kept = hull.Count;
            foreach ((double X, double Y) point in half)
            {
                while (hull.Count >= kept + 2 && !TurnsLeft(hull[^2], hull[^1], point))
                {
                    hull.RemoveAt(hull.Count - 1);
                }

                hull.Add(point);
            }
        }

        return hull;

        static bool TurnsLeft((double X, double Y) a, (double X, double Y) b, (double X, double Y) c) =>
            (b.X - a.X) * (c.Y - a.Y) > (b.Y - a.Y) * (c.X - a.X);
    }

    private (double X, double Y) InPlane(Vec3 point) => (point[across], point[up]);

    private (double, double)[] Wedge(Corridor corridor)
    {
        (double nearM, double wideM) = (Rim(corridor, 0)[0][up], Rim(corridor, reachM)[0][up]);
        return [(reachM, wideM), (0, nearM), (0, -nearM), (reachM, -wideM)];
    }
}
