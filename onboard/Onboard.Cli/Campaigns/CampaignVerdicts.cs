using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Reports;
using static Nrho.Tooling.Presentation.Readable;

namespace Nrho.Onboard.Cli.Campaigns;

/// <summary>What a campaign comes to, in sentences.</summary>
internal static class CampaignVerdicts
{
    public static IEnumerable<Verdict> Of(CampaignResult result)
    {
        foreach (Entrant entrant in result.Entrants)
        {
            yield return Success(entrant, result.Manifest.Window.Risk);
            foreach (Verdict verdict in Notices(entrant, result.Manifest.Window.Risk))
            {
                yield return verdict;
            }
        }

        // A stopped campaign is not judged.
        foreach (Gate gate in result.IsComplete ? result.Gates : [])
        {
            string failing = And(result.Entrants.Where(gate.Fails).Select(entrant => entrant.Name));
            yield return new(
                failing.Length == 0 ? Outcome.Good : Outcome.Bad,
                $"The requirement to {gate.Do} in {100 * gate.Required:0.######}% of the runs is " +
                (failing.Length == 0 ? "met." : $"not met by {failing}."));
        }

        if (result.Entrants[0].Statistics.Format1Runs is > 0 and int old)
        {
            yield return new(
                Outcome.Neutral,
                $"The journal holds {Count(old, "run")} in format 1, which lacks speeds on the way, the closest " +
                "approach and the time of a warning. To have those, fly the campaign into a new folder.");
        }
    }

    private static Verdict Success(Entrant entrant, double risk)
    {
        ControllerStatistics of = entrant.Statistics;
        string broken = And(of.Broken.Where(rule => rule.Value > 0).Select(rule => $"{rule.Key} in {rule.Value:N0}"));
        string text = $"{entrant.Name} succeeded in {of.Success.Count:N0} of {Count(of.Runs, "run")}, " +
            $"on a mean Δv of {Number(of.DeltaVMps.Mean)} m/s.{(broken.Length > 0 ? $" Broken: {broken}." : "")}";
        Outcome plain = broken.Length == 0 ? Outcome.Good : Outcome.Bad;
        if (!entrant.MakesPromise)
        {
            return new(plain, text);
        }

        // A run that was warned of counts against the risk like any other. No risk excuses one that does not arrive.
        var held = new Proportion(of.RunsWith(Forewarning.NotNeeded), of.Runs);
        (double low, double high) = held.Interval();
        bool isUnexcused =
            of.Legs.SelectMany(leg => leg.Rules).Any(rule => rule.BrokenRuns > 0 && !rule.Rule.IsPromised());
        return 1 - high > risk ? new(Outcome.Bad, $"{text} That is worse than {Stated(risk)}.")
            : isUnexcused ? new(Outcome.Bad, text)
            : 1 - low <= risk ? new(Outcome.Good, $"{text} That confirms {Stated(risk)}.")
            : new(
                plain == Outcome.Bad && 1 - held.Fraction <= risk ? Outcome.Neutral : plain,
                $"{text} Too few runs to confirm {Stated(risk)}.");
    }

    private static IEnumerable<Verdict> Notices(Entrant entrant, double risk)
    {
        ControllerStatistics of = entrant.Statistics;
        foreach ((Alerts alert, string words) in StepNotices.Grave)
        {
            if (of.RunsWith(alert) is > 0 and int runs)
            {
                yield return new(
                    alert == Alerts.PromiseLost && (double)runs / of.Runs <= risk ? Outcome.Neutral : Outcome.Bad,
                    $"In {Count(runs, "run")}, {entrant.Name} reported {words}.");
            }
        }

        int unrecorded = of.RunsWith(Forewarning.Unrecorded), unwarned = of.RunsWith(Forewarning.NotGiven);
        if (entrant.MakesPromise && of.Runs - of.RunsWith(Forewarning.NotNeeded) is > 0 and int broke)
        {
            yield return new(
                (double)unwarned / of.Runs > risk ? Outcome.Bad : Outcome.Neutral,
                $"Of the {Count(broke, "run")} that broke a promised rule, {entrant.Name} warned beforehand in " +
                $"{of.RunsWith(Forewarning.Given):N0}, and left without warning in {unwarned:N0}." +
                (unrecorded > 0 ? $" For {unrecorded:N0} that is not recorded." : ""));
        }
    }

    private static string Stated(double risk) => $"its stated risk of {100 * risk:0.##########}%";
}
