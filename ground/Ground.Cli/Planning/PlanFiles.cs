using System.Text.Json.Nodes;
using Nrho.Contracts.Motion;
using Nrho.Ground.Products.Planning;
using Nrho.Ground.Products.Planning.Burns;
using Nrho.Ground.Products.Planning.Export;
using Nrho.Tooling.Output;
using Nrho.Tooling.Presentation;

namespace Nrho.Ground.Cli.Planning;

/// <summary>What plan writes with --out.</summary>
internal static class PlanFiles
{
    private const string Page = "report.html", Facts = "plan.json", Burns = "burns.csv", Nodes = "path.csv";
    private const string Oem = "plan.oem", Opm = "plan.opm";

    public static IReadOnlyList<string> Names { get; } = [Page, Facts, Burns, Nodes, Oem, Opm];

    /// <summary>Returns the files' names. No file of an earlier plan is left to pass for this one's.</summary>
    public static IReadOnlyList<string> Write(string folder, PlanResult result, JsonObject json, int oemVersion)
    {
        List<string> written = [];
        WholeFile.WriteText(Place(Page), PlanPage.Of(result));
        WholeFile.WriteText(Place(Facts), Json.Format(json));
        if (result.Study is { Flown: var flown } study)
        {
            BurnColumns(result, flown).Write(Place(Burns), flown.Burns);
            NodeColumns(study).Write(Place(Nodes), Enumerable.Range(0, flown.Plan.Nodes.Count));
            if (flown.Simulation.Start is { } start)
            {
                string name = result.Package.Identity.Spacecraft;
                WholeFile.WriteText(Place(Oem), to => OemWriter.Write(to, name, start, PlanArcs.Of(flown), oemVersion));
                WholeFile.WriteText(Place(Opm), to => OpmWriter.Write(to, name, flown));
            }
        }

        foreach (string stale in Names.Except(written))
        {
            File.Delete(Path.Combine(folder, stale));
        }

        return written;

        string Place(string name)
        {
            written.Add(name);
            return Path.Combine(folder, name);
        }
    }

    private static CsvTable<Burn> BurnColumns(PlanResult result, FlownPlan flown) => new CsvTable<Burn>()
        .Column("leg", burn => flown.Schedule.Legs[burn.Leg].Name)
        .Column("node", burn => burn.Node)
        .Column("type", burn => burn.Type)
        .Column("time_s", burn => burn.TimeS)
        .Column("utc", burn => result.DateAt(burn.TimeS) ?? "")
        .Column("duration_s", burn => burn.DurationS)
        .Column("delta_v_mps", burn => burn.DeltaVMps)
        .Columns("dv*_mps", burn => burn.VectorMps)
        .Column("propellant_kg", burn => burn.PropellantKg)
        .Columns("start_a*_mps2", burn => burn.Thrust.StartMps2)
        .Columns("end_a*_mps2", burn => burn.Thrust.EndMps2);

    private static CsvTable<int> NodeColumns(PlanStudy study) => new CsvTable<int>()
        .Column("node", node => node)
        .Column("leg", node => study.Flown.Schedule.Legs[study.Flown.Schedule.LegOf(node)].Name)
        .Column("time_s", node => study.Flown.Schedule.TimeS(node))
        .Columns("*_m", node => study.Flown.Plan.Nodes[node].State.PositionM)
        .Columns("v*_mps", node => study.Flown.Plan.Nodes[node].State.VelocityMps)
        .Columns("mean_*_m", node => study.Spread.Nodes[node].Mean.PositionM)
        .Columns("mean_v*_mps", node => study.Spread.Nodes[node].Mean.VelocityMps)
        .Columns("sigma_*_m", node => study.Spread.Nodes[node].PositionSigmaM)
        .Columns("sigma_v*_mps", node => study.Spread.Nodes[node].VelocitySigmaMps);
}
