using Nrho.Tooling.Output;
using Nrho.Tooling.Reports;

namespace Nrho.Onboard.Cli.Presentation;

/// <summary>One of the statements with which both a summary and a report begin.</summary>
internal readonly record struct Verdict(Outcome Outcome, string Text)
{
    public void AddTo(Report report) => report.Verdict(Outcome, Text);

    public void AddTo(Summary summary) => summary.Line($"{Outcome.Sign()} {Text}");
}
