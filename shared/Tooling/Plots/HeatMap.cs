using Nrho.Tooling.Output;

namespace Nrho.Tooling.Plots;

/// <summary>One side of a heat map: evenly spaced cells, with the first and the last centred on two values.</summary>
/// <param name="Label">The quantity and its unit.</param>
/// <param name="First">It may be above the last.</param>
/// <param name="Last">The same as the first for a single cell.</param>
/// <param name="Count">Of cells.</param>
public sealed record CellAxis(string Label, double First, double Last, int Count)
{
    internal double Spacing => Count > 1 ? (Last - First) / (Count - 1) : Math.Max(Math.Abs(First) / 5, 1e-9);

    internal Extent Extent =>
        new(Math.Min(First, Last) - Math.Abs(Spacing) / 2, Math.Max(First, Last) + Math.Abs(Spacing) / 2);

    public double At(double cell) => First + cell * Spacing;
}

/// <summary>A value on a grid, as colours with a bar for their scale. Series may be drawn over it.</summary>
/// <param name="title">The figure's.</param>
/// <param name="across">The columns.</param>
/// <param name="up">The rows.</param>
/// <param name="values">By column and row. A cell whose value is not finite is left blank.</param>
public sealed class HeatMap(string title, CellAxis across, CellAxis up, Func<int, int, double> values) : Figure(title)
{
    // Cells of one shade share a path, which keeps a map of 100,000 small.
    private const int Shades = 48;
    private const double BarPx = 14, BarRoomPx = 76;

    // Over a wider ratio, an even scale would give most cells the same shade.
    private const double WidestEvenRatio = 3;

    // From light to dark, so that the order survives in grey and for colour-blind readers. Black shows on all.
    private static readonly (int R, int G, int B)[] Stops =
        [(253, 246, 196), (176, 222, 170), (96, 190, 190), (80, 140, 205), (104, 88, 184)];

    private readonly List<(Pen Pen, (double X, double Y)[] Points)> _series = [];

    private protected override IEnumerable<Pen> Pens => _series.Select(series => series.Pen);

    /// <summary>Adds a series, in the axes' units.</summary>
    public HeatMap Add(Pen pen, IEnumerable<(double X, double Y)> points)
    {
        _series.Add((pen, [.. points]));
        return this;
    }

    private protected override void DrawBody(Canvas canvas, Box room)
    {
        (Extent x, Extent y) = (across.Extent, up.Extent);
        Tick[] side = y.Ticks((room.Height - 40) / 50);
        double labelsPx = side.Select(tick => tick.Label.Length).Append(5).Max() * Canvas.CharacterPx;
        Box frame = new(room.Left + 30 + labelsPx, room.Top, room.Right - BarRoomPx, room.Bottom - 40);
        (int Column, int Row, double Value)[] cells =
        [
            .. from column in Enumerable.Range(0, across.Count)
               from row in Enumerable.Range(0, up.Count)
               let value = values(column, row)
               where double.IsFinite(value)
               select (column, row, value),
        ];
        if (cells.Length > 0)
        {
            (double least, double most) = (cells.Min(cell => cell.Value), cells.Max(cell => cell.Value));
            var scale = new Axis("") { IsLogarithmic = least > Extent.Tiny && most > WidestEvenRatio * least };
            Extent range = Extent.Of([scale.Place(least), scale.Place(most)]);
            foreach (var shade in cells.GroupBy(cell => ShadeOf(range.FractionAt(scale.Place(cell.Value)))))
            {
                Fill(canvas, shade.Key, shade.Select(cell => (Corner(cell, -0.5), Corner(cell, 0.5))));
            }

            DrawBar(canvas, new(frame.Right + 14, frame.Top, frame.Right + 14 + BarPx, frame.Bottom), scale, range);
        }

        foreach (Tick tick in x.Ticks(frame.Width / 80))
        {
            Pixel foot = At(tick.Place, y.Low);
            canvas.FrameLine(foot, foot with { Y = foot.Y + 4 });
            canvas.Text(foot with { Y = foot.Y + 13 }, tick.Label);
        }

        foreach (Tick tick in side)
        {
            Pixel edge = At(x.Low, tick.Place);
            canvas.FrameLine(edge, edge with { X = edge.X - 4 });
            canvas.Text(edge with { X = edge.X - 6 }, tick.Label, "end");
        }

        canvas.FrameLine(At(x.Low, y.High), At(x.Low, y.Low), At(x.High, y.Low), At(x.High, y.High), At(x.Low, y.High));
        canvas.Text(new(frame.Left + frame.Width / 2, room.Bottom - 8), across.Label);
        canvas.TurnedText(new(room.Left + 6, frame.Top + frame.Height / 2), up.Label, -90);
        canvas.DrawWithin(frame, _series.Select(s => (s.Pen, s.Points.Select(at => At(at.X, at.Y)).ToArray())));

        Pixel At(double atX, double atY) =>
            new(frame.Left + x.FractionAt(atX) * frame.Width, frame.Bottom - y.FractionAt(atY) * frame.Height);

        Pixel Corner((int Column, int Row, double) cell, double offset) =>
            At(across.At(cell.Column + offset), up.At(cell.Row + offset));
    }

    private static int ShadeOf(double fraction) => Math.Clamp((int)(fraction * Shades), 0, Shades - 1);

    private static void DrawBar(Canvas canvas, Box bar, Axis scale, Extent range)
    {
        double shadePx = bar.Height / Shades;
        for (int shade = 0; shade < Shades; shade++)
        {
            double bottom = bar.Bottom - shade * shadePx;
            Fill(canvas, shade, [(new(bar.Left, bottom), new(bar.Right, bottom - shadePx))]);
        }

        double count = bar.Height / 45;
        foreach (Tick tick in scale.IsLogarithmic ? range.LogarithmicTicks(count) : range.Ticks(count))
        {
            double heightPx = bar.Bottom - range.FractionAt(tick.Place) * bar.Height;
            canvas.Text(new(bar.Right + 5, heightPx), tick.Label, "start");
        }
    }

    private static void Fill(Canvas canvas, int shade, IEnumerable<(Pixel From, Pixel To)> boxes)
    {
        double along = (shade + 0.5) / Shades * (Stops.Length - 1);
        ((int r0, int g0, int b0), (int r1, int g1, int b1)) = (Stops[(int)along], Stops[(int)along + 1]);
        string colour = $"#{Mix(r0, r1):x2}{Mix(g0, g1):x2}{Mix(b0, b1):x2}";
        var path = new Markup();
        foreach ((Pixel from, Pixel to) in boxes)
        {
            path.Add($"M{from.X} {from.Y}H{to.X}V{to.Y}H{from.X}z");
        }

        canvas.Elements.Add($"""<path d="{path}" fill="{colour}" shape-rendering="crispEdges"/>""");

        int Mix(int low, int high) => (int)Math.Round(double.Lerp(low, high, along % 1));
    }
}
