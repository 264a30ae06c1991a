using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Ground.Products.Planning;
using Nrho.Numerics;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Plots.Legs;
using Nrho.Tooling.Reports;
using static Nrho.Tooling.Presentation.Readable;

namespace Nrho.Ground.Cli.Planning;

/// <summary>The report of a plan.</summary>
internal static class PlanPage
{
    public static string Of(PlanResult result)
    {
        Schedule schedule = new(result.Package.Flight);
        string when = $"{Duration(schedule.DurationS)} in {Count(schedule.Steps, "step")}"
            + (result.DateAt(0) is { } date ? $", from {date}" : "");
        Report report = new Report($"The plan for {result.Name}", when)
            .Verdict(result.Study is null ? Outcome.Bad : Outcome.Good, result.Verdict);
        foreach (string warning in result.Warnings.Prepend(result.Report.Refusal).OfType<string>())
        {
            report.Verdict(Outcome.Neutral, warning);
        }

        report.Description(result.Findings())
            .Facts(("command", result.Call.Line("plan")), ("nrho-ground", ToolHost.Version));
        if (result.Study is { } study)
        {
            var pictures = new PlanPictures(study);
            AddBurns(report, result, pictures);
            AddRules(report, study, pictures);
            foreach ((int index, FlightLeg leg) in schedule.Legs.Index())
            {
                report.Section(result.Package.Flight.HasLegs ? $"Leg {index + 1}: {leg.Name}" : "The path");
                AddPath(report, pictures, result, index, leg);
            }
        }

        return report.ToHtml();
    }

    private static void AddBurns(Report report, PlanResult result, PlanPictures pictures)
    {
        string[][] legs = [.. result.LegTable()], burns = [.. result.BurnTable()];
        report.Section("Burns")
            .Table(legs[0], legs[1..])
            .Figures(
                "These burns alone fly the path below, in the nonlinear dynamics. In flight, guarded adds corrections.",
                pictures.Spending())
            .Table(burns[0], burns[1..], hasSecondName: true);
    }

    private static void AddRules(Report report, PlanStudy study, PlanPictures pictures) => report
        .Section("Rules and spread")
        .Table(
            ["leg", "rule", "tightest at", "node", "clearance", "in σ of one step's error"],
            study.Rules.Select(rule => new[]
            {
                rule.Leg, rule.Rule, Duration(rule.TimeS), $"{rule.Node}", PlanResult.Clearance(rule),
                PlanResult.Sigmas(rule),
            }),
            hasSecondName: true)
        .Figures(
            "The predicted scatter of true flights about their mean, from a covariance analysis. It is wider than one "
            + "step's error, since the chaser corrects only what threatens a rule. Even a scenario without errors has "
            + "a little, from floors of 1 mm and 1 µm/s. A campaign has the last word.",
            pictures.Spread("Position", "3σ, m", node => node.PositionSigmaM),
            pictures.Spread("Velocity", "3σ, m/s", node => node.VelocitySigmaMps));

    private static void AddPath(Report report, PlanPictures pictures, PlanResult result, int index, FlightLeg leg)
    {
        var plots = new LegPlots(leg.Rules, result.Package.Simulation.Frame);
        Trace[] drifts = pictures.Drifts(index);
        report.Figures(
            $"{plots.AxesNote} The envelope is a 3σ ellipse at each node, about the mean flight that is predicted. "
                + "It is symmetric, so it may cross a rule's limit, from which the chaser steers real flights back.",
            pictures.InPlanes(index, plots.Orientation, traces => plots.Whole("Path", [.. drifts, .. traces])));
        if (drifts.Length > 0)
        {
            report.Figures(
                LegPlots.DriftsNote,
                plots.AboutAxis("Free drifts", [.. drifts, .. pictures.Path(index)]),
                plots.DriftRanges(result.Study!.Flown.Schedule.FirstNode(index), pictures.DriftRanges(index)));
        }

        foreach (BoxRule box in leg.Rules.OfType<BoxRule>())
        {
            report.Figures(
                $"The {box.Name} box, in the frame's own axes.",
                pictures.InPlanes(
                    index, Mat3.Identity, traces => plots.NearBox($"At the {box.Name} box", traces, box)));
        }

        if (leg.Rules.Any(rule => rule is ContactRule or ArrivalRule))
        {
            double missM = result.Study!.Flown.End.PositionM.Length;
            report.Figures(
                "The last metres.",
                pictures.InPlanes(
                    index, plots.Orientation, traces => plots.NearTarget("Near the target", traces, missM)));
        }
    }
}
