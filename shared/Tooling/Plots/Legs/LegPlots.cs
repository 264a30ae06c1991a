using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Tooling.Plots.Legs;

/// <summary>
/// Draws flown or planned paths with a leg's rules, at equal scales. In the corridor, the planes are those of its own
/// axes, in which its faces are seen edge on, so that what looks inside in both is inside. Elsewhere they are the
/// frame's.
/// </summary>
/// <param name="rules">One leg's, or those of several for an overview.</param>
/// <param name="frame">The flight's frame.</param>
public sealed class LegPlots(IReadOnlyList<FlightRule> rules, LvlhConvention frame)
{
    /// <summary>The caption of <see cref="AboutAxis"/> beside <see cref="DriftRanges"/>.</summary>
    public const string DriftsNote = "In a plane, a drift may seem to cross the sphere that it passes in front of. " +
        "On the left each point keeps its true range, so only a drift that enters the sphere is drawn in it.";

    private const int X = 0, Y = 1, Z = 2, Subdivisions = 6;

    private static readonly Pen Target = new(Mark.Rings, Colour.Black, "target");

    private readonly Corridor? _corridor = rules.OfType<CorridorRule>().FirstOrDefault()?.Corridor;

    /// <summary>Where the planes cut the corridor off, as in an overview of legs that only end in it.</summary>
    public double CorridorLengthM { get; init; } = double.PositiveInfinity;

    /// <summary>The sentence that tells a reader what the axes are.</summary>
    public string AxesNote => IsTurned
        ? $"Primed axes are the corridor's own. In the flight's frame, x′ is {InFrame(Vec3.UnitX)}, " +
          $"y′ is {InFrame(Vec3.UnitY)} and z′ is {InFrame(Vec3.UnitZ)}."
        : frame switch
        {
            LvlhConvention.Fixed => "The axes are inertial.",
            LvlhConvention.Sun => "The axes have x towards the Sun, and y in the ecliptic.",
            _ => "The axes are LVLH's, with z towards the Moon.",
        };

    /// <summary>From the planes' axes to the flight's, in all but <see cref="NearBox"/>.</summary>
    public Mat3 Orientation => _corridor?.Orientation() ?? Mat3.Identity;

    private bool IsTurned => _corridor is not null && _corridor.Axis != Vec3.UnitX;

    /// <summary>The XY and XZ planes, wide enough for the traces, the boxes and the sphere.</summary>
    public Plot[] Whole(string subject, IReadOnlyList<Trace> traces) =>
        [Plane(subject, X, Y, traces), Plane(subject, X, Z, traces)];

    /// <summary>
    /// The same planes near the target, wide enough for the corridor's opening and a miss. A miss that would bring most
    /// of the path into view gives way to what counts as arrival.
    /// </summary>
    public Plot[] NearTarget(string subject, IReadOnlyList<Trace> traces, double missM)
    {
        double openingM = Math.Max(_corridor?.HalfWidthYM ?? 0, _corridor?.HalfWidthZM ?? 0);
        bool isNear = 4 * missM < Points(traces).Select(position => position.Length).DefaultIfEmpty().Max();
        double shownM = isNear ? missM : rules.OfType<ArrivalRule>().FirstOrDefault()?.WithinM ?? 0;
        double reachM = Math.Max(Math.Max(5 * openingM, 1), 2 * shownM);
        return Around(subject, traces, new(0.4 * reachM, 0, 0), reachM * new Vec3(0.6, 0.4, 0.4));
    }

    /// <summary>The frame's own planes about a box, in which its faces are seen edge on.</summary>
    public Plot[] NearBox(string subject, IReadOnlyList<Trace> traces, BoxRule box) =>
        new LegPlots([box], frame).Around(subject, traces, box.CentreM, Vec3.All(1.4 * box.WithinM.MaxAbs));

    /// <summary>The XY plane alone.</summary>
    public Plot FromAbove(string subject, IReadOnlyList<Trace> traces) => Plane(subject, X, Y, traces);

    /// <summary>The view along the corridor, with its opening at the target.</summary>
    public Plot EndOn(string subject, IReadOnlyList<Trace> traces) => Plane(subject, Y, Z, traces);

    /// <summary>
    /// Each point turned about the x axis into one half-plane. That keeps its range, so a drift that clears the sphere
    /// is seen to, where in a plane it may pass in front of it.
    /// </summary>
    public Plot AboutAxis(string subject, IReadOnlyList<Trace> traces)
    {
        Mat3 turn = Orientation;
        double radiusM = rules.OfType<KeepOutRule>().Select(sphere => sphere.RadiusM).DefaultIfEmpty(1).Max();
        var plot = new Plot(
            $"{subject}: turned about {Letter(X)}",
            Along(X) with { Min = -2.2 * radiusM, Max = 2.2 * radiusM },
            new($"distance from the {Letter(X)} axis, m") { Min = 0 })
        {
            HasEqualScales = true,
        };
        foreach (KeepOutRule sphere in rules.OfType<KeepOutRule>())
        {
            plot.Add(RuleShapes.SpherePen, RuleShapes.Circle(sphere.RadiusM))
                .Add(RuleShapes.EdgeOf(RuleShapes.SpherePen), RuleShapes.Circle(sphere.RadiusM));
        }

        return WithTraces(plot, [.. traces.Select(AsBackdrop)], position => Turned(turn.TransposeTimes(position)));

        // A straight line becomes a curve here, and so needs points between its ends.
        static Trace AsBackdrop(Trace trace) => new(
            trace.Pen with { IsBackdrop = true },
            trace.Pen.Mark == Mark.Line ? [.. Subdivided(trace.PositionsM)] : trace.PositionsM);

        static (double, double) Turned(Vec3 at) => (at.X, double.Hypot(at.Y, at.Z));
    }

    /// <summary>The least range of the free drift from each of a leg's nodes, for one flight or several.</summary>
    public Plot DriftRanges(int firstNode, params IReadOnlyList<(Pen Pen, IReadOnlyList<double> RangesM)> flights)
    {
        var plot = new Plot(
            "Least range of each free drift",
            new("node at which thrust is lost"),
            new("least range, m") { IsLogarithmic = true });
        foreach ((Pen pen, IReadOnlyList<double> rangesM) in flights)
        {
            plot.Add(pen with { Mark = Mark.Dots }, rangesM.Select((m, step) => ((double)firstNode + step, m)));
        }

        double radiusM = rules.OfType<KeepOutRule>().Max(sphere => sphere.RadiusM);
        int nodes = flights.Max(flight => flight.RangesM.Count);
        return plot.Add(
            new(Mark.DashedLine, Colour.Black, $"sphere of {radiusM} m") { Weight = 0.7 },
            [(firstNode - 0.5, radiusM), (firstNode + nodes - 0.5, radiusM)]);
    }

    /// <summary>The view in space, in the flight's frame, with the corridor alone of the rules.</summary>
    public Plot3D InSpace(string title, IReadOnlyList<Trace> traces)
    {
        var plot = new Plot3D(title, "x, m", "y, m", "z, m");
        if (_corridor is { } corridor)
        {
            // A wide corridor is cut short, or it would dwarf the path.
            double lengthM = Math.Max(1, Points(traces).Select(corridor.Axis.Dot).DefaultIfEmpty().Max()) /
                Math.Max(1, Math.Tan(Math.Max(corridor.HalfAngleYRad, corridor.HalfAngleZRad)));
            Vec3[] near = [.. RuleShapes.Rim(corridor, 0).Select(corner => Orientation * corner)];
            Vec3[] far = [.. RuleShapes.Rim(corridor, lengthM).Select(corner => Orientation * corner)];
            Pen edge = RuleShapes.EdgeOf(RuleShapes.CorridorPen) with { IsBackdrop = false };
            for (int i = 0; i < 4; i++)
            {
                plot.Add(RuleShapes.CorridorPen with { Opacity = 0.08 }, [near[i], far[i], far[i + 1], near[i + 1]]);
                plot.Add(edge, [near[i + 1], near[i], far[i], far[i + 1]]);
            }
        }

        foreach (Trace trace in traces.Where(trace => trace.PositionsM.Count > 0))
        {
            plot.Add(trace.Pen, trace.PositionsM, castsShadow: trace.Pen.Mark == Mark.Line);
        }

        return plot.Add(Target, [Vec3.Zero]);
    }

    private static IEnumerable<Vec3> Points(IEnumerable<Trace> traces) =>
        traces.SelectMany(trace => trace.PositionsM).Where(position => position.IsFinite);

    private static IEnumerable<Vec3> Subdivided(IReadOnlyList<Vec3> line) => line.Take(1).Concat(
        from side in line.Zip(line.Skip(1))
        from part in Enumerable.Range(1, Subdivisions)
        select side.First + (double)part / Subdivisions * (side.Second - side.First));

    private Plot[] Around(string subject, IReadOnlyList<Trace> traces, Vec3 centreM, Vec3 halfM)
    {
        return [Plane(subject, X, Y, traces, Span), Plane(subject, X, Z, traces, Span)];

        Axis Span(int axis) =>
            Along(axis) with { Min = centreM[axis] - halfM[axis], Max = centreM[axis] + halfM[axis] };
    }

    private Plot Plane(string subject, int across, int up, IReadOnlyList<Trace> traces, Func<int, Axis>? span = null)
    {
        span ??= Along;
        double reachM = 100 * Points(traces)
            .Concat(rules.OfType<BoxRule>().SelectMany(RuleShapes.Corners))
            .Select(position => position.Length)
            .Append(Math.Max(span(across).Max ?? 0, 1))
            .Max();
        var shapes = new RuleShapes(Orientation, across, up, Math.Min(reachM, CorridorLengthM));
        string plane = (Letter(across) + Letter(up)).ToUpperInvariant();
        var plot = new Plot($"{subject}: {plane} plane", span(across), span(up)) { HasEqualScales = true };
        foreach (FlightRule rule in rules)
        {
            // The port is far smaller than the corridor's opening, and sets the scale where there is one.
            bool givesWay = rule is CorridorRule && rules.Any(other => other is ContactRule);
            foreach ((Pen pen, IEnumerable<(double, double)> outline) in shapes.Of(rule))
            {
                plot.Add(pen with { IsBackdrop = pen.IsBackdrop || givesWay }, outline);
            }
        }

        return WithTraces(plot, traces, shapes.Project);
    }

    private Plot WithTraces(Plot plot, IReadOnlyList<Trace> traces, Func<Vec3, (double, double)> project)
    {
        foreach (Trace trace in traces.Where(trace => trace.PositionsM.Count > 0))
        {
            plot.Add(trace.Pen, trace.PositionsM.Select(project));
        }

        // A leg that has nothing to do with the target is not drawn smaller for its sake.
        return plot.Add(Target with { IsBackdrop = _corridor is null }, [(0, 0)]);
    }

    private string InFrame(Vec3 own)
    {
        // Adding zero turns −0 into 0.
        Vec3 axis = Orientation * own;
        return $"[{string.Join(", ", new[] { axis.X, axis.Y, axis.Z }.Select(part => Math.Round(part, 3) + 0.0))}]";
    }

    private string Letter(int axis) => "xyz"[axis] + (IsTurned ? "′" : "");

    private Axis Along(int axis) => new($"{Letter(axis)}, m");
}
