using System.Diagnostics;
using Nrho.TestSupport;

namespace Nrho.Benchmarks;

/// <summary>The two tools, timed as whole processes.</summary>
internal static class ToolFigures
{
    private const string Paper = "paper-impulsive";
    private const string Docking = "gateway-docking";

    public static IEnumerable<Figure> Builds()
    {
        using ScratchFolder folder = new();
        Func<double> Build(string scenario) => () => Seconds(Tool.Ground, BuildArguments(scenario, folder));
        double[] s = Figure.SideBySide(5, () => Seconds(Tool.Ground, "--version"), Build(Paper), Build(Docking));
        yield return new($"`build` of `{Paper}`, ms, and over `--version`", "6", $"{1e3 * s[1]:F0}, {s[1] / s[0]:F1}");
        yield return new($"`build` of `{Docking}` over that", "15", $"{s[2] / s[1]:F1}");
    }

    /// <summary>
    /// Campaigns that write all their files. A run's time is what it adds to one that already has all the runs which
    /// the report draws.
    /// </summary>
    public static IEnumerable<Figure> Campaigns()
    {
        const int Drawn = 40, PaperRuns = 3000, DockingRuns = 250;
        using ScratchFolder folder = new();
        int campaigns = 0;
        Func<double> Campaign(string scenario, int runs, int threads = 1) => () => Seconds(
            Tool.Onboard,
            ["campaign", folder[scenario], "--controller", "guarded", "--runs", $"{runs}", "--threads", $"{threads}",
                "--out", folder[$"{campaigns++}"], "--json"]);

        Seconds(Tool.Ground, BuildArguments(Paper, folder));
        Seconds(Tool.Ground, BuildArguments(Docking, folder));
        double[] s = Figure.SideBySide(
            4,
            Campaign(Paper, Drawn),
            Campaign(Paper, Drawn + PaperRuns),
            Campaign(Paper, Drawn + PaperRuns, threads: 2),
            Campaign(Docking, Drawn),
            Campaign(Docking, Drawn + DockingRuns));
        double runS = (s[1] - s[0]) / PaperRuns;
        yield return new($"a run of `{Paper}` with `guarded` in a campaign, ms", "", $"{1e3 * runS:F1}");
        yield return new("the same on two cores, times as fast", "1.8", $"{(s[1] - s[0]) / (s[2] - s[0]):F2}");
        yield return new(
            $"a run of `{Docking}`, drifts judged, over one of `{Paper}`",
            "12",
            $"{(s[4] - s[3]) / DockingRuns / runS:F1}");
    }

    /// <summary>A cell's time is what further cells add to a survey on one thread.</summary>
    public static IEnumerable<Figure> Surveys()
    {
        foreach ((string scenario, int more) in new[] { (Paper, 40), (Docking, 4) })
        {
            string path = Folders.Scenario(scenario);
            Func<double> Survey(int cells) => () => Seconds(
                Tool.Ground, "survey", path, "--vary", $"chaser.mass_kg=26000..26001/{cells}", "--threads", "1");
            double[] s = Figure.SideBySide(2, () => Seconds(Tool.Ground, "plan", path), Survey(2), Survey(2 + more));
            double cellS = (s[2] - s[1]) / more;
            yield return new(
                $"a survey's cell of `{scenario}`, ms, and over `plan`", "0.5", $"{1e3 * cellS:F0}, {cellS / s[0]:F2}");
        }
    }

    private static string[] BuildArguments(string scenario, ScratchFolder folder) =>
        ["build", Folders.Scenario(scenario), "-o", folder[scenario]];

    private static double Seconds(Tool tool, params string[] arguments)
    {
        long start = Stopwatch.GetTimestamp();
        ToolResult result = tool.Run(arguments);
        return result.ExitCode == 0
            ? Stopwatch.GetElapsedTime(start).TotalSeconds
            : throw new InvalidOperationException(result.Error);
    }
}
