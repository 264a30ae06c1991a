using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Numerics;
using Nrho.Onboard.Cli.Serving;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;
using Serilog.Core;

namespace Nrho.Onboard.Tests.Commands;

public class ServeTests
{
    private const string State = "[600, 300, -200, 0.1, -0.1, 0]";

    private static UplinkPackage FourSteps =>
        ExamplePackages.Build("paper-hybrid", "window.steps=4", "electric.bound_samples=40");

    [Test]
    public void Answers_each_line_before_it_reads_the_next_with_the_commands_of_a_replay()
    {
        using var scratch = new ScratchFolder();
        File.WriteAllBytes(scratch["plan.uplink"], PackageWriter.Write(FourSteps, StackForm.Factored));
        FlightRecord flight =
            new Simulator(FourSteps).Fly(Controllers.Create(ControllerKind.Guarded, FourSteps.Flight), 0, 0);
        using Process server = Tool.Onboard.Start("serve", scratch["plan.uplink"]);

        foreach ((int k, StepRecord step) in flight.Steps.Index())
        {
            (Vec3 r, Vec3 v) = step.Measurement.State!.Value;
            JsonNode answer = Ask(Line(k, $"[{r.X}, {r.Y}, {r.Z}, {v.X}, {v.Y}, {v.Z}]"));

            Assert.That(((int)answer["step"]!, (double)answer["solve_us"]! > 0), Is.EqualTo((k, true)));
            Assert.That((Vector(answer["impulse_mps"]) - step.Command.ImpulseMps).Length, Is.LessThan(1e-9));
            Assert.That((Vector(answer["thrust_points_mps2"]![4]) - step.Command.Thrust[4]).Length, Is.LessThan(1e-12));
        }

        Assert.That(Ask(Line(0, "null"))["alerts"]!.AsArray().GetValues<string>(), Does.Contain("measurement_missed"));
        Ask(Line(1, "null"));
        Ask(Line(0, "null"));
        server.StandardInput.Close();
        Assert.That(server.AwaitExitCode(), Is.Zero);
        Assert.That(
            server.StandardError.ReadToEnd().Split('\n').Where(line => line.Contains("There was no measurement")),
            Has.Exactly(2).Items.And.All.StartsWith("warning: Step 0: "),
            "Each flight warns once of what lasts.");

        JsonNode Ask(string line)
        {
            server.StandardInput.WriteLine(line);
            return JsonNode.Parse(server.StandardOutput.AwaitLine()!)!;
        }
    }

    [TestCase("", "not JSON")]
    [TestCase("[1]", "no 'step'")]
    [TestCase("""{"step": 0}""", "no 'state'")]
    [TestCase("""{"step": 0, "state": [1, 2, 3]}""", "six finite numbers")]
    [TestCase("""{"step": 0, "state": [1, 2, 3, 4, 5, "6"]}""", "six finite numbers")]
    [TestCase("""{"step": 0, "state": [1, 2, 3, 4, 5, 1e999]}""", "six finite numbers")]
    [TestCase("""{"step": 1, "state": [1, 2, 3, 4, 5, NaN]}""", "not JSON")]
    [TestCase("""{"step": 1, "state": null} {}""", "not JSON")]
    [TestCase("""{"step": 1, "step": 1, "state": null}""", "twice")]
    [TestCase("""{"\ud800": 1, "step": 1, "state": null}""", "valid text")]
    [TestCase("""{"step": -1, "state": null}""", "whole number")]
    [TestCase("""{"step": 1.5, "state": null}""", "whole number")]
    [TestCase("""{"step": 4294967297, "state": null}""", "whole number")]
    [TestCase("""{"step": 2, "state": null}""", "Send step 1")]
    public void A_wrong_line_gets_an_error_and_changes_nothing(string line, string message)
    {
        JsonNode[] answers = Serve($"{Line(0)}\n{line}\n{Line(1)}\n");

        Assert.That((string?)answers[1]["error"], Does.Contain(message));
        Assert.That(
            Vector(answers[2]["impulse_mps"]),
            Is.EqualTo(Vector(Serve($"{Line(0)}\n{Line(1)}")[1]["impulse_mps"])));
    }

    [Test]
    public void A_flight_starts_at_step_0_and_ends_at_the_last_node()
    {
        JsonNode[] answers = Serve(string.Join('\n', new[] { 1, 0, 1, 2, 3, 4, 5, 0 }.Select(step => Line(step))));

        Assert.That((string?)answers[0]["error"], Does.Contain("starts with step 0"));
        Assert.That((string?)answers[6]["error"], Does.Contain("ended with step 4"));
        Assert.That(Vector(answers[7]["impulse_mps"]), Is.EqualTo(Vector(answers[1]["impulse_mps"])));
    }

    [Test]
    public void Takes_lines_as_other_programs_write_them() => Assert.That(
        Serve($"\uFEFF{Line(0)}\r\n\t{{\"time\": \"é\", \"state\": {State}, \"step\": 1.0}} ")
            .Select(a => (int?)a["step"]),
        Is.EqualTo(new[] { 0, 1 }));

    [Test]
    public void A_line_past_the_limit_gets_one_error()
    {
        JsonNode[] answers = Serve(
            $"{Line(0).PadLeft(65_536)}\n{Line(1).PadLeft(65_537)}\n" +
            $"{new string('[', 5_000_000)}\n{new string('[', 60_000)}\n{Line(1)}");

        Assert.That(answers.Select(answer => (int?)answer["step"]), Is.EqualTo(new int?[] { 0, null, null, null, 1 }));
        Assert.That(answers[1..3].Select(answer => (string?)answer["error"]), Is.All.Contains("64 KiB"));
    }

    /// <summary>The variable NRHO_FUZZ_CASES raises the number of lines.</summary>
    [Test]
    public void Mutated_lines_get_an_error_or_a_command_within_the_bounds([Values] ControllerKind kind)
    {
        int cases = int.TryParse(Environment.GetEnvironmentVariable("NRHO_FUZZ_CASES"), out int asked) ? asked : 6000;
        var random = new Random(1 + (int)kind);
        IController controller = Controllers.Create(kind, FourSteps.Flight);
        var server = new ControllerServer(controller, FourSteps.Flight.Steps, Logger.None);
        int commands = 0, share = (cases + 2) / 3;
        for (int i = 0; i < share; i++)
        {
            int before = controller.NextStep;
            byte[] line = Mutated(before % 5, random);
            JsonNode answer = Serve(server, [.. line, (byte)'\n']).Single();
            if (answer["error"] is null)
            {
                commands++;
                AssertWithinBounds(answer, Encoding.UTF8.GetString(line));
            }
            else
            {
                Assert.That(controller.NextStep, Is.EqualTo(before));
            }
        }

        Assert.That(commands, Is.InRange(share / 4, 3 * share / 4), "Both outcomes must be well tried.");
    }

    private static void AssertWithinBounds(JsonNode answer, string line)
    {
        Vec3[] points = [.. answer["thrust_points_mps2"]!.AsArray().Select(Vector)];
        double thrust = Enumerable.Range(0, 10).Max(tenth => UniformBSpline.Evaluate(points, tenth / 10.0).MaxAbs);
        Assert.That(Vector(answer["impulse_mps"]).MaxAbs, Is.LessThanOrEqualTo(0.1 * (1 + 1e-6)), line);
        Assert.That(thrust, Is.LessThanOrEqualTo(1e-4 * (1 + 1e-6)), line);
    }

    private static byte[] Mutated(int step, Random random)
    {
        string[] odd =
            ["0", "-0", "1e308", "-1e308", "5e-324", "1e12", "9.9e11", "1e400", "null", "[]", "\"\\ud800\"", "true"];
        string[] numbers = State[1..^1].Split(',');
        for (int changes = random.Next(3); changes > 0; changes--)
        {
            numbers[random.Next(6)] = random.Next(3) == 0
                ? odd[random.Next(odd.Length)]
                : $"{(random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-6, 14))}";
        }

        string state = random.Next(12) == 0 ? "null" : $"[{string.Join(',', numbers)}]";
        List<byte> bytes = [.. Encoding.UTF8.GetBytes(Line(step, state))];
        for (int edits = random.Next(-2, 4); edits > 0; edits--)
        {
            int at = random.Next(bytes.Count), length = Math.Min(random.Next(3), bytes.Count - at);
            byte[] piece = random.Next(2) == 0
                ? [(byte)random.Next(256)]
                : [.. bytes.Skip(random.Next(bytes.Count)).Take(random.Next(9))];
            bytes.RemoveRange(at, length);
            bytes.InsertRange(at, piece.Where(b => b != '\n'));
        }

        return [.. bytes];
    }

    private static string Line(int step, string state = State) => $$"""{"step": {{step}}, "state": {{state}}}""";

    private static Vec3 Vector(JsonNode? array) => Vec3.From([.. array!.AsArray().Select(number => (double)number!)]);

    private static JsonNode[] Serve(string input) => Serve(
        new(Controllers.Create(ControllerKind.Robust, FourSteps.Flight), FourSteps.Flight.Steps, Logger.None),
        Encoding.UTF8.GetBytes(input));

    private static JsonNode[] Serve(ControllerServer server, byte[] input)
    {
        using var output = new StringWriter();
        server.Serve(new MemoryStream(input), output);
        return [.. output.ToString().TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!)];
    }
}
