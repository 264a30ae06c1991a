using System.Globalization;
using System.Xml.Linq;
using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Tooling.Plots;
using Nrho.Tooling.Plots.Legs;

namespace Nrho.Shared.Tests.Tooling;

/// <summary>Reads each picture back through its own tick labels, as a reader with a ruler would.</summary>
[TestFixture(1)]
[TestFixture(500)]
[TestFixture(30_000)]
[TestFixture(1_000_000)]
public class LegPlotTests(double rangeM)
{
    private const double TolerancePx = 0.3;

    private static readonly Pen Path = new(Mark.Line, Colour.Blue);

    [Test]
    public void The_cone_and_the_path_lie_where_the_data_do([Values(1, 10, 80)] double angleDeg, [Values] bool isTurned)
    {
        Vec3 axis = isTurned ? new Vec3(-1, 2, 2) / 3 : Vec3.UnitX;
        var cone = new Corridor(double.DegreesToRadians(angleDeg), double.DegreesToRadians(20), 0.15, 0.05, axis);
        var plots = new LegPlots([new CorridorRule(cone)], LvlhConvention.Synodic);
        Trace[] line = [new(Path, [cone.Orientation() * (rangeM * new Vec3(1, 0.07, -0.05)), Vec3.Zero])];

        foreach (Plot[] planes in new[] { plots.Whole("", line), plots.NearTarget("", line, 0.3) })
        {
            AssertPlane(new(planes[0]), cone.HalfAngleYRad, 0.15, 0.07);
            AssertPlane(new(planes[1]), cone.HalfAngleZRad, 0.05, -0.05);
        }

        static void AssertPlane(Picture picture, double halfAngleRad, double halfWidthM, double slope)
        {
            double OutsideM((double X, double Y) at) => Math.Max(
                -at.X, (Math.Abs(at.Y) - halfWidthM) * Math.Cos(halfAngleRad) - at.X * Math.Sin(halfAngleRad));

            picture.AssertOn(Colour.Grey, OutsideM);
            picture.AssertOn(Colour.Blue, at => at.Y - slope * at.X);
            picture.AssertFilled(Colour.Grey, OutsideM);
        }
    }

    [Test]
    public void A_sphere_and_a_box_have_their_size_and_place()
    {
        var box = new EndRule(rangeM * new Vec3(1, 0.2, -0.3), rangeM * new Vec3(0.02, 0.01, 0.03));
        var plots = new LegPlots([box, new KeepOutRule(0.4 * rangeM)], LvlhConvention.Fixed);
        Picture whole = new(plots.Whole("", [])[1]), near = new(plots.NearBox("", [], box)[1]);

        whole.AssertOn(Colour.Vermilion, at => double.Hypot(at.X, at.Y) - 0.4 * rangeM);
        whole.AssertFilled(Colour.Vermilion, at => double.Hypot(at.X, at.Y) - 0.4 * rangeM);
        whole.AssertOn(Colour.Green, OutsideBoxM);
        near.AssertFilled(Colour.Green, OutsideBoxM);

        double OutsideBoxM((double X, double Y) at) =>
            Math.Max(Math.Abs(at.X - rangeM) - 0.02 * rangeM, Math.Abs(at.Y + 0.3 * rangeM) - 0.03 * rangeM);
    }

    [Test]
    public void Turned_about_the_axis_a_drift_keeps_its_distance_from_the_sphere()
    {
        Trace[] fan = Trace.Drifts([[rangeM * new Vec3(40, 0.72, -0.96), rangeM * new Vec3(-40, 0.72, -0.96)]]);

        var picture = new Picture(new LegPlots([new KeepOutRule(rangeM)], LvlhConvention.Sun).AboutAxis("", fan));

        picture.AssertOn(Colour.SkyBlue, at => at.Y - 1.2 * rangeM);
        picture.AssertOn(Colour.Vermilion, at => double.Hypot(at.X, at.Y) - rangeM);
    }

    private sealed class Picture
    {
        private readonly XElement _view;
        private readonly (double PerPx, double AtZero) _x, _y;

        public Picture(Plot plot)
        {
            XElement root = XDocument.Parse(plot.ToSvg(540, 410)).Root!;
            _view = root.Elements().First(element => element.Name.LocalName == "svg");
            (_x, _y) = (Scale(root, "middle", "x", 0), Scale(root, "end", "y", 4.5));
            Assert.That(-_y.PerPx, Is.EqualTo(_x.PerPx).Within(0.05).Percent, "equal scales");
        }

        /// <summary>A colour has lines, and each of their corners is at no distance from a shape.</summary>
        public void AssertOn(Colour colour, Func<(double X, double Y), double> distanceM) => Assert.That(
            Corners("stroke", colour).Select(corner => distanceM(corner) / _x.PerPx).ToArray(),
            Has.Length.GreaterThan(1).And.All.InRange(-TolerancePx, TolerancePx));

        /// <summary>Across the view, a colour fills the points that are inside a shape, and no others.</summary>
        public void AssertFilled(Colour colour, Func<(double X, double Y), double> outsideM)
        {
            (double X, double Y)[] polygon = [.. Corners("fill", colour)];
            (double X, double Y)[] wrong =
            [
                .. from across in Enumerable.Range(0, (int)Number(_view, "width") / 3)
                   from down in Enumerable.Range(0, (int)Number(_view, "height") / 3)
                   let at = InData(Number(_view, "x") + 3 * across, Number(_view, "y") + 3 * down)
                   where Math.Abs(outsideM(at)) > TolerancePx * _x.PerPx && Encloses(polygon, at) != outsideM(at) < 0
                   select at,
            ];
            Assert.That(wrong, Is.Empty);
        }

        private static bool Encloses((double X, double Y)[] polygon, (double X, double Y) at) =>
            polygon.Zip(polygon.Skip(1).Append(polygon[0])).Count(side =>
                side is var (a, b) && a.Y > at.Y != b.Y > at.Y &&
                at.X < a.X + (at.Y - a.Y) / (b.Y - a.Y) * (b.X - a.X)) % 2 == 1;

        private static double Number(XElement element, string attribute) => (double)element.Attribute(attribute)!;

        private static double? Parse(string text) =>
            double.TryParse(text.Replace('−', '-'), CultureInfo.InvariantCulture, out double value) ? value : null;

        private static (double, double) Scale(XElement root, string anchor, string place, double baselinePx)
        {
            (double Px, double Value)[] ticks =
            [
                .. from text in root.Elements()
                   where (string?)text.Attribute("text-anchor") == anchor && Parse(text.Value) is not null
                   select (Number(text, place) - baselinePx, Parse(text.Value)!.Value),
            ];
            double unitM = root.Value.Contains(", km") ? 1000 : 1;
            double perPx = unitM * (ticks[^1].Value - ticks[0].Value) / (ticks[^1].Px - ticks[0].Px);
            return (perPx, unitM * ticks[0].Value - perPx * ticks[0].Px);
        }

        private (double X, double Y) InData(double x, double y) => (_x.AtZero + _x.PerPx * x, _y.AtZero + _y.PerPx * y);

        private IEnumerable<(double X, double Y)> Corners(string paint, Colour colour) =>
            from path in _view.Elements()
            where (string?)path.Attribute(paint) == colour.Hex
            from corner in ((string)path.Attribute("d")!).Split(['M', 'L'], StringSplitOptions.RemoveEmptyEntries)
            let parts = corner.Split(' ')
            select InData(Parse(parts[0])!.Value, Parse(parts[1])!.Value);
    }
}
