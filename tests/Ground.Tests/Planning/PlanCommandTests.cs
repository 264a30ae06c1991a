using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Time;
using Nrho.Ground.Cli.Packages;
using Nrho.Ground.Cli.Planning;
using Nrho.Numerics;
using Nrho.TestSupport;
using Nrho.TestSupport.Ephemerides;

namespace Nrho.Ground.Tests.Planning;

[NonParallelizable]
public sealed class PlanCommandTests
{
    // There the frame turns fastest, and the linear model alone would miss by metres.
    private const string FromPerilune =
        "window.duration_s=14400 window.steps=16 chaser.position_m=[1500,100,-100] chaser.velocity_mps=[0,0,0]";

    [Test]
    public void A_plan_has_the_figures_of_the_build_and_its_parts_add_up()
    {
        using var folder = new ScratchFolder();
        string scenario = Folders.Scenario("small-legs");
        JsonNode built = Run("build", scenario, "-o", folder["a.uplink"], "--json").Json["plan"]!;
        ToolResult result = Run("plan", scenario, "--out", folder["plan"], "--json");
        JsonNode plan = result.Json["plan"]!;
        Assert.That(result.ExitCode, Is.Zero);
        Assert.That(built.AsObject().All(field => JsonNode.DeepEquals(field.Value, plan[field.Key])));
        Assert.That(File.ReadAllText(folder["plan/plan.json"]), Is.EqualTo(result.Output));
        Assert.That(Sum(plan["burns"], "delta_v_mps"), Is.EqualTo((double)plan["delta_v_mps"]!).Within(0.5).Percent);
        Assert.That(Sum(plan["legs"], "propellant_kg"), Is.EqualTo((double)plan["propellant_kg"]!).Within(1e-12));
        Assert.That(
            File.ReadAllLines(folder["plan/burns.csv"]), Has.Length.EqualTo(1 + plan["burns"]!.AsArray().Count));
        Assert.That(
            File.ReadAllLines(folder["plan/path.csv"])[1],
            Does.StartWith("0,in,0,300,40,-20,0,0,0,300,40,-20,0,0,0,0.5,0.5,0.5,"));
        Assert.That(File.ReadAllText(folder["plan/report.html"]), Does.Contain("3σ envelope").And.Not.Contain("NaN"));
        Assert.That(Directory.GetFiles(folder["plan"], "plan.o*"), Is.Empty, "It has no date.");

        static double Sum(JsonNode? list, string field) => list!.AsArray().Sum(item => (double)item![field]!);
    }

    [TestCase("gateway-flyaround", "impulsive.max_mps=0.002", "around", "end")]
    [TestCase("gateway-apolune", "window.duration_s=200", "window", "arrival")]
    public void Without_a_plan_it_names_the_leg_and_the_rule_and_leaves_no_older_burns(
        string name, string setting, string leg, string rule)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["burns.csv"], "of an earlier plan");
        string steps = leg == "window" ? "window.steps=6" : $"leg.{leg}.steps=6";
        ToolResult result =
            Run("plan", Folders.Scenario(name), "--set", setting, "--set", steps, "--out", folder.Root, "--json");
        JsonNode plan = result.Json["plan"]!, obstacle = plan["obstacle"]!;
        Assert.That(
            (result.ExitCode, (bool)plan["feasible"]!, plan["delta_v_mps"]), Is.EqualTo((1, false, (JsonNode?)null)));
        Assert.That(((string)obstacle["leg"]!, (string)obstacle["rule"]!), Is.EqualTo((leg, rule)));
        Assert.That(result.Error, Does.Contain(leg).And.Contain($"the rule {rule}"));
        Assert.That(
            Directory.GetFiles(folder.Root).Select(Path.GetFileName), Is.EquivalentTo(["report.html", "plan.json"]));
    }

    [Test]
    public void A_result_does_not_replace_an_input()
    {
        using var folder = new ScratchFolder();
        File.Copy(Folders.Scenario("small-legs"), folder["plan.json"]);
        ToolResult result = Run("plan", folder["plan.json"], "--out", folder.Root);
        Assert.That((result.ExitCode, result.Error.Contains("is an input")), Is.EqualTo((2, true)));
    }

    [TestCase("gateway-2028", $"{FromPerilune} impulsive.max_mps=0.5", 0.02)]
    [TestCase(
        "gateway-2028",
        $"{FromPerilune} impulsive.max_mps=0 electric.max_mps2=5e-4 electric.isp_s=2000 chaser.mass_kg=500",
        0.05)]
    [TestCase(
        "small-legs",
        "environment.model=ephemeris environment.frame=sun target.perilune_epoch=2028-03-15T12:00:00Z",
        0.002)]
    public void The_OPMs_burns_end_where_the_plan_does_in_a_separate_integration(
        string name, string settings, double withinM)
    {
        using var folder = new ScratchFolder();
        string[] sets = [$"environment.kernel='{ToySky.WriteKernel(folder["toy.bsp"])}'", .. settings.Split(' ')];
        string[] call = [Folders.Scenario(name), .. sets.SelectMany(set => new[] { "--set", set })];
        ToolResult result = Run(["plan", .. call, "--out", folder.Root, "--json"]);
        Assert.That(result.ExitCode, Is.Zero, result.Error);
        Run(["build", .. call, "-o", folder["a.uplink"]]);

        string opm = File.ReadAllText(folder["plan.opm"]);
        TimedState chaser =
            new(Times("EPOCH")[0], new(Vectors("X", "Y", "Z")[0], Vectors("X_DOT", "Y_DOT", "Z_DOT")[0]));
        (double[] ignitionsS, double[] durationsS) = (Times("MAN_EPOCH_IGNITION"), Numbers("MAN_DURATION"));
        foreach ((int i, Vec3 mps) in Vectors("MAN_DV_1", "MAN_DV_2", "MAN_DV_3").Index())
        {
            Assert.That(ignitionsS[i], Is.GreaterThan(chaser.TimeS - 1e-3), "No two manoeuvres overlap.");
            chaser = ToySky.Fly(chaser, [ignitionsS[i]])[0];
            chaser = durationsS[i] > 0
                ? ToySky.Fly(chaser, [ignitionsS[i] + durationsS[i]], (_, _) => mps / durationsS[i])[0]
                : chaser with { State = chaser.State + new InertialState(Vec3.Zero, mps) };
        }

        TimedState planned = States(File.ReadAllText(folder["plan.oem"]))[^1];
        TimedState target =
            ToySky.Fly(States(Run("inspect", folder["a.uplink"], "--oem").Output)[0], [planned.TimeS])[0];
        InertialState end = ToySky.Fly(chaser, [planned.TimeS])[0].State, offset = end - target.State;
        Assert.That((end - planned.State).PositionM.Length, Is.LessThan(withinM));
        Assert.That(offset.PositionM.Length, Is.EqualTo(EndLength("position_m")).Within(withinM));
        Assert.That(offset.VelocityMps.Length, Is.EqualTo(EndLength("velocity_mps")).Within(1e-3));
        Assert.That(Numbers("MAN_DELTA_MASS"), Has.Length.EqualTo(ignitionsS.Length).And.All.Negative);
        double? propellantKg = (double?)result.Json["plan"]!["propellant_kg"];
        Assert.That(-Numbers("MAN_DELTA_MASS").Sum(), Is.EqualTo(propellantKg ?? 0).Within(1e-6));
        Assert.That(result.Error.Contains("stand-ins"), Is.EqualTo(propellantKg is null));

        double EndLength(string field) =>
            Math.Sqrt(result.Json["plan"]!["end"]![field]!.AsArray().Sum(x => Math.Pow((double)x!, 2)));

        IEnumerable<string> Values(string key) =>
            Regex.Matches(opm, $@"^{key} = (\S+)", RegexOptions.Multiline).Select(match => match.Groups[1].Value);

        double[] Numbers(string key) => [.. Values(key).Select(Number)];

        double[] Times(string key) => [.. Values(key).Select(Seconds)];

        Vec3[] Vectors(string x, string y, string z) =>
            [.. Numbers(x).Zip(Numbers(y), Numbers(z)).Select(km => 1000 * new Vec3(km.First, km.Second, km.Third))];
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double Seconds(string utc) => Epoch.Parse(utc + "Z").SecondsSince(ToySky.Start);

    private static TimedState[] States(string oem) =>
    [
        .. from line in oem.Split('\n')
           where line.StartsWith("20", StringComparison.Ordinal)
           let words = line.Split(' ')
           let si = words[1..].Select(km => 1000 * Number(km)).ToArray()
           select new TimedState(Seconds(words[0]), new(Vec3.From(si), Vec3.From(si.AsSpan(3)))),
    ];

    private static ToolResult Run(params string[] arguments) =>
        Tool.RunInProcess([new PlanCommand(), new BuildCommand(), new InspectCommand()], arguments);
}
