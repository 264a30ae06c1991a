using Nrho.Tooling.Output;

namespace Nrho.Ground.Cli.Planning;

internal static class PlanSummary
{
    // Electric thrust can be on in every step, and a summary should fit a screen.
    private const int MostBurns = 24;

    public static Summary Of(PlanResult result)
    {
        Summary summary = new Summary().Line(result.Verdict);
        foreach ((string label, string text) in result.Findings())
        {
            summary.Row(label, text);
        }

        if (result.Study is { Flown.Burns.Count: int burns })
        {
            Add(result.LegTable());
            if (burns > 0)
            {
                Add(result.BurnTable().Take(1 + MostBurns));
            }

            if (burns > MostBurns)
            {
                summary.Line($"  and {burns - MostBurns} more, which --out and --json list");
            }
        }

        return summary;

        void Add(IEnumerable<string[]> table)
        {
            summary.Line();
            foreach (string[] row in table)
            {
                summary.Row(row);
            }
        }
    }
}
