using System.Text.Json.Nodes;
using Nrho.Ground.Cli.Packages;
using Nrho.Ground.Products.Scenarios;
using Nrho.Ground.Products.Surveys;
using Nrho.Tooling.Output;
using Nrho.Tooling.Presentation;

namespace Nrho.Ground.Cli.Planning;

/// <summary>A survey's cells, for scripts and for readers.</summary>
internal sealed record SurveyResult(ScenarioCall Call, Survey Survey, IReadOnlyList<SurveyCell> Cells)
{
    private const int MostBest = 3, MostReasons = 3;

    public string Name => Survey.Scenario.Identity().Name;

    /// <summary>The cheapest first.</summary>
    public IEnumerable<SurveyCell> Ranked => Cells.Where(cell => cell.IsFeasible).OrderBy(cell => cell.DeltaVMps);

    /// <summary>The cheapest few, and the cheapest that has no warning.</summary>
    public IEnumerable<SurveyCell> Best =>
        Ranked.Take(MostBest).Union(Ranked.Where(cell => cell.Warnings.Count == 0).Take(1));

    public string Verdict
    {
        get
        {
            (int feasible, int left) = (Count(CellOutcome.Feasible), Count(CellOutcome.NotPlanned));
            string cells = Readable.Count(Cells.Count - left, "cell");
            string stopped = left > 0 ? $"The survey was stopped with {Readable.Count(left, "cell")} to go. " : "";
            return stopped + (feasible == 0
                ? $"{Name} has no plan in any of {cells}."
                : $"{Name} has a plan in {feasible:N0} of {cells}, on {Cells.Min(cell => cell.DeltaVMps):F3} to "
                    + $"{PlanResult.Mps(Cells.Max(cell => cell.DeltaVMps))}.");
        }
    }

    public int Count(CellOutcome outcome) => Cells.Count(cell => cell.Outcome == outcome);

    public string BuildLine(SurveyCell cell) => Call.BuildLine(NameOf(cell), Survey.Assignments(cell.Index));

    /// <summary>The closer look at the best window, or else at what stands in the way of the first.</summary>
    public string PlanLine()
    {
        SurveyCell cell = Best.MinBy(best => best.Warnings.Count)
            ?? Cells.FirstOrDefault(any => any.Outcome == CellOutcome.NoPlan, Cells[0]);
        return $"{Call.Line("plan", Survey.Assignments(cell.Index))} --out {Terminal.Quote(NameOf(cell))}";
    }

    public string Values(SurveyCell cell) => string.Join(", ", Survey.Assignments(cell.Index));

    /// <summary>The reasons for having no plan, the commonest first.</summary>
    public IEnumerable<IGrouping<string, SurveyCell>> Reasons() => Cells
        .Where(cell => cell.HasNoPlan)
        .GroupBy(cell => cell.Reason!)
        .OrderByDescending(same => same.Count());

    public Summary ToSummary()
    {
        Summary summary = new Summary().Line(Verdict);
        foreach ((int rank, SurveyCell cell) in Best.Index())
        {
            (rank == 0 ? summary.Line().Line("The best windows:") : summary)
                .Row(PlanResult.Mps(cell.DeltaVMps), BuildLine(cell));
            foreach (string warning in cell.Warnings)
            {
                summary.Row("warning", warning);
            }
        }

        foreach ((int rank, IGrouping<string, SurveyCell> same) in Reasons().Take(MostReasons).Index())
        {
            (rank == 0 ? summary.Line().Line("The commonest reasons for no plan:") : summary)
                .Row(Readable.Count(same.Count(), "cell"), same.Key)
                .Row("such as", Values(same.First()));
        }

        return summary;
    }

    public JsonObject ToJson() => new()
    {
        ["name"] = Name,
        ["keys"] = Json.Array(Survey.Axes, axis => axis.Key),
        ["count"] = Cells.Count,
        ["feasible"] = Count(CellOutcome.Feasible),
        ["best"] = Json.Array(Best, cell => new JsonObject(Fields(cell)) { ["build"] = BuildLine(cell) }),
        ["cells"] = Json.Array(Cells, cell => new JsonObject(Fields(cell))),
        ["warnings"] = Json.Array(Survey.Warnings, warning => warning),
    };

    public void WriteCsv(string path) => Columns()
        .Aggregate(new CsvTable<SurveyCell>(), (table, column) => table.Column(column.Name, column.Value))
        .Write(path, Cells);

    // With its row of the table, so that one window's files do not replace another's.
    private string NameOf(SurveyCell cell) => $"{Call.Stem}-{cell.Index + 1}";

    private IEnumerable<KeyValuePair<string, JsonNode?>> Fields(SurveyCell cell) =>
        Columns().Select(column => KeyValuePair.Create(column.Name, column.Value(cell).ToJson()));

    private IEnumerable<(string Name, Func<SurveyCell, Cell> Value)> Columns()
    {
        foreach ((int i, SurveyAxis axis) in Survey.Axes.Index())
        {
            yield return (axis.Key, cell => axis.Dates is null
                ? (Cell)axis.NumberAt(Survey.Place(cell.Index, i))
                : (Cell)axis.TextAt(Survey.Place(cell.Index, i)));
        }

        yield return ("feasible", cell => cell.Outcome == CellOutcome.NotPlanned ? default(Cell) : cell.IsFeasible);
        yield return ("delta_v_mps", cell => cell.DeltaVMps);
        yield return ("least_delta_v_mps", cell => cell.LeastDeltaVMps);
        yield return ("reason", cell => cell.Reason ?? default(Cell));
        yield return ("perilune_s", cell => cell.PeriluneS);
        yield return ("warnings", cell => cell.Warnings.Count > 0 ? string.Join(' ', cell.Warnings) : default(Cell));
    }
}
