using System.Text.Json.Nodes;
using Nrho.Contracts.Model;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Cli.Settings;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;
using Nrho.Tooling.Presentation;

namespace Nrho.Onboard.Cli.Campaigns;

/// <summary>One controller's part in a campaign.</summary>
internal sealed record Entrant(ControllerKind Kind, ControllerStatistics Statistics)
{
    public string Name => Kind.Name();

    public bool MakesPromise => Promises(Kind);

    /// <summary>Whether a controller undertakes to hold the package's risk.</summary>
    public static bool Promises(ControllerKind kind) => kind == ControllerKind.Guarded;
}

/// <summary>What a campaign's runs add up to, whether they were flown or merged.</summary>
/// <param name="manifest">The campaign.</param>
/// <param name="journal">Its runs: one or more.</param>
/// <param name="gates">What is demanded of them.</param>
internal sealed class CampaignResult(CampaignManifest manifest, Journal journal, IReadOnlyList<Gate> gates)
{
    public CampaignManifest Manifest => manifest;

    public int Runs => journal.Finished.Count;

    public bool IsComplete => journal.IsComplete;

    public IReadOnlyList<Gate> Gates => gates;

    /// <summary>The gates, as the end of a command line.</summary>
    public string GateOptions => string.Concat(gates.Select(gate => $" {gate.Option} {gate.Required}"));

    /// <summary>What --threads was given. It goes into no file, since it changes none.</summary>
    public int? Threads { get; init; }

    public IReadOnlyList<Entrant> Entrants { get; } =
        [.. manifest.Controllers.Select((kind, index) => new Entrant(kind, new(journal, index)))];

    /// <summary>The controllers that miss a gate.</summary>
    public IEnumerable<Entrant> Failing => Entrants.Where(entrant => gates.Any(gate => gate.Fails(entrant)));

    /// <summary>The command line that goes on with a part of this campaign, as it was asked for.</summary>
    public string CommandToFly(Shard shard, string folder) =>
        (manifest with { Shard = shard }).Command + (Threads is null ? "" : $" --threads {Threads}") +
        $"{GateOptions} --out {Terminal.Quote(folder)}";

    /// <summary>Prints the result, and writes its files once all runs are in.</summary>
    public ExitCode Publish(Invocation invocation, CampaignFolder? folder)
    {
        JsonObject json = CampaignJson.Of(this);
        if (folder is not null && IsComplete)
        {
            WriteRuns(folder[CampaignFolder.RunsFile]);
            WholeFile.WriteText(folder[CampaignFolder.PathsFile], new CampaignPlots(this).OverviewSvg());
            WholeFile.WriteText(folder[ResultFormats.ReportFile], CampaignReport.ToHtml(this));
            WholeFile.WriteText(folder[ResultFormats.SummaryFile], Json.Format(json));
        }

        invocation.Print(json, CampaignSummary.ToText(this, folder));
        if (!IsComplete)
        {
            return ExitCode.Interrupted;
        }

        foreach (Gate gate in gates)
        {
            foreach (Entrant entrant in Entrants.Where(gate.Fails))
            {
                invocation.Log.Error(
                    "{Controller} {Did} in {Kept} of {Runs} runs, short of {Gate} {Required}.",
                    entrant.Name,
                    gate.Did,
                    gate.Count(entrant),
                    Runs,
                    gate.Option,
                    gate.Required);
            }
        }

        return Failing.Any() ? ExitCode.CheckFailed : ExitCode.Done;
    }

    private void WriteRuns(string path)
    {
        var table = new CsvTable<(string Controller, FlightResult Flight)>()
            .Column("controller", row => row.Controller)
            .Column("run", row => row.Flight.Run);
        foreach ((string name, Func<FlightMetrics, Cell> value) in MetricColumns())
        {
            table.Column(name, row => value(row.Flight.Metrics));
        }

        table.Write(
            path,
            Entrants.Select(entrant => entrant.Name)
                .SelectMany((name, index) => journal.Flights(index).Select(flight => (name, flight))));
    }

    private List<(string Name, Func<FlightMetrics, Cell> Value)> MetricColumns()
    {
        List<(string, Func<FlightMetrics, Cell>)> columns =
            [.. ResultFormats.Metrics, ("scenario", _ => manifest.Package.Name), .. ResultFormats.FurtherMetrics];
        foreach ((string name, Func<Contact, double> value, _) in ResultFormats.ContactFields)
        {
            columns.Add(
                ($"contact_{name}", metrics => metrics.Contact is { } contact ? value(contact) : (double?)null));
        }

        foreach ((int i, FlightLeg leg) in manifest.Facts.Legs.Index().Where(_ => manifest.Facts.HasLegs))
        {
            columns.Add(($"leg_{leg.Name}_delta_v_mps", metrics => metrics.Legs[i].DeltaVMps));
            columns.Add(($"leg_{leg.Name}_propellant_kg", metrics => metrics.Legs[i].PropellantKg));
        }

        return columns;
    }
}
