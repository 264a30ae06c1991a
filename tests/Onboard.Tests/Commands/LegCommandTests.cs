using System.Text.Json.Nodes;
using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Time;
using Nrho.Numerics;
using Nrho.Onboard.Cli.Campaigns;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Commands;

public class LegCommandTests : CommandTests
{
    private static readonly string[] LegNames = ["far", "near", "hold", "corridor", "final"];

    private static UplinkPackage Package => ExamplePackages.Build("gateway-docking");

    private string Docking => Save(Package, "docking.uplink");

    [Test]
    public void A_replays_files_bear_out_its_contact_its_drifts_and_its_costs()
    {
        JsonNode json = Succeed("replay", Docking, "--out", Scratch["out"], "--json").Json;

        List<Dictionary<string, string>> steps = ReadCsv("out/commands.csv");
        Dictionary<string, string> end = ReadCsv("out/trajectory.csv")[^1];
        (Vec3 r, Vec3 v) = (Vector(end, "*_m"), Vector(end, "v*_mps"));
        Assert.That((bool)json["success"]!);
        Assert.That(Read("out/report.html"), Does.Contain("up to 880 N for a fifth of a step, at least"));
        Assert.That(
            json["contact"]!.AsObject().Select(field => (double)field.Value!),
            Is.EqualTo([Number(end["t_s"]), -v.X, double.Hypot(v.Y, v.Z), r.Length]).Within(1e-9));
        Assert.That(
            json["drifts"]!.AsArray().Select(drift => drift!["least_range_m"]!.ToJsonString()),
            Is.EqualTo(steps.Select(row => row["drift_least_range_m"]).Where(cell => cell != "")));
        Assert.That(
            (double)json["least_drift_margin_m"]!,
            Is.EqualTo(steps[..46].Min(row => Number(row["drift_least_range_m"]) - RadiusM(row["leg"]))));
        foreach ((string name, JsonNode? leg) in LegNames.Zip(json["legs"]!.AsArray()))
        {
            Vec3[] impulses = [.. steps.Where(row => row["leg"] == name).Select(row => Vector(row, "applied_dv*_mps"))];
            double axesMps = impulses.Sum(impulse => Math.Abs(impulse.X) + Math.Abs(impulse.Y) + Math.Abs(impulse.Z));
            Assert.That(
                (double)leg!["delta_v_mps"]!, Is.EqualTo(impulses.Sum(impulse => impulse.Length)).Within(1e-12));
            Assert.That((double)leg["propellant_kg"]!, Is.EqualTo(26_000 * axesMps / (290 * 9.80665)).Within(1e-9));
            Assert.That(Read("out/report.html"), Does.Contain($": {name}</h2>"));
        }

        Assert.That(
            json["legs"]![1]!["margins"]!.AsObject().Select(rule => rule.Key), Is.EqualTo(["end_m", "keep_out_m"]));
    }

    [Test]
    public void Shards_merge_into_the_campaign_that_its_rows_bear_out()
    {
        // It starts on course for the station, and its first burn fails.
        string[] campaign =
        [
            "campaign", Docking, "--runs", "4",
            "--set", "chaser.velocity_mps=[-1.2, -0.15, 0.1]", "--set", "truth.missed_steps=[0]",
        ];
        JsonNode guarded = Succeed([.. campaign, "--out", Scratch["one"], "--json"]).Json["controllers"]!["guarded"]!;
        Succeed([.. campaign, "--shard", "0/2", "--out", Scratch["0"]]);
        Succeed([.. campaign, "--shard", "1/2", "--out", Scratch["1"]]);

        ToolResult merged = Run("merge", Scratch["0"], Scratch["1"], "--out", Scratch["all"], "--require-success", "1");

        List<Dictionary<string, string>> rows = ReadCsv("one/runs.csv");
        Assert.That((merged.ExitCode, Read("all/runs.csv")), Is.EqualTo((1, Read("one/runs.csv"))));
        Assert.That(
            Untimed("all"), Is.EqualTo(Untimed("one")).And.Contain("Place of contact").And.Contain("free drift"));
        Assert.That(
            guarded["broken"]!.AsObject().Select(rule => (rule.Key, (int)rule.Value!)),
            Is.EqualTo("end keep_out hold corridor closing contact".Split(' ')
                .Select(name => (name, rows.Count(row => row["broken"].Split(' ').Contains(name))))));
        Assert.That((int)guarded["broken"]!["keep_out"]!, Is.Positive);
        AssertSpread(guarded["least_drift_margin_m"], "least_drift_margin_m");
        AssertSpread(guarded["propellant_kg"], "propellant_kg");
        AssertSpread(guarded["contact"]!["offset_m"], "contact_offset_m");
        AssertSpread(guarded["legs"]![1]!["delta_v_mps"], "leg_near_delta_v_mps");
        AssertSpread(guarded["legs"]![4]!["propellant_kg"], "leg_final_propellant_kg");

        void AssertSpread(JsonNode? spread, string column) => Assert.That(
            ((double)spread!["min"]!, (double)spread["mean"]!),
            Is.EqualTo((rows.Min(row => Number(row[column])), rows.Average(row => Number(row[column])))).Within(1e-9));

        string Untimed(string folder) => Read($"{folder}/report.html").Split("<h2>Controller steps")[0]
            .Split("<dl")[1];
    }

    [Test]
    public void A_campaign_folder_can_hold_every_kind_of_rule()
    {
        Succeed("campaign", Docking, "--runs", "1", "--out", Scratch["a"]);
        Succeed("campaign", Plan, "--runs", "1", "--out", Scratch["b"]);
        Succeed(
            "campaign",
            Save(ExamplePackages.Build("gateway-flyaround"), "c.uplink"),
            "--runs",
            "1",
            "--out",
            Scratch["c"]);

        FlightRule[] read = [.. "abc".SelectMany(Rules)];

        Assert.That(Rules('a'), Is.EqualTo(Package.Flight.Legs.SelectMany(leg => leg.Rules)));
        Assert.That(
            read.Select(rule => rule.GetType()).Distinct(),
            Is.EquivalentTo(typeof(FlightRule).Assembly.GetTypes().Where(IsRule)));

        IEnumerable<FlightRule> Rules(char folder) =>
            new CampaignFolder(Scratch[$"{folder}"]).ReadManifest().Facts.Legs.SelectMany(
                leg => leg.Rules);

        static bool IsRule(Type type) => type.IsSubclassOf(typeof(FlightRule)) && !type.IsAbstract;
    }

    [Test]
    public void The_chasers_OEM_has_each_legs_steps_and_ends_at_contact()
    {
        var start = Epoch.Parse("2028-03-01T00:00:00Z");
        string dated = Save(Package with { Simulation = Package.Simulation with { Start = start } }, "dated.uplink");

        JsonNode contact = Succeed("replay", dated, "--out", Scratch["out"], "--json").Json["contact"]!;

        string oem = Read("out/chaser.oem");
        string[] last = oem.TrimEnd().Split('\n')[^1].Split(' ');
        double[] startsS = [.. oem.Split("START_TIME = ").Skip(1).Select(segment => TimeS(segment.Split('\n')[0]))];
        Vec3 offsetM = 1000 * Vec3.From([.. last[1..].Select(Number)]) -
            Package.Simulation.Target.At((double)contact["time_s"]!).PositionM;
        Assert.That((startsS[1], startsS[13], startsS[87]), Is.EqualTo((1800.0, 21_900.0, 32_410.0)).Within(1e-6));
        Assert.That(TimeS(last[0]), Is.EqualTo((double)contact["time_s"]!).Within(1e-6));
        Assert.That(offsetM.Length, Is.EqualTo((double)contact["offset_m"]!).Within(1e-5));

        double TimeS(string date) => Epoch.Parse(date + "Z").SecondsSince(start);
    }

    [Test]
    public void Serve_gives_a_replays_commands_through_all_legs()
    {
        FlightRecord flight =
            new Simulator(Package).Fly(Controllers.Create(ControllerKind.Guarded, Package.Flight), 0, 0);
        IEnumerable<string> lines = flight.Steps.Select(step => step.Measurement.State!.Value).Select((at, k) =>
            $$"""{"step": {{k}}, "state": {{$"{at.PositionM}"[..^1]}}, {{$"{at.VelocityMps}"[1..]}}}""");

        ToolResult served = Tool.Onboard.RunWithInput(string.Join('\n', lines), "serve", Docking);

        Assert.That(served.Error, Does.Contain("leg final: steps 86 to 113, 10 s apart"));
        Assert.That(
            served.Output.TrimEnd().Split('\n').Select(line => (double)JsonNode.Parse(line)!["impulse_mps"]![0]!),
            Is.EqualTo(flight.Steps.Select(step => step.Command.ImpulseMps.X)).Within(1e-9));
    }

    [Test]
    public void A_long_name_is_cut_between_its_letters()
    {
        UplinkPackage package = SmallPackages.InLegs;
        FlightLeg[] legs = [.. package.Flight.Legs];
        legs[0] = legs[0] with { Name = "thirteen long𠮷𠮷" };
        string plan = Save(package with { Flight = package.Flight with { Legs = legs } }, "legs.uplink");

        Succeed("replay", plan, "--out", Scratch["out"]);

        Assert.That(Read("out/report.html"), Does.Contain(">thirteen long𠮷…<"));
    }

    [Test]
    public void Refuses_what_has_no_meaning_with_legs()
    {
        string around = Save(ExamplePackages.Build("gateway-flyaround"), "around.uplink");

        AssertRefused(Run("replay", around, "--controller", "robust"), "robust flies a single window only");
        AssertRefused(Tool.Onboard.Run("serve", around, "--controller", "nominal"), "Use --controller guarded");
        AssertRefused(
            Run("campaign", around, "--runs", "1", "--controller", "guarded,nominal", "--out", Scratch["out"]),
            "this package has legs");
        AssertRefused(Run("replay", around, "--set", "arrival.within_m=9"), "has no arrival");
        AssertRefused(
            Run("campaign", around, "--runs", "1", "--require-kept", "1"), "no leg of this flight is in the corridor");
        Assert.That(Scratch["out"], Does.Not.Exist);
    }

    private static double RadiusM(string leg) => leg == "far" ? 1000 : 200;
}
