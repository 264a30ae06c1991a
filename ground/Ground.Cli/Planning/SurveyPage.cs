using Nrho.Ground.Products.Scenarios;
using Nrho.Ground.Products.Surveys;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;
using Nrho.Tooling.Plots;
using Nrho.Tooling.Reports;
using Marks = (Nrho.Tooling.Plots.Pen Pen, System.Collections.Generic.IEnumerable<(double, double)> Points);

namespace Nrho.Ground.Cli.Planning;

/// <summary>The report of a survey: a curve for one key, and heat maps for two.</summary>
internal sealed class SurveyPage(SurveyResult result)
{
    private const int MostListed = 10, MostDotted = 100, MostPerilunes = 200;
    private const double Day = 86_400;

    private readonly Survey _survey = result.Survey;

    // Marks shrink with the cells.
    private double MarkWeight => Math.Clamp(40.0 / _survey.Axes.Max(axis => axis.Count), 0.2, 1.2);

    public string ToSvg() => MainFigure().ToSvg(860, 380);

    public string ToHtml()
    {
        string[] ranges = [.. _survey.Axes.Select(a => $"{a.Key}={a.TextAt(0)}..{a.TextAt(a.Count - 1)}/{a.Count}")];
        bool isGood = result.Best.Any() && result.Count(CellOutcome.NotPlanned) == 0;
        Report report = new Report($"A survey of {result.Name}", string.Join(" and ", ranges))
            .Verdict(isGood ? Outcome.Good : Outcome.Bad, result.Verdict)
            .Figures(
                "The plan's Δv, with the margins that the errors call for. Corrections in flight come on top.",
                MainFigure());
        if (_survey.Axes.Count == 2)
        {
            report.Figures("The same if nothing erred.", Map("Least Δv, m/s", cell => cell.LeastDeltaVMps));
        }

        AddList(
            report,
            "The best windows",
            ["Δv, m/s", "least, m/s", "warnings", "command"],
            result.Ranked.Select(cell => new[]
            {
                $"{cell.DeltaVMps:F3}", $"{cell.LeastDeltaVMps:F3}", $"{cell.Warnings.Count}", result.BuildLine(cell),
            }));
        AddList(
            report,
            "Cells without a plan",
            ["cells", "reason"],
            from same in result.Reasons()
            select new[] { $"{same.Count():N0}", $"Such as {result.Values(same.First())}: {same.Key}" });
        AddList(
            report,
            "Warnings, from the cheapest cell on",
            ["Δv, m/s", "warning"],
            from cell in result.Ranked
            from warning in cell.Warnings
            select new[] { $"{cell.DeltaVMps:F3}", $"{result.Values(cell)}: {warning}" });
        string command = string.Join(" --vary ", [result.Call.Line("survey"), .. ranges.Select(Terminal.Quote)]);
        return report.Facts(("command", command), ("nrho-ground", ToolHost.Version)).ToHtml();
    }

    private static void AddList(Report report, string heading, string[] header, IEnumerable<string[]> rows)
    {
        if (rows.Take(MostListed + 1).ToArray() is [_, ..] first)
        {
            report.Section(heading).Table(header, first.Take(MostListed), endsInText: true);
            if (first.Length > MostListed)
            {
                report.Paragraph("survey.csv has the rest.");
            }
        }
    }

    private static CellAxis Side(SurveyAxis axis) => axis.Dates is var (from, _)
        ? new($"{axis.Key}, days after {from}", 0, axis.NumberAt(axis.Count - 1) / Day, axis.Count)
        : new(axis.Key, axis.NumberAt(0), axis.NumberAt(axis.Count - 1), axis.Count);

    private Figure MainFigure() => _survey.Axes.Count == 1 ? Curve() : Map("Δv, m/s", cell => cell.DeltaVMps);

    private double Along(int axis, SurveyCell cell) => Side(_survey.Axes[axis]).At(_survey.Place(cell.Index, axis));

    private Plot Curve()
    {
        double[] all =
            [.. result.Cells.SelectMany(cell => new[] { cell.DeltaVMps, cell.LeastDeltaVMps }).OfType<double>()];
        (double least, double most) = (all.DefaultIfEmpty(0).Min(), all.DefaultIfEmpty(1).Max());
        bool isLogarithmic = least > 0 && most > 5 * least;

        // Cells without a plan are marked below all that have one.
        double foot = isLogarithmic ? 0.8 * least : Math.Max(0, least - 0.1 * (most - least));
        var plot = new Plot(
            result.Name, new(Side(_survey.Axes[0]).Label), new("Δv, m/s") { IsLogarithmic = isLogarithmic });
        AddCurve(Colour.Grey, "without errors", cell => cell.LeastDeltaVMps);
        AddCurve(Colour.Blue, "with margins", cell => cell.DeltaVMps);
        foreach (Marks marks in MarksOf(cell => cell.DeltaVMps ?? foot, foot / 10, 10 * most))
        {
            plot.Add(marks.Pen, marks.Points);
        }

        return plot;

        void AddCurve(Colour colour, string label, Func<SurveyCell, double?> value)
        {
            (double, double)[] points = [.. result.Cells.Select(cell => (Along(0, cell), value(cell) ?? double.NaN))];
            plot.Add(new(Mark.Line, colour, label), points)
                .Add(new(Mark.Dots, colour) { Weight = points.Length > MostDotted ? 0.3 : 0.8 }, points);
        }
    }

    private HeatMap Map(string title, Func<SurveyCell, double?> value)
    {
        CellAxis up = Side(_survey.Axes[1]);
        var map = new HeatMap(
            title, Side(_survey.Axes[0]), up, (i, j) => value(result.Cells[i * up.Count + j]) ?? double.NaN);
        foreach (Marks marks in MarksOf(cell => Along(1, cell), up.At(-1), up.At(up.Count)))
        {
            map.Add(marks.Pen, marks.Points);
        }

        return map;
    }

    /// <param name="height">Of a cell's marks.</param>
    /// <param name="bottom">Below all that is in view, for lines across the picture.</param>
    /// <param name="top">Above it.</param>
    private IEnumerable<Marks> MarksOf(Func<SurveyCell, double> height, double bottom, double top)
    {
        var line = new Pen(Mark.DashedLine, Colour.Black, "start at perilune") { IsBackdrop = true, Weight = 0.7 };
        CellAxis across = Side(_survey.Axes[0]);
        SurveyCell? best = result.Best.FirstOrDefault();
        Marks[] all =
        [
            .. Perilunes(0).Select(x => new Marks(line, [(x, bottom), (x, top)])),
            .. Perilunes(1).Select(y => new Marks(line, [(across.At(-1), y), (across.At(across.Count), y)])),
            Where(Mark.Rings, Colour.Black, "perilune in the flight", 1.5, cell => cell.FliesThroughPerilune),
            Where(Mark.Rings, Colour.Purple, "perilune in a drift", 1.5, cell => cell.DriftsThroughPerilune),
            Where(Mark.Dots, Colour.Orange, "warning", 1, cell => cell is { IsFeasible: true, Warnings.Count: > 0 }),
            Where(Mark.Crosses, Colour.Vermilion, "no plan", 1, cell => cell.HasNoPlan),
            Where(Mark.Rings, Colour.Green, "cheapest", 2.6 / MarkWeight, cell => ReferenceEquals(cell, best)),
        ];
        return all.Where(marks => marks.Points.Any());

        Marks Where(Mark mark, Colour colour, string label, double weight, Func<SurveyCell, bool> has) => (
            new(mark, colour, label) { Weight = weight * MarkWeight },
            result.Cells.Where(has).Select(cell => (Along(0, cell), height(cell))));
    }

    /// <summary>Where an axis of the start's time after perilune has one, if all the cells share their orbit.</summary>
    private IEnumerable<double> Perilunes(int axis)
    {
        if (_survey.Axes.ElementAtOrDefault(axis) is not { } starts
            || starts.Key != Keys.AfterPerilune.Name
            || result.Cells.Select(cell => cell.PeriodS).OfType<double>().Distinct().ToArray() is not [double periodS])
        {
            return [];
        }

        CellAxis side = Side(starts);
        (double a, double b) = (side.At(-0.5) / periodS, side.At(side.Count - 0.5) / periodS);
        (double first, double last) = (Math.Ceiling(Math.Min(a, b)), Math.Floor(Math.Max(a, b)));
        return last - first < MostPerilunes
            ? Enumerable.Range(0, (int)(last - first) + 1).Select(turn => (first + turn) * periodS)
            : [];
    }
}
