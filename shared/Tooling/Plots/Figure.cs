using Nrho.Tooling.Output;

namespace Nrho.Tooling.Plots;

/// <summary>A picture with a title and a legend. It has a white ground of its own, and so reads on any page.</summary>
public abstract class Figure
{
    private const double EdgePx = 8, RowPx = 19;

    private readonly string _title;

    private protected Figure(string title) => _title = title;

    private protected abstract IEnumerable<Pen> Pens { get; }

    /// <summary>The figure as an SVG document.</summary>
    public string ToSvg(double widthPx, double heightPx) => Draw(widthPx, heightPx) + "\n";

    internal Markup Draw(double widthPx, double heightPx)
    {
        var canvas = new Canvas();
        canvas.Heading(new(EdgePx, 16), _title);

        // The legend names only what comes into view, but has room for all, so that neighbours line up.
        double top = DrawLegend(new(), Pens, widthPx);
        DrawBody(canvas, new(EdgePx, top, widthPx - EdgePx, heightPx - EdgePx));
        DrawLegend(canvas, [.. Pens.Where(pen => canvas.ShownLabels.Contains(pen.Label))], widthPx);

        var svg = new Markup();
        svg.Add($"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {widthPx} {heightPx}" width="{widthPx}" """);
        svg.Add($"""height="{heightPx}" role="img" aria-label="{_title}" font-size="13" stroke-linecap="round" """);
        svg.Add($"""stroke-linejoin="round" font-family="system-ui, Helvetica, Arial, sans-serif">""");
        svg.Add($"""<rect width="100%" height="100%" rx="6" fill="#fff"/>{canvas.Elements}</svg>""");
        return svg;
    }

    private protected abstract void DrawBody(Canvas canvas, Box room);

    private static Pixel[] Sample(Mark mark, Box box) => mark switch
    {
        Mark.Area =>
            [new(box.Left, box.Top), new(box.Right, box.Top), new(box.Right, box.Bottom), new(box.Left, box.Bottom)],
        Mark.Line or Mark.DashedLine =>
            [new(box.Left, box.Top + box.Height / 2), new(box.Right, box.Top + box.Height / 2)],
        _ => [new(box.Left + box.Width / 2, box.Top + box.Height / 2)],
    };

    /// <summary>Lays the entries out in rows, and returns where the room below them starts.</summary>
    private static double DrawLegend(Canvas canvas, IEnumerable<Pen> pens, double widthPx)
    {
        (double x, double y) = (EdgePx, 37);
        foreach (Pen pen in pens.Where(pen => pen.Label is not null).DistinctBy(pen => pen.Label))
        {
            double samplePx = pen.Mark is Mark.Line or Mark.DashedLine or Mark.Area ? 18 : 10;
            double entryPx = samplePx + 5 + Canvas.WidthPx(pen.Label!);
            if (x > EdgePx && x + entryPx > widthPx)
            {
                (x, y) = (EdgePx, y + RowPx);
            }

            var box = new Box(x, y - 6, x + samplePx, y + 6);
            Pen sample = pen with { Weight = 1, Opacity = pen.Mark == Mark.Area ? 1.5 * pen.Opacity : 1 };
            canvas.DrawWithin(box, [(sample, Sample(pen.Mark, box))]);
            canvas.Text(new(box.Right + 5, y), pen.Label!, "start");
            x += entryPx + 12;
        }

        return y + 15;
    }
}
