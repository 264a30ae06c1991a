namespace Nrho.Tooling.Plots;

/// <summary>A plot on two axes. Series are drawn in the order in which they were added.</summary>
public sealed class Plot(string title, Axis across, Axis up) : Figure(title)
{
    private readonly List<(Pen Pen, (double X, double Y)[] Points)> _series = [];
    private readonly List<(string Name, double From, double To)> _bands = [];

    /// <summary>Whether a unit is as long on one axis as on the other, so that angles are true.</summary>
    public bool HasEqualScales { get; init; }

    private protected override IEnumerable<Pen> Pens => _series.Select(series => series.Pen);

    /// <summary>Adds a series. A point that is not finite leaves a gap.</summary>
    public Plot Add(Pen pen, IEnumerable<(double X, double Y)> points)
    {
        _series.Add((pen, [.. points]));
        return this;
    }

    /// <summary>Names a stretch of the horizontal axis, if the name fits. Every second one is shaded.</summary>
    public Plot AddBand(string name, double from, double to)
    {
        _bands.Add((name, from, to));
        return this;
    }

    private protected override void DrawBody(Canvas canvas, Box room)
    {
        (double X, double Y)[] data = [.. _series.Where(s => !s.Pen.IsBackdrop).SelectMany(s => s.Points)];
        (Extent x, Extent y) = (across.Fit(data.Select(point => point.X)), up.Fit(data.Select(point => point.Y)));

        bool inKm = HasEqualScales && Axis.WantsKilometres(across.Label, Math.Max(x.Length, y.Length));

        // Room for five characters at least, so that the frames of most plots line up.
        Box frame = new(room.Left, room.Top + (_bands.Count > 0 ? 12 : 0), room.Right - 10, room.Bottom - 40);
        int characters = Ticks(up, y, frame.Height / 50, inKm).Select(tick => tick.Label.Length).Append(5).Max();
        frame = frame with { Left = room.Left + 30 + characters * Canvas.CharacterPx };
        if (HasEqualScales)
        {
            double unitsPerPx = Math.Max(x.Length / frame.Width, y.Length / frame.Height);
            (x, y) = (across.Widen(x, unitsPerPx * frame.Width), up.Widen(y, unitsPerPx * frame.Height));
        }

        var view = new View(frame, x, y);
        DrawBands(canvas, view);
        DrawAxes(canvas, view, room, inKm);
        canvas.DrawWithin(frame, _series.Select(series => (series.Pen, series.Points.Select(ToPixel).ToArray())));

        Pixel ToPixel((double X, double Y) point) => view.At(across.Place(point.X), up.Place(point.Y));
    }

    private static Tick[] Ticks(Axis axis, Extent extent, double count, bool inKm) =>
        axis.Names.Count > 0 ? [.. axis.Names.Select((name, place) => new Tick(place, name))]
        : axis.IsLogarithmic ? extent.LogarithmicTicks(count)
        : inKm ? extent.KilometreTicks(count)
        : extent.Ticks(count);

    private void DrawBands(Canvas canvas, View view)
    {
        var shade = new Pen(Mark.Area, Colour.Grey) { Opacity = 0.09 };
        foreach ((int index, (string name, double from, double to)) in _bands.Index())
        {
            (Pixel a, Pixel b) = (view.At(across.Place(from), view.Y.High), view.At(across.Place(to), view.Y.Low));
            if (index % 2 == 1)
            {
                canvas.DrawWithin(view.Frame, [(shade, [a, new(b.X, a.Y), b, new(a.X, b.Y)])]);
            }

            if (Canvas.WidthPx(name) < b.X - a.X)
            {
                canvas.Text(new((a.X + b.X) / 2, a.Y - 9), name);
            }
        }
    }

    private void DrawAxes(Canvas canvas, View view, Box room, bool inKm)
    {
        (Box frame, Extent x, Extent y) = view;
        foreach (Tick tick in Ticks(across, x, frame.Width / 80, inKm))
        {
            Pixel foot = view.At(tick.Place, y.Low);
            canvas.GridLine(foot, view.At(tick.Place, y.High));
            canvas.Text(foot with { Y = foot.Y + 12 }, tick.Label);
        }

        foreach (Tick tick in Ticks(up, y, frame.Height / 50, inKm))
        {
            Pixel side = view.At(x.Low, tick.Place);
            canvas.GridLine(side, view.At(x.High, tick.Place));
            canvas.Text(side with { X = side.X - 6 }, tick.Label, "end");
        }

        canvas.FrameLine(view.At(x.Low, y.High), view.At(x.Low, y.Low), view.At(x.High, y.Low));
        canvas.Text(new(frame.Left + frame.Width / 2, room.Bottom - 8), Label(across));
        canvas.TurnedText(new(room.Left + 6, frame.Top + frame.Height / 2), Label(up), -90);

        string Label(Axis axis) => inKm ? Axis.InKilometres(axis.Label) : axis.Label;
    }

    private readonly record struct View(Box Frame, Extent X, Extent Y)
    {
        public Pixel At(double x, double y) =>
            new(Frame.Left + X.FractionAt(x) * Frame.Width, Frame.Bottom - Y.FractionAt(y) * Frame.Height);
    }
}
