namespace Nrho.Tooling.Plots;

/// <summary>A place in a picture, with y downwards.</summary>
internal readonly record struct Pixel(double X, double Y)
{
    /// <summary>It is a number, and small enough that no difference or product of two overflows.</summary>
    public bool IsFinite => Math.Abs(X) < 1e150 && Math.Abs(Y) < 1e150;
}

/// <summary>A rectangle in a picture.</summary>
internal readonly record struct Box(double Left, double Top, double Right, double Bottom)
{
    public double Width => Right - Left;

    public double Height => Bottom - Top;

    public bool Contains(Pixel pixel) => pixel.X >= Left && pixel.X <= Right && pixel.Y >= Top && pixel.Y <= Bottom;

    public Box Grown(double px) => new(Left - px, Top - px, Right + px, Bottom + px);
}

/// <summary>Drops the points of a line that nobody could see, which keeps a report small.</summary>
internal static class Polyline
{
    private const double TolerancePx = 0.15;

    /// <summary>The stretches of a line that lie in a box. A point that is not finite is a gap.</summary>
    public static IEnumerable<List<Pixel>> VisibleStretches(IReadOnlyList<Pixel> line, Box view)
    {
        List<List<Pixel>> stretches = [];
        bool goesOn = false;
        for (int next = 1; next < line.Count; next++)
        {
            (Pixel From, Pixel To)? part = Clipping.Segment(line[next - 1], line[next], view);
            if (part is var (from, to))
            {
                if (!goesOn)
                {
                    stretches.Add([from]);
                }

                stretches[^1].Add(to);
            }

            goesOn = part?.To == line[next];
        }

        return stretches.Select(Simplified);
    }

    // Douglas and Peucker's method, with a stack in place of recursion.
    private static List<Pixel> Simplified(List<Pixel> line)
    {
        int first = 0;
        List<Pixel> kept = [line[first]];
        var ends = new Stack<int>([line.Count - 1]);
        while (ends.TryPeek(out int end))
        {
            (int farthest, double greatest) = (end, TolerancePx);
            for (int i = first + 1; i < end; i++)
            {
                double distance = Distance(line[i], line[first], line[end]);
                (farthest, greatest) = distance > greatest ? (i, distance) : (farthest, greatest);
            }

            if (farthest == end)
            {
                first = ends.Pop();
                kept.Add(line[first]);
            }
            else
            {
                ends.Push(farthest);
            }
        }

        return kept;
    }

    private static double Distance(Pixel point, Pixel from, Pixel to)
    {
        (double dx, double dy, double x, double y) = (to.X - from.X, to.Y - from.Y, point.X - from.X, point.Y - from.Y);
        double along = Math.Clamp((x * dx + y * dy) / Math.Max(dx * dx + dy * dy, 1e-12), 0, 1);
        return double.Hypot(x - along * dx, y - along * dy);
    }
}
