namespace Nrho.Tooling.Plots;

/// <summary>
/// Cuts shapes at the edges of a box, one edge after another, as Sutherland and Hodgman do. What stays keeps its
/// direction however far away its ends were, which no renderer promises for large coordinates.
/// </summary>
internal static class Clipping
{
    public static List<Pixel> Polygon(IEnumerable<Pixel> corners, Box box)
    {
        List<Pixel> kept = [.. corners.Where(corner => corner.IsFinite)];
        foreach (Edge edge in Edges(box))
        {
            (List<Pixel> whole, kept) = (kept, []);
            for (int i = 0; i < whole.Count; i++)
            {
                (Pixel from, Pixel to) = (whole[i], whole[(i + 1) % whole.Count]);
                if (edge.Admits(from))
                {
                    kept.Add(from);
                }

                if (edge.Admits(from) != edge.Admits(to))
                {
                    kept.Add(edge.Crossing(from, to));
                }
            }
        }

        return kept;
    }

    /// <summary>Null if no part is in the box, or an end is not finite.</summary>
    public static (Pixel From, Pixel To)? Segment(Pixel from, Pixel to, Box box)
    {
        foreach (Edge edge in Edges(box))
        {
            if (!from.IsFinite || !to.IsFinite || (!edge.Admits(from) && !edge.Admits(to)))
            {
                return null;
            }

            (from, to) = !edge.Admits(from) ? (edge.Crossing(from, to), to)
                : !edge.Admits(to) ? (from, edge.Crossing(from, to))
                : (from, to);
        }

        return (from, to);
    }

    private static Edge[] Edges(Box box) =>
        [new(true, box.Left, 1), new(true, box.Right, -1), new(false, box.Top, 1), new(false, box.Bottom, -1)];

    private readonly record struct Edge(bool IsUpright, double Place, double Inwards)
    {
        public bool Admits(Pixel pixel) => Depth(pixel) >= 0;

        public Pixel Crossing(Pixel a, Pixel b)
        {
            // From the nearer end, whose digits the farther one would swallow.
            (Pixel near, Pixel far) = Math.Abs(Depth(a)) < Math.Abs(Depth(b)) ? (a, b) : (b, a);
            double share = Depth(near) / (Depth(near) - Depth(far));
            return IsUpright
                ? new(Place, near.Y + share * (far.Y - near.Y))
                : new(near.X + share * (far.X - near.X), Place);
        }

        private double Depth(Pixel pixel) => Inwards * ((IsUpright ? pixel.X : pixel.Y) - Place);
    }
}
