using Nrho.Numerics;

namespace Nrho.Tooling.Plots;

/// <summary>A plot in space, with equal scales, seen from far away above its +x, −y corner.</summary>
public sealed class Plot3D(string title, string xLabel, string yLabel, string zLabel) : Figure(title)
{
    private const double AzimuthRad = -58 * Math.PI / 180, ElevationRad = 24 * Math.PI / 180;

    private static readonly Vec3 Rightwards = new(-Math.Sin(AzimuthRad), Math.Cos(AzimuthRad), 0);
    private static readonly Vec3 Upwards =
        Math.Sin(ElevationRad) * Vec3.UnitZ.Cross(Rightwards) + Math.Cos(ElevationRad) * Vec3.UnitZ;

    private readonly List<(Pen Pen, Vec3[] Points, bool CastsShadow)> _series = [];

    private protected override IEnumerable<Pen> Pens => _series.Select(series => series.Pen);

    /// <summary>Adds a series. Its shadow on the floor helps the eye to place it.</summary>
    public Plot3D Add(Pen pen, IEnumerable<Vec3> points, bool castsShadow = false)
    {
        _series.Add((pen, [.. points], castsShadow));
        return this;
    }

    private protected override void DrawBody(Canvas canvas, Box room)
    {
        Vec3[] data = [.. _series.Where(series => !series.Pen.IsBackdrop).SelectMany(series => series.Points)];
        Extent[] sides = [.. Enumerable.Range(0, 3).Select(axis => Extent.Of(data.Select(point => point[axis])))];
        double longest = sides.Max(side => side.Length);
        sides = [.. sides.Select(side => side.WidenedTo(Math.Max(1.06 * side.Length, 0.5 * longest)))];

        var view = new View(sides, new(room.Left + 62, room.Top, room.Right - 56, room.Bottom - 42))
        {
            IsInKilometres = Axis.WantsKilometres(xLabel, longest),
        };
        DrawWalls(canvas, view);
        DrawRuler(canvas, view, 0, view.Low, xLabel, new(-16, 11));
        DrawRuler(canvas, view, 1, view.Low with { X = sides[0].High }, yLabel, new(22, 9));
        DrawRuler(canvas, view, 2, view.Low, zLabel, new(-24, 0));

        var shadow = new Pen(Mark.Line, Colour.Grey) { Weight = 0.7, Opacity = 0.5 };
        canvas.DrawWithin(
            room,
            [
                .. _series.Where(series => series.CastsShadow)
                    .Select(series => (shadow, view.At(series.Points.Select(point => point with { Z = view.Low.Z })))),
                .. _series.Select(series => (series.Pen, view.At(series.Points))),
            ]);
    }

    // The floor and the two far walls meet at one corner. Each tick's grid line runs across two of them.
    private static void DrawWalls(Canvas canvas, View view)
    {
        Vec3 far = view.Low with { Y = view.High.Y }, near = view.High with { Y = view.Low.Y };
        for (int axis = 0; axis < 3; axis++)
        {
            (int second, int third) = ((axis + 1) % 3, (axis + 2) % 3);
            foreach (double place in view.Ticks(axis).Select(tick => tick.Place).Append(far[axis]).Append(near[axis]))
            {
                Vec3 fold = With(far, axis, place);
                canvas.GridLine(view.At([With(fold, second, near[second]), fold, With(fold, third, near[third])]));
            }
        }
    }

    private static void DrawRuler(Canvas canvas, View view, int axis, Vec3 start, string label, Pixel outwards)
    {
        (Pixel from, Pixel to) = (view.At(start), view.At(With(start, axis, view.High[axis])));
        canvas.FrameLine(from, to);
        foreach (Tick tick in view.Ticks(axis))
        {
            Pixel at = view.At(With(start, axis, tick.Place));
            canvas.Text(new(at.X + outwards.X, at.Y + outwards.Y), tick.Label);
        }

        double angleRad = Math.Atan2(to.Y - from.Y, to.X - from.X), awayPx = axis == 2 ? -60 : 42;
        var middle = new Pixel(
            (from.X + to.X) / 2 - awayPx * Math.Sin(angleRad),
            (from.Y + to.Y) / 2 + awayPx * Math.Cos(angleRad));
        canvas.TurnedText(
            middle, view.IsInKilometres ? Axis.InKilometres(label) : label, double.RadiansToDegrees(angleRad));
    }

    private static Vec3 With(Vec3 point, int axis, double value) =>
        new(axis == 0 ? value : point.X, axis == 1 ? value : point.Y, axis == 2 ? value : point.Z);

    /// <summary>The orthographic projection that fits a cuboid into a box.</summary>
    private sealed class View
    {
        private readonly Extent[] _sides;
        private readonly Pixel _centre;
        private readonly double _pxPerUnit;

        public View(Extent[] sides, Box box)
        {
            (_sides, _centre) = (sides, new(box.Left + box.Width / 2, box.Top + box.Height / 2));
            Low = new(sides[0].Low, sides[1].Low, sides[2].Low);
            High = new(sides[0].High, sides[1].High, sides[2].High);
            _pxPerUnit = Math.Min(box.Width / Spread(Rightwards), box.Height / Spread(Upwards));

            double Spread(Vec3 direction) =>
                Enumerable.Range(0, 3).Sum(axis => Math.Abs(direction[axis]) * sides[axis].Length);
        }

        public bool IsInKilometres { get; init; }

        public Vec3 Low { get; }

        public Vec3 High { get; }

        public Pixel At(Vec3 point)
        {
            Vec3 offset = _pxPerUnit * (point - (Low + High) / 2);
            return new(_centre.X + offset.Dot(Rightwards), _centre.Y - offset.Dot(Upwards));
        }

        public Pixel[] At(IEnumerable<Vec3> points) => [.. points.Select(At)];

        public Tick[] Ticks(int axis)
        {
            double count = _sides[axis].Length * _pxPerUnit / 62;
            return IsInKilometres ? _sides[axis].KilometreTicks(count) : _sides[axis].Ticks(count);
        }
    }
}
