using System.Text.Json.Nodes;
using Nrho.Contracts.Model;
using Nrho.Contracts.Time;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Commands;

public class VerdictTests : CommandTests
{
    private const string Hurtling = "chaser.velocity_mps=[-5, 0, 0]";

    private string Paper => Save(ExamplePackages.Build("paper-impulsive"), "paper.uplink");

    private string Weak => Save(ExamplePackages.Build("weak-thrusters"), "weak.uplink");

    [Test]
    public void A_flight_that_keeps_the_corridor_and_stops_short_is_a_failure_everywhere()
    {
        ToolResult replay = Succeed("replay", Weak, "--out", Scratch["one"]);
        ToolResult campaign = Succeed("campaign", Weak, "--runs", "2", "--require-kept", "1", "--out", Scratch["all"]);

        JsonNode one = JsonNode.Parse(Read("one/summary.json"))!;
        JsonNode all = JsonNode.Parse(Read("all/summary.json"))!["controllers"]!["guarded"]!;
        Assert.That(
            Fields(one, "success", "broken", "corridor_kept", "cannot_arrive"),
            Is.EqualTo("""false ["arrival"] true true"""));
        Assert.That(
            Fields(all, "success", "broken", "cannot_arrive"), Is.EqualTo("""0 {"corridor":0,"arrival":2} 2"""));
        Assert.That(
            all["success_interval"]!.AsArray().GetValues<double>(), Is.EqualTo([0, 1 - Math.Sqrt(0.025)]).Within(1e-9));
        Assert.That(
            ReadCsv("all/runs.csv").Select(row => (row["success"], row["broken"])),
            Is.All.EqualTo(("false", "arrival")));
        Assert.That(replay.Output.Split('\n')[1], Is.EqualTo("✗ Failure. Broken: arrival."));
        Assert.That(campaign.Output.Split('\n')[1], Does.StartWith("✗ guarded succeeded in 0 of 2 runs"));
        Assert.That(new[] { replay.Output, campaign.Output }, Is.All.Match(@"\n✗ .*\(cannot_arrive\)"));
        Assert.That(new[] { Verdicts("one")[0], Verdicts("all")[0] }, Is.All.Contains("verdict bad"));
        Assert.That(new[] { Verdicts("one"), Verdicts("all") }, Is.All.Some.Contains("cannot_arrive"));
        Assert.That(Run("campaign", Weak, "--runs", "2", "--require-success", "0.5").ExitCode, Is.EqualTo(1));
    }

    [Test]
    public void A_flight_that_ends_far_away_gets_no_tick()
    {
        string kernel = $"environment.kernel={Folders.PublicData("spk/de440s_excerpt_2025_2030.bsp")}";
        string far = Save(ExamplePackages.Build("far-start", kernel), "far.uplink");

        ToolResult replay = Succeed("replay", far, "--controller", "robust", "--out", Scratch["far"]);

        Assert.That(replay.Output.Split('\n')[1], Does.StartWith("✗ Failure."));
        Assert.That(Verdicts("far")[0], Does.Contain("verdict bad"));
    }

    [Test]
    public void Set_moves_the_arrival_for_both_the_judge_and_the_controller()
    {
        JsonNode near = Succeed("replay", Weak, "--json", "--set", "arrival.within_m=9000").Json;
        JsonNode slow = Succeed("replay", Paper, "--json", "--set", "arrival.speed_mps=1e-6").Json;
        Succeed("campaign", Weak, "--runs", "1", "--set", "arrival.within_m=9000", "--out", Scratch["shard"]);
        JsonNode merged =
            Succeed("merge", Scratch["shard"], "--out", Scratch["all"], "--json").Json["controllers"]!["guarded"]!;

        Assert.That(Fields(near, "success", "cannot_arrive"), Is.EqualTo("true false"));
        Assert.That(Fields(merged, "success", "cannot_arrive"), Is.EqualTo("1 0"));
        Assert.That(Fields(slow, "broken"), Is.EqualTo("""["arrival"]"""));
        Assert.That(Read("all/report.html"), Does.Contain("within 9000 m"));
    }

    [Test]
    public void A_start_in_kilometres_stands_beside_the_verdict()
    {
        string[] inKm = ["--set", "chaser.position_m=[0.4, 0.2, -0.2]"];

        Assert.That(Succeed(["replay", Plan, .. inKm]).Output, Does.Match(@"\n✗ At step 0, .*\(unexpected_start\)"));
        Assert.That(
            Succeed(["campaign", Plan, "--runs", "2", .. inKm]).Output,
            Does.Match(@"\n✗ In 2 runs, .*unexpected_start"));
    }

    [TestCase("--require-kept", "corridor_kept", "kept the corridor")]
    [TestCase("--require-success", "success", "succeeded")]
    public void A_gate_is_met_at_exactly_its_fraction(string gate, string field, string verb)
    {
        string[] campaign =
        [
            "campaign", Paper, "--runs", "40", "--controller", "nominal", "--set", "arrival.within_m=1.6",
            "--out", Scratch["out"],
        ];
        JsonNode nominal = Succeed([.. campaign, "--json"]).Json["controllers"]!["nominal"]!;
        List<Dictionary<string, string>> rows = ReadCsv("out/runs.csv");
        int count = (int)nominal[field]!;

        Succeed([.. campaign, gate, $"{count / 40.0}"]);
        ToolResult failed = Run([.. campaign, gate, $"{count / 40.0 + 1e-6}"]);

        Assert.That(
            (int)nominal["success"]!,
            Is.EqualTo(rows.Count(row => row["corridor_kept"] == "true" && Number(row["miss_m"]) <= 1.6))
                .And.InRange(1, (int)nominal["corridor_kept"]! - 1));
        Assert.That(failed.ExitCode, Is.EqualTo(1));
        Assert.That(failed.Error, Does.Contain($"nominal {verb} in {count} of 40"));
        Assert.That(Read("out/report.html"), Does.Contain("not met by nominal"));
        Assert.That(Run("merge", Scratch["out"], "--out", Scratch["all"], gate, "1").ExitCode, Is.EqualTo(1));
    }

    [Test]
    public void The_promises_gate_judges_guarded_alone()
    {
        string[] campaign =
            ["campaign", Paper, "--runs", "2", "--controller", "nominal,guarded", "--require-promise", "1"];

        Succeed(campaign);
        ToolResult lost = Run([.. campaign, "--set", Hurtling, "--require-kept", "0"]);

        Assert.That(lost.ExitCode, Is.EqualTo(1));
        Assert.That(lost.Error, Does.Contain("guarded kept the promise in 0 of 2").And.Not.Contain("nominal"));
    }

    // Hurtling, it knows at once. With its first burns dead, it learns only once it is outside.
    [TestCase(Hurtling, "3 3 0")]
    [TestCase("truth.missed_steps=[0, 1, 2, 3]", "3 0 3")]
    public void Counts_warned_and_unwarned_departures_apart(string setting, string expected)
    {
        ToolResult result = Succeed("campaign", Plan, "--runs", "3", "--set", setting, "--out", Scratch["out"]);

        JsonNode guarded = JsonNode.Parse(Read("out/summary.json"))!["controllers"]!["guarded"]!;
        Assert.That(Fields(guarded, "promise_lost", "warned_beforehand", "left_without_warning"), Is.EqualTo(expected));
        Assert.That(
            new[] { result.Output, Read("out/report.html") },
            Is.All.Contains($"warned beforehand in {expected[2]}, and left without warning in {expected[4]}."));
    }

    [Test]
    public void A_report_says_what_was_flown_before_any_step_time()
    {
        Succeed("replay", Plan, "--out", Scratch["one"]);
        Succeed("campaign", Plan, "--runs", "1", "--out", Scratch["shard"]);
        Succeed("merge", Scratch["shard"], "--out", Scratch["all"]);

        foreach (string page in new[] { Read("one/report.html"), Read("all/report.html") })
        {
            string head = page[..page.IndexOf("<h2>", StringComparison.Ordinal)];
            Assert.That(head, Does.Contain("l2-south").And.Contain("impulses of up to 0.1 m/s").And.Not.Contain("µs"));
            Assert.That(head, Does.Contain("navigation</dt><dd>perfect").And.Contain("±30° by ±30°"));
            Assert.That(page, Does.Contain("Closing speed against range").And.Contain("µs"));
        }
    }

    [TestCase("truth.noise_scale=1")]
    [TestCase(Hurtling)]
    public void The_burns_leave_the_verdict_on_a_small_terminal(string setting)
    {
        UplinkPackage package = ExamplePackages.Build("paper-impulsive");
        package = package with { Simulation = package.Simulation with { Start = Epoch.Parse("2028-01-01T00:00:00Z") } };

        string output = Succeed("replay", Save(package, "dated.uplink"), "--set", setting).Output;

        Assert.That(output.Count(letter => letter == '\n'), Is.EqualTo(22));
        Assert.That(output, Does.Match(@"The largest \d of 41 burns"));
    }

    private static string Fields(JsonNode json, params string[] names) =>
        string.Join(' ', names.Select(name => json[name]!.ToJsonString()));

    private string[] Verdicts(string folder) =>
        [.. File.ReadLines(Scratch[$"{folder}/report.html"]).Where(line => line.Contains("class=\"verdict"))];
}
