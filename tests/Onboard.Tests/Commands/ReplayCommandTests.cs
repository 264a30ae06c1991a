using System.Text.Json.Nodes;
using Nrho.Contracts.Time;
using Nrho.Numerics;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Commands;

public class ReplayCommandTests : CommandTests
{
    [Test]
    public void Its_files_bear_out_its_metrics()
    {
        string plan = Save(ExamplePackages.Build("paper-hybrid"), "hybrid.uplink");

        ToolResult result = Succeed("replay", plan, "--out", Scratch["out"], "--json");

        List<Dictionary<string, string>> path = ReadCsv("out/trajectory.csv"), steps = ReadCsv("out/commands.csv");
        Assert.That(Read("out/summary.json"), Is.EqualTo(result.Output));
        Assert.That(Read("out/trajectory.csv"), Does.StartWith("t_s,x_m,y_m,z_m,vx_mps,vy_mps,vz_mps,"));
        Assert.That(
            path.Select(row => Number(row["t_s"])),
            Is.EqualTo(Enumerable.Range(0, 401).Select(i => 108.0 * i)).Within(1e-9));
        Assert.That(steps, Has.Count.EqualTo(41));
        Assert.That((string?)result.Json["controller"], Is.EqualTo("guarded"));
        Assert.That((double)result.Json["miss_m"]!, Is.EqualTo(Vector(path[^1], "*_m").Length));
        Assert.That(
            (double)result.Json["speed_mps"]!,
            Is.EqualTo((Vector(path[^1], "v*_mps") + Vector(steps[^1], "applied_dv*_mps")).Length));
        Assert.That(
            (double)result.Json["delta_v_mps"]!,
            Is.EqualTo(steps.Sum(row => Vector(row, "applied_dv*_mps").Length + Number(row["applied_thrust_dv_mps"])))
                .Within(1e-14));
        Assert.That(
            Read("out/report.html"),
            Does.Contain((string)result.Json["package"]!["sha256"]!).And.Contain("Thrust along z"));
        Assert.That(Scratch["out/chaser.oem"], Does.Not.Exist, "The window has no date.");
    }

    [Test]
    public void Gives_each_burns_UTC_across_a_leap_second()
    {
        var start = Epoch.Parse("2016-12-31T22:00:00Z");
        string plan = Save(FourSteps with { Simulation = FourSteps.Simulation with { Start = start } }, "dated.uplink");
        const string Second = "2017-01-01T00:59:59.000Z";

        ToolResult result = Succeed("replay", plan, "--out", Scratch["out"]);

        Assert.That(ReadCsv("out/commands.csv")[1]["utc"], Is.EqualTo(Second));
        Assert.That((string?)JsonNode.Parse(Read("out/summary.json"))!["burns"]![1]!["utc"], Is.EqualTo(Second));
        Assert.That(
            new[] { result.Output, Read("out/report.html"), Read("out/chaser.oem") },
            Is.All.Contains(Second[..^1]));
        Assert.That(
            Succeed("replay", Plan, "--out", Scratch["out"]).Error, Does.Contain("chaser.oem is of an earlier flight"));
    }

    [Test]
    public void Set_changes_the_truth_and_the_start_and_stays_in_the_command()
    {
        ToolResult result = Succeed(
            "replay", Plan, "--out", Scratch["out"], "--json", "--set", "truth.missed_steps=[2, 1]",
            "--set", "chaser.position_m = [1_000, 0, -2.5e1]", "--set", "chaser.velocity_mps=0");

        Assert.That(Read("out/trajectory.csv"), Does.Contain("\n0,1000,0,-25,0,0,0,"));
        Assert.That(
            ReadCsv("out/commands.csv").Select(row => Vector(row, "applied_dv*_mps") == Vec3.Zero),
            Is.EqualTo(new[] { false, true, true, false, false }));
        Assert.That((string?)result.Json["command"], Does.Contain("--set 'chaser.position_m=[1000,0,-25]'"));
    }

    // nominal allows for no error, so it flies the same whether or not it is told of one.
    [TestCase("truth.pointing_bias_deg=[1, -2, 3]")]
    [TestCase("truth.noise_scale=2")]
    [TestCase("chaser.position_sigma_m=20")]
    [TestCase("chaser.velocity_sigma_mps=0.01")]
    [TestCase("impulsive.scale_sigma=0.05")]
    [TestCase("navigation.scale_sigma=0.05")]
    [TestCase("navigation.bearing_bias_sigma_deg=2")]
    [TestCase("disturbance.acceleration_sigma_mps2=1e-7")]
    public void Set_gives_the_flight_that_a_package_with_that_truth_gives(string setting)
    {
        string built = Save(ExamplePackages.Build("paper-impulsive", "window.steps=4", setting), "built.uplink");

        Assert.That(MissM(Plan, "--set", setting), Is.EqualTo(MissM(built)).Within(1e-9));
        Assert.That(MissM(Plan), Is.Not.EqualTo(MissM(built)).Within(1e-6));

        static double MissM(params string[] arguments) =>
            (double)Succeed(["replay", "--json", "--controller", "nominal", .. arguments]).Json["miss_m"]!;
    }

    [TestCase(" chaser.position_m = [ 4_00, +2e1, -0.5, ] # near", "[400,20,-0.5]")]
    [TestCase("chaser.position_m=[0x190,0o24,0b1]", "[400,20,1]")]
    [TestCase("truth.noise_scale=.5", "0.5")]
    [TestCase("truth.noise_scale=2.", "2")]
    [TestCase("truth.missed_steps=[]", "[]")]
    public void Set_takes_the_spellings_that_the_ground_takes(string setting, string value)
    {
        string built = Save(ExamplePackages.Build("paper-impulsive", "window.steps=4", setting), "built.uplink");

        var result = Succeed("replay", Plan, "--json", "--controller", "nominal", "--set", setting).Json;

        Assert.That((string?)result["set"]![0], Does.EndWith("=" + value));
        Assert.That(
            (double)result["miss_m"]!,
            Is.EqualTo((double)Succeed("replay", built, "--json", "--controller", "nominal").Json["miss_m"]!));
    }

    [Test]
    public void A_flight_that_leaves_the_corridor_is_a_result_with_warnings()
    {
        ToolResult result = Succeed("replay", Plan, "--set", "chaser.velocity_mps=[-5, 0, 0]", "--out", Scratch["out"]);

        Assert.That(result.Output, Does.Contain("left the corridor").And.Contain("\nNext: nrho-onboard campaign"));
        Assert.That(result.Error, Does.Contain("warning: Step ").And.Contain("(relaxed)").And.Contain("promise"));
        Assert.That(ReadCsv("out/commands.csv").Select(row => row["alerts"]), Has.Some.Contains("promise_lost"));
    }

    [Test]
    public void A_lasting_alert_is_one_warning_and_stays_whole_in_the_log_file()
    {
        const string Notice = "can no longer keep its promise";

        ToolResult result =
            Succeed("replay", Plan, "--set", "chaser.velocity_mps=[-5, 0, 0]", "--log-file", Scratch["log"]);

        Assert.That(result.Error.Split('\n'), Has.One.Contains(Notice));
        Assert.That(File.ReadLines(Scratch["log"]), Has.Exactly(5).Contains(Notice));
    }

    [TestCase("--set", "truth.noise_scale", "no '='")]
    [TestCase("--set", "controller.risk=0.1", "nrho-ground build")]
    [TestCase("--set", "truth.noise_scale=1,5", "decimal point")]
    [TestCase("--set", "truth.noise_scale=\"2\"", "without quotes")]
    [TestCase("--set", "truth.noise_scale=", "not a number")]
    [TestCase("--set", "truth.noise_scale=1\n[other]", "not a number")]
    [TestCase("--set", "truth.noise_scale=nan", "out of range")]
    [TestCase("--set", "truth.noise_scale=-1", "out of range")]
    [TestCase("--set", "truth.noise_scale=[1]", "one number")]
    [TestCase("--set", "truth.missed_steps=[5]", "0 to 4")]
    [TestCase("--set", "truth.missed_steps=[1.5]", "whole numbers")]
    [TestCase("--set", "chaser.position_m=[1, 2]", "three numbers")]
    [TestCase("--set", "chaser.position_m=[[1], 2, 3]", "not a number")]
    [TestCase("--set", "arrival.within_m=0", "out of range")]
    [TestCase("--set", "electric.scale_sigma=0.1", "no thrusters of this type")]
    [TestCase("--controller", "best", "nominal, robust, guarded")]
    [TestCase("--contoller", "robust", "Unknown option '--contoller'")]
    [TestCase("--run", "-1", "from 0")]
    [TestCase("--seed", "1.5", "whole number")]
    [TestCase("--out", "", "not a folder")]
    public void Refuses_a_wrong_option(string option, string value, string message) =>
        AssertRefused(Run("replay", Plan, option, value), message);

    [Test]
    public void Refuses_a_damaged_package_as_a_failed_check()
    {
        File.WriteAllBytes(Plan, File.ReadAllBytes(Plan)[..^1]);

        Assert.That(Run("replay", Plan, "--out", Scratch["out"]).ExitCode, Is.EqualTo(1));
        Assert.That(Scratch["out"], Does.Not.Exist);
    }

    [Test]
    public void A_name_stays_text()
    {
        const string Name = "=cmd|<script>\"&";
        string plan = Save(FourSteps with { Identity = new(Name, Name, 1) }, "named.uplink");
        Succeed("replay", plan, "--out", Scratch["replay"]);
        Succeed("campaign", plan, "--runs", "1", "--out", Scratch["campaign"]);

        string[] pages = [Read("replay/report.html"), Read("campaign/report.html"), Read("campaign/paths.svg")];
        Assert.That(pages, Is.All.Contains("=cmd|&lt;script&gt;&quot;&amp;").And.None.Contains("<script"));
        Assert.That(
            new[] { Read("replay/commands.csv"), Read("campaign/runs.csv") },
            Is.All.Contains(",\"'=cmd|<script>\"\"&\","));
    }
}
