using System.Collections.Concurrent;
using Nrho.Contracts;
using Nrho.Ground.Astro.Files;
using Nrho.Ground.Products.Scenarios;
using Nrho.Settings;

namespace Nrho.Ground.Products.Surveys;

/// <summary>
/// Plans a scenario for each combination of one or two keys' values. The last key changes fastest. A cell starts from
/// no other's plan, so it finds what a build would, on any number of threads.
/// </summary>
internal sealed class Survey
{
    public const int MostCells = 100_000;
    public const string TooMany = "a survey has at most 100,000 cells. Take fewer values, and then look closer.";

    private const int LimitMiB = 1;

    private readonly string _path, _toml;
    private readonly bool _isCodePageGuessed;
    private readonly IReadOnlyList<string> _overrides;

    /// <param name="path">The scenario's file, which is read once.</param>
    /// <param name="overrides">For every cell.</param>
    /// <param name="ranges">Each is KEY=FROM..TO/COUNT.</param>
    /// <exception cref="InputException">The scenario or a range is wrong, or there are too many cells.</exception>
    public Survey(string path, IReadOnlyList<string> overrides, IReadOnlyList<string> ranges)
    {
        if (ranges.Count is not (1 or 2))
        {
            throw new InputException(
                $"--vary: a survey varies one or two keys, not {ranges.Count}. Fix others with --set.");
        }

        (_path, _overrides) = (path, overrides);
        _toml = TextFile.Read(path, "scenario", LimitMiB, out _isCodePageGuessed);
        Scenario = ReadFirst(ranges);
        Axes = [.. ranges.Select(range => SurveyAxis.Parse(range, Scenario))];
        IEnumerable<string?> set = overrides.Select(assignment => Assignment.Parse(assignment)?.Key);
        if (Axes.FirstOrDefault(axis => set.Contains(axis.Key) || Axes.Count(a => a.Key == axis.Key) > 1) is { } twice)
        {
            throw new InputException(
                $"--vary {twice.Key}: this key is also given by --set or another --vary. Drop one.");
        }

        long cells = Axes.Aggregate(1L, (product, axis) => product * axis.Count);
        Count = cells <= MostCells ? (int)cells : throw new InputException($"--vary: {cells:N0} cells, but {TooMany}");
    }

    /// <summary>Before any key is varied, or at ends of the ranges if it is wrong without them.</summary>
    public Scenario Scenario { get; }

    public IReadOnlyList<SurveyAxis> Axes { get; }

    public int Count { get; }

    /// <summary>The scenario's own, and one for each list whose unequal entries a range makes equal.</summary>
    public IEnumerable<string> Warnings => Scenario.Warnings.Concat(
        from key in Scenario.AllKeys.OfType<ScenarioKey<double[]>>()
        where Axes.Any(axis => axis.Key == key.Name) && Scenario.Has(key) && Scenario.Get(key).Distinct().Count() > 1
        select $"--vary {key.Name}: each value becomes all {Scenario.Get(key).Length} entries of this list, which "
            + "differ in the scenario. To change one entry, run plan with --set for each list.");

    /// <summary>Which of an axis's values a cell has.</summary>
    public int Place(int cell, int axis) => (axis < Axes.Count - 1 ? cell / Axes[^1].Count : cell) % Axes[axis].Count;

    /// <summary>A cell's values, as --set takes them.</summary>
    public IEnumerable<string> Assignments(int cell) =>
        Axes.Select((axis, i) => $"{axis.Key}={axis.TextAt(Place(cell, i))}");

    /// <summary>All the cells, in order. After a stop, those that were under way are finished and no more.</summary>
    /// <param name="threads">How many cells are planned at once.</param>
    /// <param name="onProgress">Gets the number done, from one thread at a time.</param>
    /// <param name="stop">Ends the survey early.</param>
    public SurveyCell[] Run(int threads, Action<int> onProgress, CancellationToken stop)
    {
        var cells = new SurveyCell[Count];
        (Lock progress, int done) = (new(), 0);

        // A cell without a plan takes many times as long, so each thread takes one cell at a time.
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, Count), EnumerablePartitionerOptions.NoBuffering),
            new() { MaxDegreeOfParallelism = threads },
            index =>
            {
                if (stop.IsCancellationRequested)
                {
                    cells[index] = new(index, CellOutcome.NotPlanned, "not planned: the survey was stopped.");
                    return;
                }

                SurveyCell cell = SurveyCell.Plan(index, () => Read(Assignments(index)));
                cells[index] = cell with { Warnings = [.. cell.Warnings.Except(Scenario.Warnings)] };
                lock (progress)
                {
                    onProgress(++done);
                }
            });
        return cells;
    }

    /// <summary>The file may lack a varied key, or have the very value that the survey is to replace.</summary>
    private Scenario ReadFirst(IReadOnlyList<string> ranges)
    {
        IEnumerable<string[]> corners =
            from one in SurveyAxis.Ends(ranges[0])
            from other in ranges.Count > 1 ? SurveyAxis.Ends(ranges[1]) : [one]
            select new[] { one, other }.Distinct().ToArray();
        List<InputException> refusals = [];
        foreach (string[] assignments in corners.Prepend([]))
        {
            try
            {
                return Read(assignments);
            }
            catch (InputException refusal)
            {
                refusals.Add(refusal);
            }
        }

        throw refusals[0];
    }

    private Scenario Read(IEnumerable<string> assignments) =>
        new ScenarioReader(_path, Path.GetDirectoryName(_path) ?? "", _isCodePageGuessed)
            .Read(_toml, [.. _overrides, .. assignments]);
}
