using System.Text.Json.Nodes;
using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Numerics;
using Nrho.Onboard.Dense;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Commands;

/// <summary>--solver and --cross-check.</summary>
public class SolverCommandTests : CommandTests
{
    // So far out and so brief that a change which the validator takes for rounding moves the first impulse.
    private static UplinkPackage Distant => ExamplePackages.Build(
        "gateway-apolune",
        "window.steps=2",
        "window.duration_s=20",
        "chaser.position_m=[200000,0,0]",
        "chaser.velocity_mps=0",
        "impulsive.max_mps=[0.1,50,50]",
        "truth.noise_scale=0",
        "controller.terminal_weight=1e10");

    [Test]
    public void The_stacks_fly_what_the_staged_solver_flies([Values("nominal", "robust")] string controller)
    {
        string[] replay = ["replay", Write(SmallPackages.Hybrid.Bytes(StackForm.Full)), "--controller", controller];

        ToolResult stacks = Succeed([.. replay, "--solver", "stacks", "--cross-check", "--json"]);
        JsonNode staged = Succeed([.. replay, "--json"]).Json, check = stacks.Json["cross_check"]!;

        Assert.That((double)stacks.Json["miss_m"]!, Is.EqualTo((double)staged["miss_m"]!).Within(1e-4));
        Assert.That(((string?)staged["solver"], staged["cross_check"]), Is.EqualTo(("staged", (JsonNode?)null)));
        Assert.That((string?)stacks.Json["command"], Does.EndWith(" --solver stacks --cross-check"));
        Assert.That(((bool)check["agree"]!, (string?)check["stacks"]), Is.EqualTo((true, "uplinked")));
        Assert.That((int)check["feasible_steps"]!, Is.Positive);
    }

    [Test]
    public void The_cross_check_fails_on_stacks_that_the_validator_lets_pass([Values("staged", "stacks")] string solver)
    {
        byte[] sound = Distant.Bytes(StackForm.Full);
        string[] options = ["--controller", "nominal", "--solver", solver, "--cross-check", "--json"];

        Succeed(["replay", Write(sound), .. options]);
        ToolResult result = Run(["replay", Write(Skewed(sound)), .. options, "--out", Scratch["out"]]);

        Assert.That(result.ExitCode, Is.EqualTo(1), result.Error);
        Assert.That((double)result.Json["cross_check"]!["greatest_difference_mps"]!, Is.InRange(2e-6, 2e-5));
        Assert.That(result.Error, Does.Contain("error: Cross-check: the uplinked stacks and the staged solver differ"));
        Assert.That(Read("out/report.html"), Does.Contain("differ by").And.Contain("terminal_weight of 1e10"));
    }

    [Test]
    public void Only_the_stacks_solver_reads_the_stacks([Values("replay", "campaign")] string command)
    {
        byte[] sound = Distant.Bytes(StackForm.Full);

        Assert.That(Flown(Skewed(sound), "staged"), Is.EqualTo(Flown(sound, "staged")));
        Assert.That(Flown(Skewed(sound), "stacks"), Is.Not.EqualTo(Flown(sound, "stacks")));

        string Flown(byte[] package, string solver)
        {
            string[] call = [command, Write(package), "--controller", "nominal", "--solver", solver, "--json"];
            return command == "replay"
                ? $"{Succeed(call).Json["delta_v_mps"]}"
                : $"{Succeed([.. call, "--runs", "1"]).Json["controllers"]!["nominal"]!["delta_v_mps"]}";
        }
    }

    [Test]
    public void Serve_commands_from_the_stacks_too()
    {
        string[] call = [Write(Skewed(Distant.Bytes(StackForm.Full))), "--controller", "nominal", "--solver"];

        double served = (double)Tool.Onboard
            .RunWithInput("""{"step": 0, "state": [200000, 0, 0, 0, 0, 0]}""", ["serve", .. call, "stacks"])
            .Json["impulse_mps"]![1]!;

        Assert.That(
            served, Is.EqualTo(Replayed("stacks")).Within(1e-9).And.Not.EqualTo(Replayed("staged")).Within(1e-6));

        double Replayed(string solver) =>
            (double)Succeed(["replay", .. call, solver, "--json"]).Json["burns"]![0]!["impulse_mps"]![1]!;
    }

    [Test]
    public void A_factored_package_has_its_stacks_rebuilt_and_says_so()
    {
        ToolResult result = Succeed("replay", Plan, "--controller", "robust", "--cross-check");

        Assert.That(result.Error, Does.Contain("--stacks full"));
        Assert.That(result.Output, Does.Contain("the rebuilt stacks and the staged solver agree"));
    }

    [Test]
    public void A_flight_with_no_feasible_step_fails_the_cross_check()
    {
        ToolResult result = Run(
            "replay", Plan, "--controller", "nominal", "--cross-check", "--json", "--set", "chaser.velocity_mps=-5");

        JsonNode check = result.Json["cross_check"]!;
        Assert.That(result.ExitCode, Is.EqualTo(1));
        Assert.That(result.Error, Does.Contain("error: Cross-check: no step was feasible"));
        Assert.That((check["agree"], (int)check["feasible_steps"]!), Is.EqualTo(((JsonNode?)null, 0)));
    }

    [Test]
    public void One_part_of_one_command_that_is_no_number_fails_the_cross_check([Values] bool inThrust)
    {
        UplinkPackage package = SmallPackages.Hybrid;
        PaperSolvers solvers = new(package.Flight, package.Stacks());
        (Measurement Measurement, Command Command)[] flown =
        [
            .. new Simulator(package).Fly(solvers.Create(ControllerKind.Nominal, SolverKind.Staged), 0, 0).Steps
                .Select(step => (step.Measurement, step.Command)),
        ];
        Assert.That(solvers.Check(ControllerKind.Nominal, SolverKind.Stacks, flown).Fails, Is.False);

        (Command first, Vec3 bad) = (flown[0].Command, new(0, double.NaN, 0));
        flown[0].Command = inThrust
            ? first with { Thrust = new([first.Thrust[0], bad, first.Thrust[2]]) }
            : first with { ImpulseMps = bad };
        CrossCheck check = solvers.Check(ControllerKind.Nominal, SolverKind.Stacks, flown);

        Assert.That((check.Fails, check.Greatest), Is.EqualTo((true, new StepDifference(0, double.NaN, true))));
    }

    [Test]
    public void Refuses_what_has_no_stacks()
    {
        string legs = Save(SmallPackages.InLegs, "legs.uplink");

        AssertRefused(Run("replay", Plan, "--solver", "stacks"), "Use --controller robust");
        AssertRefused(Run("replay", Plan, "--cross-check"), "Use --controller robust");
        AssertRefused(Run("replay", legs, "--solver", "stacks"), "this package has legs");
        AssertRefused(Run("replay", Plan, "--solver", "dense"), "Use staged or stacks");
        AssertRefused(
            Run("campaign", Plan, "--runs", "1", "--controller", "robust,guarded", "--solver", "stacks"), "guarded");
    }

    [Test]
    public void A_campaign_never_mixes_solvers()
    {
        string[] campaign = ["campaign", Plan, "--runs", "2", "--controller", "robust"];
        string[] stacks = ["--solver", "stacks"];
        Succeed([.. campaign, .. stacks, "--shard", "0/2", "--out", Scratch["a"]]);
        Succeed([.. campaign, .. stacks, "--shard", "1/2", "--out", Scratch["b"]]);
        Succeed([.. campaign, "--shard", "1/2", "--out", Scratch["staged"]]);

        JsonNode whole = Succeed("merge", Scratch["a"], Scratch["b"], "--out", Scratch["all"], "--json").Json;

        Assert.That((string?)whole["solver"], Is.EqualTo("stacks"));
        Assert.That((string?)whole["command"], Does.Contain("--solver stacks"));
        AssertRefused(Run([.. campaign, "--shard", "0/2", "--out", Scratch["a"]]), "--solver stacks, not staged");
        AssertRefused(
            Run("merge", Scratch["a"], Scratch["staged"], "--out", Scratch["mixed"]), "--solver staged, not stacks");
    }

    // In Φ(2, 0), y gains 0.9e-9 of x.
    private static byte[] Skewed(byte[] package)
    {
        PackageEdit edit = new(package);
        edit.Reals("flight.stacks.transition")[36 + 6] += 0.9e-9;
        return edit.ToBytes();
    }

    private string Write(byte[] package)
    {
        File.WriteAllBytes(Scratch["full.uplink"], package);
        return Scratch["full.uplink"];
    }
}
