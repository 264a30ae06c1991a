using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Orbits;
using Nrho.Numerics;
using Nrho.Tooling.Plots;
using Nrho.Tooling.Reports;

namespace Nrho.Ground.Cli.Orbits;

/// <summary>An orbit among its family: their paths, and how period and stability go with perilune.</summary>
internal sealed class FamilyReport
{
    private const int PathsDrawn = 24, PathSegments = 240;
    private const double MetresPerUnit = 1e6;

    // The L1 families grow until they circle the Earth, which would leave the orbits near the Moon as a dot.
    private const double WidestShown = 1.5;

    // Up to this index, errors grow so slowly that station-keeping is cheap.
    private const double NearlyStable = 3;

    private static readonly Pen ChosenLine = new(Mark.Line, Colour.Vermilion, "this orbit") { Weight = 1.8 };
    private static readonly Pen ChosenDot = new(Mark.Dots, Colour.Vermilion, "this orbit") { Weight = 2 };
    private static readonly Pen Stable = new(Mark.Line, Colour.Blue, $"index up to {NearlyStable}") { Weight = 0.6 };
    private static readonly Pen Unstable = new(Mark.Line, Colour.Grey, $"index above {NearlyStable}") { Weight = 0.6 };
    private static readonly Pen Curve = new(Mark.Line, Colour.Blue, "family");
    private static readonly Pen Surface = new(Mark.DashedLine, Colour.Grey, "Moon's surface") { IsBackdrop = true };

    private readonly OrbitFigures _chosen;
    private readonly string _command;
    private readonly OrbitFigures[] _family;

    public FamilyReport(OrbitFigures chosen, IReadOnlyList<HaloOrbit> family, string command)
    {
        (_chosen, _command) = (chosen, command);
        _family = [.. family.Select(orbit => new OrbitFigures(orbit))];
    }

    private static double MoonRadiusKm => EarthMoonSystem.MoonRadiusM / 1e3;

    private HaloOrbit Orbit => _chosen.Orbit;

    public string ToHtml()
    {
        Report report = Opening();
        AddPaths(report.Section("The family in the synodic frame"));
        AddCurves(
            report.Section("Period and stability"),
            _family,
            new("stability index") { IsLogarithmic = true },
            "The whole family. The index is (|λ| + 1/|λ|)/2 for the monodromy's eigenvalue λ of greatest modulus.");
        OrbitFigures[] nearlyStable = [.. _family.SkipWhile(m => !IsNearlyStable(m)).TakeWhile(IsNearlyStable)];
        if (nearlyStable.Length > 1)
        {
            AddCurves(
                report,
                nearlyStable,
                new("stability index"),
                $"A closer look at the near-rectilinear orbits: the first stretch with an index up to {NearlyStable}.");
        }

        return report.ToHtml();
    }

    /// <summary>Every member, from the planar bifurcation on.</summary>
    public void WriteCsv(TextWriter writer)
    {
        writer.WriteLine("period_days,period_tu,perilune_radius_km,apolune_radius_km,stability_index,jacobi,x,z,vy");
        foreach (OrbitFigures member in _family)
        {
            HaloOrbit orbit = member.Orbit;
            IReadOnlyList<double> state = orbit.ApoluneState;
            writer.WriteLine(
                $"{orbit.PeriodDays},{orbit.PeriodTu},{member.PeriluneRadiusKm},{member.ApoluneRadiusKm},"
                + $"{member.StabilityIndex},{orbit.Jacobi},{state[0]},{state[2]},{state[4]}");
        }
    }

    private static bool IsNearlyStable(OrbitFigures member) => member.StabilityIndex <= NearlyStable;

    private static Vec3[] PathOf(OrbitFigures member) =>
        [.. member.Orbit.Path(PathSegments).Select(point => point / MetresPerUnit)];

    private static string AxisLabel(int axis) => $"{"xyz"[axis]}, 1000 km";

    private static Plot Projection(IEnumerable<(Pen Pen, Vec3[] Points)> paths, string title, int across, int up)
    {
        var plot = new Plot(title, new(AxisLabel(across)), new(AxisLabel(up))) { HasEqualScales = true };
        foreach ((Pen pen, Vec3[] points) in paths)
        {
            plot.Add(pen, points.Select(point => (point[across], point[up])));
        }

        const double Radius = EarthMoonSystem.MoonRadiusM / MetresPerUnit;
        return plot.Add(
            new(Mark.Area, Colour.Black, "Moon") { Opacity = 1 },
            Enumerable.Range(0, 32).Select(i => (Radius * double.CosPi(i / 16.0), Radius * double.SinPi(i / 16.0))));
    }

    private Report Opening()
    {
        double index = _chosen.StabilityIndex, growth = index + Math.Sqrt(index * index - 1);
        string verdict = Orbit.PassesThroughMoon
            ? $"This orbit passes {-_chosen.PeriluneAltitudeKm:F0} km below the Moon's surface."
            : $"This orbit clears the Moon by {_chosen.PeriluneAltitudeKm:F0} km. "
            + (growth < 1.001 ? "It is linearly stable." : $"An error grows {growth:G4} times in each revolution.");
        return new Report($"The {Orbit.Family} halo orbit of {Orbit.PeriodDays:F3} days", "Periodic in the CR3BP")
            .Verdict(Orbit.PassesThroughMoon ? Outcome.Bad : Outcome.Good, verdict)
            .KeyFigures(
                ("period", $"{Orbit.PeriodDays:F4} days"),
                ("perilune radius", $"{_chosen.PeriluneRadiusKm:F0} km"),
                ("apolune radius", $"{_chosen.ApoluneRadiusKm:F0} km"),
                ("stability index", $"{index:G5}"),
                ("Jacobi constant", $"{Orbit.Jacobi:F6}"))
            .Facts(
                ("Apolune state", _chosen.ApoluneState + ", nondimensional, barycentric and synodic"),
                ("Period", $"{_chosen.Period}, where {_chosen.TimeUnit}"),
                ("Constants", $"mass ratio {Orbit.System.MassRatio:G12}, distance {Orbit.System.DistanceM / 1e3} km"),
                ("Command", _command));
    }

    private void AddPaths(Report report)
    {
        double widestKm = WidestShown * Math.Max(_chosen.ApoluneRadiusKm, _family[0].ApoluneRadiusKm);
        double lowestKm = Math.Min(_chosen.PeriluneRadiusKm, Math.Min(MoonRadiusKm, _family[0].PeriluneRadiusKm / 10));
        OrbitFigures[] near = [.. _family.Where(o => o.ApoluneRadiusKm <= widestKm && o.PeriluneRadiusKm >= lowestKm)];
        (Pen Pen, Vec3[] Points)[] paths =
        [
            .. near.Where((_, i) => i % (1 + near.Length / PathsDrawn) == 0)
                .Select(member => (IsNearlyStable(member) ? Stable : Unstable, PathOf(member))),
            (ChosenLine, PathOf(_chosen)),
        ];
        var space = new Plot3D("In space", AxisLabel(0), AxisLabel(1), AxisLabel(2));
        Array.ForEach(paths, path => space.Add(path.Pen, path.Points));
        report
            .Figures(
                "The members near this orbit, from the Moon's centre. The Earth lies towards −x, and z points north.",
                space.Add(new(Mark.Dots, Colour.Black, "Moon") { Weight = 1.5 }, [Vec3.Zero]),
                Projection(paths, "Seen from the side", across: 0, up: 2))
            .Figures(
                "The same members along the Earth-Moon line, and from above the Moon's orbit.",
                Projection(paths, "Seen along the Earth-Moon line", across: 1, up: 2),
                Projection(paths, "Seen from the north", across: 0, up: 1));
    }

    private void AddCurves(Report report, OrbitFigures[] members, Axis indexAxis, string caption)
    {
        bool hasChosen = members == _family || IsNearlyStable(_chosen);
        report.Figures(
            caption,
            AgainstPerilune("Period", new("period, days"), member => member.Orbit.PeriodDays),
            AgainstPerilune("Stability", indexAxis, member => member.StabilityIndex));

        Plot AgainstPerilune(string title, Axis up, Func<OrbitFigures, double> value)
        {
            Plot plot = new Plot(title, new("perilune radius, km") { Min = 0 }, up)
                .Add(Surface, [(MoonRadiusKm, members.Min(value) / 2), (MoonRadiusKm, members.Max(value) * 2)])
                .Add(Curve, members.Select(member => (member.PeriluneRadiusKm, value(member))));
            return hasChosen ? plot.Add(ChosenDot, [(_chosen.PeriluneRadiusKm, value(_chosen))]) : plot;
        }
    }
}
