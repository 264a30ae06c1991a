using Nrho.Onboard.Cli.Campaigns;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Presentation;
using Nrho.Tooling.Reports;

namespace Nrho.Onboard.Cli.Replays;

/// <summary>What one flight comes to, in sentences.</summary>
internal static class ReplayVerdicts
{
    private const int MostBreaches = 3;

    public static IEnumerable<Verdict> Of(Replay replay) => [.. Result(replay), .. Notices(replay)];

    private static IEnumerable<Verdict> Result(Replay replay)
    {
        (FlightMetrics metrics, IReadOnlyList<Breach> breaches) = (replay.Flight.Metrics, replay.Flight.Breaches);
        if (metrics.Success)
        {
            string how = metrics.Contact is { } contact ? $"kept every rule, and docked {RuleWords.Touching(contact)}"
                : replay.Facts.HasLegs ? $"kept every rule, and ended {RuleWords.Ending(metrics)}"
                : $"kept the corridor, and arrived {RuleWords.Ending(metrics)}";
            return [new(Outcome.Good, $"Success: the chaser {how}.")];
        }

        // The first tell how it began, and the last how it ended.
        Breach[] told = [.. breaches.Take(MostBreaches - 1).Append(breaches[^1]).Distinct()];
        return
        [
            new(
                Outcome.Bad,
                $"Failure. Broken: {Readable.And(metrics.Broken)}." +
                (told.Length < breaches.Count ? $" Here are {told.Length} of the {breaches.Count} breaches." : "")),
            .. told.Select(breach => new Verdict(Outcome.Bad, breach.Tell(replay.Facts, metrics))),
        ];
    }

    private static IEnumerable<Verdict> Notices(Replay replay)
    {
        foreach ((Alerts alert, string words) in StepNotices.Grave)
        {
            if (replay.Flight.Metrics.Alerts.HasFlag(alert))
            {
                int first = replay.Steps.First(step => replay.Flight.Steps[step].Command.Alerts.HasFlag(alert));
                yield return new(Outcome.Bad, $"At step {first}, the controller reported {words}.");
            }
        }

        if (replay.CrossCheck is { } check)
        {
            yield return check.Verdict;
        }

        Forewarning warning = replay.Flight.Metrics.Forewarning;
        if (Entrant.Promises(replay.Kind) && warning != Forewarning.NotNeeded)
        {
            yield return warning == Forewarning.Given
                ? new(Outcome.Neutral, "It warned beforehand: no promised rule broke while the promise stood.")
                : new(Outcome.Bad, "It left without warning: a rule broke while the promise still stood.");
        }
    }
}
