using System.Text.Json.Nodes;
using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Ground.Tests.Scenarios;
using Nrho.TestSupport;
using Nrho.TestSupport.Ephemerides;
using static Nrho.TestSupport.ReferenceMatrices;

namespace Nrho.Ground.Tests.Commands;

/// <summary>new, build, inspect and orbit, as whole processes.</summary>
public sealed class ProduceCommandTests
{
    [Test]
    public void A_new_scenario_builds_into_a_package_whose_matrices_can_be_printed()
    {
        using var folder = new ScratchFolder();
        string scenario = folder["a.toml"], path = folder["a.uplink"];
        Assert.That(Succeed("new", scenario, "--from", "paper-hybrid").Output, Does.Contain("Next: nrho-ground build"));
        JsonNode built = Succeed("build", scenario, "-o", path, "--set", "window.steps=3", "--json").Json;

        UplinkPackage expected = ExamplePackages.Build("paper-hybrid", "window.steps=3");
        Assert.That(File.ReadAllBytes(path), Is.EqualTo(PackageWriter.Write(expected, StackForm.Full)));
        Assert.That((double)built["target"]!["period_days"]!, Is.EqualTo(10.35).Within(1e-9));
        Assert.That(
            Succeed("inspect", path).Output, Does.Contain("3 steps of 14400 s").And.Contain((string)built["sha256"]!));

        JsonNode matrices = Succeed("inspect", path, "--matrices").Json;
        JsonNode stack = Succeed("inspect", path, "--stack", "3").Json;
        Assert.That(Shape(matrices["thrust"]), Is.EqualTo(new[] { 6, 5, 6, 3 }));
        Assert.That(Numbers(matrices["transition"]), Is.EqualTo(expected.Flight.Model.Transition.Values.ToArray()));
        Assert.That(Numbers(stack["F"])[36..72], Is.EqualTo(Numbers(matrices["transition"]![3])));
        Assert.That(
            stack.AsObject().Select(field => $"{field.Key} {string.Join('×', Shape(field.Value))}"),
            Is.EqualTo(new[] { "F 24×6", "G_dv 24×12", "G_xi 24×21", "G_delta 24×24" }));
        Assert.That(Refuse("inspect", path, "--stack", "4"), Does.Contain("from 0 to 3"));
    }

    [Test]
    public void Legs_build_with_a_plan_and_their_matrices_can_be_printed()
    {
        using var folder = new ScratchFolder();
        string path = folder["a.uplink"];
        JsonNode built = Succeed("build", Folders.Scenario("small-legs"), "-o", path, "--json").Json;
        JsonNode plan = built["plan"]!, matrices = Succeed("inspect", path, "--matrices").Json;
        Assert.That(((int)built["format_version"]!, (bool)plan["feasible"]!), Is.EqualTo((2, true)));
        Assert.That((double)plan["least_delta_v_mps"]!, Is.InRange(0.1, (double)plan["delta_v_mps"]!));
        Assert.That(
            built["legs"]!.AsArray().Sum(leg => (double)leg!["delta_v_mps"]!),
            Is.EqualTo((double)plan["delta_v_mps"]!).Within(1e-9));
        Assert.That(Shape(matrices["transition"]), Is.EqualTo(new[] { 9, 6, 6 }));
        Assert.That(Shape(matrices["drift"]!["entry"]), Is.EqualTo(new[] { 5, 6, 9 }));
        Assert.That(Succeed("inspect", path).Output, Does.Contain("drift no nearer than 40 m for 2 h"));
        Assert.That(Refuse("inspect", path, "--stack", "0"), Does.Contain("no stacks"));
    }

    [Test]
    public void A_single_window_that_cannot_be_reached_builds_with_a_warning()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["s.toml"], SampleScenarios.Halo.With("max_mps = 0.1", "max_mps = 0.001"));
        ToolResult result = Succeed("build", folder["s.toml"], "-o", folder["a.uplink"], "--json");
        Assert.That((bool)result.Json["plan"]!["feasible"]!, Is.False);
        Assert.That(result.Json["plan"]!["delta_v_mps"], Is.Null);
        Assert.That(result.Error, Does.Contain("window.duration_s: no plan"));
    }

    [Test]
    public void A_refusal_leaves_every_file_as_it_was()
    {
        using var folder = new ScratchFolder();
        string scenario = folder["s.toml"], path = folder["old.uplink"];
        File.WriteAllText(scenario, SampleScenarios.Halo);
        File.WriteAllText(path, "old");
        Assert.That(Refuse("new", scenario), Does.Contain("exists"));
        Assert.That(Refuse("build", scenario, "-o", scenario), Does.Contain("the build reads this file"));
        Assert.That(
            Refuse("build", scenario, "-o", path, "--set", "corridor.half_angle_deg=5"), Does.Contain("s.toml:11"));
        Assert.That(
            Directory.GetFiles(folder.Root).Select(File.ReadAllText),
            Is.EquivalentTo(new[] { SampleScenarios.Halo, "old" }));
    }

    [Test]
    public void Motion_too_fast_for_the_validator_is_the_fault_of_the_scenario()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["s.toml"], SampleScenarios.Halo
            .With("[target]", "mu_earth_km3ps2 = 1e12\nmu_moon_km3ps2 = 1e10\n[target]")
            .With("resonance = \"9:2\"", "perilune_radius_km = 20000")
            .With("7200\nsteps = 4", "43200\nsteps = 2"));
        Assert.That(
            Refuse("build", folder["s.toml"], "-o", folder["a.uplink"]),
            Does.Contain("s.toml:11: window.steps: the onboard validator refuses").And.Contain("[environment]"));
        Assert.That(folder["a.uplink"], Does.Not.Exist);
    }

    [Test]
    public void A_package_built_into_another_folder_has_the_same_bytes_and_still_finds_its_kernel()
    {
        using ScratchFolder plans = new(), uplinks = new();
        ToySky.WriteKernel(plans["de440s.bsp"]);
        File.Copy(Folders.Scenario("gateway-2028"), plans["s.toml"]);
        Succeed("build", plans["s.toml"], "-o", plans["a.uplink"], "--set", "window.steps=4");
        Succeed("build", plans["s.toml"], "-o", uplinks["a.uplink"], "--set", "window.steps=4");
        Assert.That(File.ReadAllBytes(uplinks["a.uplink"]), Is.EqualTo(File.ReadAllBytes(plans["a.uplink"])));
        Assert.That(plans["a.uplink.sources"], Does.Not.Exist);
        Succeed("verify", uplinks.Root, "--deep");

        File.Delete(plans["de440s.bsp"]);
        ToolResult refused = Tool.Ground.Run("verify", uplinks.Root, "--deep");
        Assert.That(refused.ExitCode, Is.EqualTo(1));
        Assert.That(refused.Output, Does.Contain("SourceMissing"));
    }

    [Test]
    public void The_days_of_JPLs_catalog_need_its_distance()
    {
        string[] constants = ["--distance-km=389703.265", "--mass-ratio=0.01215058560962404"];
        JsonNode orbit = Succeed(["orbit", "--family=l2-south", "--period-days=10.565190507", "--json", .. constants])
            .Json;
        Assert.That((double)orbit["time_unit_s"]!, Is.EqualTo(382_981.289).Within(1));
        Assert.That((double)orbit["perilune_radius_km"]! * 384_400 / 389_703.265, Is.EqualTo(17_416).Within(1));
    }

    [Test]
    public void An_orbit_through_the_Moon_gets_a_warning_and_a_report()
    {
        using var folder = new ScratchFolder();
        ToolResult result = Succeed(
            "orbit", "--family", "L2-North", "--period-tu=1.2", "--mass-ratio=0.0121", "--out", folder.Root, "--json");
        Assert.That(result.Error, Does.Contain("passes through the Moon"));
        Assert.That((double)result.Json["period_tu"]!, Is.EqualTo(1.2).Within(1e-11));
        Assert.That((double)result.Json["apolune_state"]![2]!, Is.Positive);
        Assert.That(
            File.ReadAllText(folder["report.html"]),
            Does.Contain("below the Moon").And.Contain("<svg").And.Not.Contain("NaN"));
        Assert.That(File.ReadAllLines(folder["family.csv"]), Has.Length.GreaterThan(100));
    }

    [TestCase("--period-days 10,35", "decimal point")]
    [TestCase("--period-days 7 --resonance 9:2", "exactly one of")]
    [TestCase("--resonance 9:2 --mass-ratio 81.3", "to 0.5")]
    public void A_wrong_choice_of_orbit_is_refused(string options, string cure) =>
        Assert.That(Refuse(["orbit", "--family", "l2-south", .. options.Split(' ')]), Does.Contain(cure));

    private static ToolResult Succeed(params string[] arguments)
    {
        ToolResult result = Tool.Ground.Run(arguments);
        Assert.That(result.ExitCode, Is.Zero, result.Error);
        return result;
    }

    private static string Refuse(params string[] arguments)
    {
        ToolResult result = Tool.Ground.Run(arguments);
        Assert.That((result.ExitCode, result.Output), Is.EqualTo((2, "")), result.Error);
        return result.Error;
    }

    private static int[] Shape(JsonNode? node) => node is JsonArray list ? [list.Count, .. Shape(list[0])] : [];
}
