using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Tooling.Plots;
using Nrho.Tooling.Plots.Legs;
using Nrho.Tooling.Presentation;
using Nrho.Tooling.Reports;

namespace Nrho.Onboard.Cli.Pictures;

/// <summary>A section of a report for each leg, at its own scale, with the pictures that its rules call for.</summary>
/// <param name="facts">The legs.</param>
/// <param name="paths">What flew them.</param>
/// <param name="driftsNote">The sentence that says which free drifts are drawn.</param>
internal sealed class LegSections(FlightFacts facts, PathPlots paths, string driftsNote)
{
    /// <summary>What a table of margins leaves unsaid.</summary>
    public static void AddMarginsNote(Report report, FlightFacts facts)
    {
        if (facts.Contact is not null)
        {
            report.Paragraph(
                "The margin of contact is that of the offset. In the docking leg, the corridor's is that of its four " +
                "walls, since its base is the port's plane.");
        }
    }

    /// <summary>The whole flight's planes, unless they would be those of its only leg.</summary>
    public void AddOverviewTo(Report report, string pathsNote)
    {
        if (facts.Legs.Count > 1)
        {
            LegPlots plots = paths.Overview;
            report.Figures(
                $"{pathsNote}Each rule holds in its own leg alone. {plots.AxesNote}",
                plots.Whole("Path", paths.Traces(..)));
        }
    }

    public void AddTo(Report report)
    {
        foreach ((int index, FlightLeg leg) in facts.Legs.Index())
        {
            int first = facts.FirstNode(index);
            string rules = string.Join("; ", leg.Rules.Select(rule => rule.Demand()));
            report.Section($"Leg {index + 1}: {leg.Name}").Paragraph(
                $"Nodes {first} to {first + leg.Steps}: {Readable.Duration(leg.DurationS)} in " +
                $"{Readable.Window(leg.Steps, leg.StepDurationS, null)}. " +
                (rules.Length > 0 ? $"The chaser must {rules}." : "It has no rules."));
            AddPictures(report, index, leg);
        }
    }

    private void AddPictures(Report report, int index, FlightLeg leg)
    {
        var plots = new LegPlots(leg.Rules, facts.Frame);
        Trace[] flown = paths.Traces(index..(index + 1)), all = [.. paths.Drifts(index), .. flown];
        KeepOutRule? sphere = leg.Find<KeepOutRule>();
        report.Figures(sphere is null ? plots.AxesNote : $"{plots.AxesNote} {driftsNote}", plots.Whole("Path", all));
        if (sphere is not null)
        {
            report.Figures(
                LegPlots.DriftsNote,
                plots.AboutAxis("Free drifts", all),
                plots.DriftRanges(facts.FirstNode(index), paths.DriftRanges(index)));
        }

        foreach (BoxRule box in leg.Rules.OfType<BoxRule>())
        {
            report.Figures(
                $"The {box.Name} box, in the frame's own axes.", plots.NearBox($"At the {box.Name} box", flown, box));
        }

        List<(Figure Plot, string Note)> againstRange = [];
        if (leg.Find<CorridorRule>() is { } cone)
        {
            string face = leg.Find<ContactRule>() is null ? "face" : "wall";
            againstRange.Add(
                (paths.Margin(index, cone), $"The corridor's margin is the distance to its nearest {face}."));
        }

        if (leg.Rules.Any(rule => rule is ClosingRule or ContactRule))
        {
            againstRange.Add((paths.Closing(index), "Closing speed is against the corridor's axis."));
        }

        report.Gallery(
            string.Join(' ', againstRange.Select(figure => figure.Note)),
            [.. againstRange.Select(figure => figure.Plot)]);
        if (leg.Find<ContactRule>() is { } port)
        {
            report.Figures("The last metres.", plots.NearTarget("At the port", flown, 10 * port.MaxOffsetM));
        }
    }
}
