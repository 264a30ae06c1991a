using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Ground.Products.Planning;
using Nrho.Ground.Products.Planning.Burns;
using Nrho.Ground.Products.Planning.Feedback;
using Nrho.Numerics;
using Nrho.Tooling.Plots;
using Nrho.Tooling.Plots.Legs;

namespace Nrho.Ground.Cli.Planning;

/// <summary>A plan as traces and plots.</summary>
internal sealed class PlanPictures(PlanStudy study)
{
    private const int EllipseSides = 40, DriftIntervals = 200;
    private const double Hour = 3600;

    private static readonly Pen Planned = new(Mark.Line, Colour.Blue, "plan");
    private static readonly Pen Impulse = new(Mark.Dots, Colour.Vermilion, "impulse");
    private static readonly Pen Thrust = new(Mark.Line, Colour.Vermilion, "thrust") { Weight = 1.4 };
    private static readonly Pen Envelope = new(Mark.Area, Colour.Blue, "3σ envelope") { Opacity = 0.2 };
    private static readonly Pen Mean = new(Mark.DashedLine, Colour.Blue, "mean flight") { Weight = 0.6 };
    private static readonly Colour[] AxisColours = [Colour.Blue, Colour.Orange, Colour.Green];

    private readonly FlownPlan _flown = study.Flown;
    private readonly FreeDrift? _drift =
        study.Flown.Schedule.DriftNodes.Count > 0 ? new(study.Flown.Simulation, study.Flown.Flight) : null;

    private Schedule Schedule => _flown.Schedule;

    /// <summary>A leg's path, with its burns.</summary>
    public Trace[] Path(int leg)
    {
        Burn[] burns = [.. _flown.BurnsOf(leg)];
        return
        [
            new(Planned, [.. NodesOf(leg).SkipLast(1).SelectMany(Positions)]),
            .. burns.Where(burn => burn.Thrust.IsOn).Select(burn => new Trace(Thrust, Positions(burn.Node))),
            new(Impulse, [.. burns.Where(burn => !burn.Thrust.IsOn).Select(burn => PositionM(burn.Node))]),
        ];

        Vec3[] Positions(int step) => [.. _flown.Tenths(step).Select(state => state.PositionM)];
    }

    /// <summary>The two planes of a drawing, each with the envelope's outline in that plane.</summary>
    /// <param name="leg">Its index.</param>
    /// <param name="turn">From the drawing's axes to the flight's.</param>
    /// <param name="draw">Gives the XY and the XZ plane.</param>
    public Plot[] InPlanes(int leg, Mat3 turn, Func<Trace[], Plot[]> draw)
    {
        return [draw(Traces(Vec3.UnitY))[0], draw(Traces(Vec3.UnitZ))[1]];

        // One outline that goes round each ellipse and comes back the same way is filled evenly where they overlap.
        Trace[] Traces(Vec3 up)
        {
            Vec3[][] ellipses = [.. NodesOf(leg).Select(node => Ellipse(node, turn * Vec3.UnitX, turn * up))];
            return
            [
                new(Envelope, [.. ellipses.SelectMany(ring => ring), .. ellipses.Select(ring => ring[0]).Reverse()]),
                new(Mean, [.. NodesOf(leg).Select(node => study.Spread.Nodes[node].Mean.PositionM)]),
                .. Path(leg),
            ];
        }
    }

    public Trace[] Drifts(int leg) => !DriftNodes(leg).Any() ? [] : Trace.Drifts(
    [
        .. from node in DriftNodes(leg)
           let path = _drift!.Path(node, _flown.Plan.Nodes[node].AfterImpulse, Vec3.Zero, DriftIntervals)
           select path.Select(point => point.State.PositionM).ToArray(),
    ]);

    public (Pen, IReadOnlyList<double>) DriftRanges(int leg) => (
        Planned,
        [.. DriftNodes(leg).Select(k => _drift!.Nearest(k, _flown.Plan.Nodes[k].AfterImpulse, Vec3.Zero).RangeM)]);

    public Plot Spending()
    {
        List<(double X, double Y)> spent = [(0, 0)];
        foreach (Burn burn in _flown.Burns)
        {
            double mps = spent[^1].Y;
            spent.AddRange((burn.TimeS / Hour, mps), ((burn.TimeS + burn.DurationS) / Hour, mps + burn.DeltaVMps));
        }

        return AgainstTime("Δv spent", new("Δv, m/s") { Min = 0 })
            .Add(Planned, [.. spent, (Schedule.DurationS / Hour, spent[^1].Y)]);
    }

    public Plot Spread(string title, string label, Func<NodeSpread, Vec3> sigmas)
    {
        Plot plot = AgainstTime(title, new(label) { IsLogarithmic = true });
        foreach ((int axis, Colour colour) in AxisColours.Index())
        {
            plot.Add(
                new(Mark.Line, colour, $"{"xyz"[axis]}"),
                study.Spread.Nodes.Select((spread, node) => (Schedule.TimeS(node) / Hour, 3 * sigmas(spread)[axis])));
        }

        return plot;
    }

    private Plot AgainstTime(string title, Axis up)
    {
        var plot = new Plot(title, new("time, h"), up);
        foreach ((int index, FlightLeg leg) in _flown.Flight.Legs.Index())
        {
            double startS = Schedule.TimeS(Schedule.FirstNode(index));
            plot.AddBand(leg.Name, startS / Hour, (startS + leg.DurationS) / Hour);
        }

        return plot;
    }

    private IEnumerable<int> NodesOf(int leg) =>
        Enumerable.Range(Schedule.FirstNode(leg), Schedule.Legs[leg].Steps + 1);

    private IEnumerable<int> DriftNodes(int leg) => Schedule.DriftNodes.Where(node => Schedule.LegOf(node) == leg);

    private Vec3 PositionM(int node) => _flown.Plan.Nodes[node].State.PositionM;

    // The unit circle, mapped by the Cholesky factor of the covariance in the plane.
    private Vec3[] Ellipse(int node, Vec3 across, Vec3 up)
    {
        Mat3 covariance = study.Spread.Nodes[node].PositionM2;
        double wide = Math.Sqrt(Math.Max(across.Dot(covariance * across), 0));
        double slant = wide > 0 ? up.Dot(covariance * across) / wide : 0;
        double high = Math.Sqrt(Math.Max(up.Dot(covariance * up) - slant * slant, 0));
        return
        [
            .. Enumerable.Range(0, EllipseSides + 1)
                .Select(side => double.SinCosPi(2.0 * side / EllipseSides))
                .Select(at => at.CosPi * (wide * across + slant * up) + at.SinPi * high * up)
                .Select(offset => study.Spread.Nodes[node].Mean.PositionM + 3 * offset),
        ];
    }
}
