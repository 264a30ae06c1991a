using Nrho.Tooling.Output;

namespace Nrho.Tooling.Plots;

/// <summary>The SVG elements of one picture. Without ids or a style sheet, any number can share a page.</summary>
internal sealed class Canvas
{
    /// <summary>A generous mean width of a character of <see cref="Text"/>.</summary>
    public const double CharacterPx = 7.8;

    // Shapes are cut this far outside the view, so that no cut end shows its cap.
    private const double BleedPx = 4;

    private const string Ink = "#30363d", GridInk = "#e1e5ea", FrameInk = "#98a1ab";

    public Markup Elements { get; } = new();

    /// <summary>The labels of the series of which something has been drawn.</summary>
    public HashSet<string?> ShownLabels { get; } = [];

    /// <summary>The room that a text needs, in whichever font the reader has.</summary>
    public static double WidthPx(string text) => CharacterPx * text.Sum(letter => letter is 'm' or 'w' ? 1.8 : 1);

    /// <summary>Text whose start, middle or end is at a place, and which is centred on its height.</summary>
    public void Text(Pixel at, string text, string anchor = "middle") =>
        Elements.Add($"""<text x="{at.X}" y="{at.Y + 4.5}" text-anchor="{anchor}" fill="{Ink}">{text}</text>""");

    public void TurnedText(Pixel at, string text, double angleDeg)
    {
        Elements.Add($"""<g transform="rotate({angleDeg} {at.X} {at.Y})">""");
        Text(at, text);
        Elements.Add($"</g>");
    }

    public void Heading(Pixel at, string text)
    {
        Elements.Add($"""<g font-size="14.5" font-weight="600">""");
        Text(at, text, "start");
        Elements.Add($"</g>");
    }

    public void GridLine(params Pixel[] corners) =>
        Elements.Add($"""<path d="{Through(corners)}" fill="none" stroke="{GridInk}"/>""");

    public void FrameLine(params Pixel[] corners) =>
        Elements.Add($"""<path d="{Through(corners)}" fill="none" stroke="{FrameInk}"/>""");

    /// <summary>Draws series, cut off at the edges of a box.</summary>
    public void DrawWithin(Box view, IEnumerable<(Pen Pen, Pixel[] Points)> series)
    {
        Elements.Add($"""<svg x="{view.Left}" y="{view.Top}" width="{view.Width}" height="{view.Height}" """);
        Elements.Add($"""viewBox="{view.Left} {view.Top} {view.Width} {view.Height}" fill="none">""");
        foreach ((Pen pen, Pixel[] points) in series)
        {
            Draw(pen, points, view);
        }

        Elements.Add($"</svg>");
    }

    private static Markup Through(IEnumerable<Pixel> corners)
    {
        var path = new Markup();
        string command = "M";
        foreach (Pixel corner in corners)
        {
            path.Add($"{command}{Round(corner.X)} {Round(corner.Y)}");
            command = "L";
        }

        return path;
    }

    private static double Round(double px) => Math.Round(px, 1);

    private static Markup Outline(Pen pen, Pixel[] points, Box view)
    {
        var path = new Markup();
        if (pen.Mark is Mark.Line or Mark.DashedLine)
        {
            foreach (List<Pixel> stretch in Polyline.VisibleStretches(points, view.Grown(BleedPx)))
            {
                path.Add($"{Through(stretch)}");
            }

            return path;
        }

        double r = 3.5 * pen.Weight, d = 2 * r;
        foreach (Pixel at in points.Where(view.Contains))
        {
            path.Add($"{Through([at])}");
            switch (pen.Mark)
            {
                case Mark.Rings:
                    path.Add($"m{-r} 0a{r} {r} 0 1 0 {d} 0a{r} {r} 0 1 0 {-d} 0");
                    break;
                case Mark.Crosses:
                    path.Add($"m{-r} {-r}l{d} {d}m0 {-d}l{-d} {d}");
                    break;
                default:
                    // A stroke of no length shows its round caps.
                    path.Add($"h0");
                    break;
            }
        }

        return path;
    }

    private void Draw(Pen pen, Pixel[] points, Box view)
    {
        Markup outline = pen.Mark == Mark.Area
            ? Through(Clipping.Polygon(points, view.Grown(BleedPx)))
            : Outline(pen, points, view);
        if (outline.IsEmpty)
        {
            return;
        }

        ShownLabels.Add(pen.Label);
        if (pen.Mark == Mark.Area)
        {
            Elements.Add($"""<path d="{outline}" fill="{pen.Colour.Hex}" opacity="{pen.Opacity}"/>""");
            return;
        }

        double width = pen.Weight * pen.Mark switch { Mark.Dots => 6, Mark.Rings => 1.3, _ => 1.8 };
        Elements.Add($"""<path d="{outline}" stroke="{pen.Colour.Hex}" stroke-width="{width}" """);
        if (pen.Mark == Mark.DashedLine)
        {
            Elements.Add($"""stroke-dasharray="4 5" """);
        }

        Elements.Add($"""opacity="{pen.Opacity}"/>""");
    }
}
