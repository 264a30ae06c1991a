using System.CommandLine;
using System.Text.Json.Nodes;
using Nrho.Contracts;
using Nrho.Contracts.Packaging;
using Nrho.TestSupport;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;

namespace Nrho.Shared.Tests.Tooling;

[NonParallelizable]
public class ToolHostTests
{
    private static readonly TestCaseData[] Failures =
    [
        new(new InputException("a.toml:3: wrong."), 2),
        new(new IOException("No space left on device."), 2),
        new(new AggregateException(new UnauthorizedAccessException("Denied.")), 2),
        new(new PackageRefusedException(PackageFault.DigestMismatch, "Changed."), 1),
        new(new InvalidOperationException("A bug."), 70),
    ];

    [TestCaseSource(nameof(Failures))]
    public void A_failure_is_one_line_and_an_exit_code(Exception failure, int exitCode)
    {
        ToolResult result = Run(_ => throw failure, "group", "job", "--verbose", "--quiet");

        Assert.That((result.ExitCode, result.Output), Is.EqualTo((exitCode, "")));
        Assert.That(result.Error, Does.Match(@"\Aerror: [^\n]*\n\z").And.Contain(failure.GetBaseException().Message));
    }

    [Test]
    public void Running_out_of_memory_is_no_fault_of_the_tool()
    {
        ToolResult result = Run(_ => Parallel.Invoke(() => throw new InsufficientMemoryException()), "group", "job");

        Assert.That(result.ExitCode, Is.EqualTo(2));
        Assert.That(result.Error, Does.Contain("not enough memory").And.Not.Contain("report"));
    }

    [TestCase("")]
    [TestCase("group")]
    [TestCase("group job --unknown")]
    [TestCase("group job --log-file")]
    [TestCase("group job @arguments.txt")]
    public void A_wrong_call_points_to_the_help(string call)
    {
        ToolResult result = Run(_ => Assert.Fail(), call.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.That((result.ExitCode, result.Output), Is.EqualTo((2, "")));
        Assert.That(result.Error, Does.StartWith("error: ").And.Contain("--help"));
    }

    [TestCase("--help")]
    [TestCase("group --help")]
    [TestCase("group job --help")]
    public void Help_ends_with_examples(string call) =>
        Assert.That(Run(_ => Assert.Fail(), call.Split(' ')).Output, Does.EndWith("Examples:\n  tool group job\n"));

    [Test]
    public void The_result_is_a_summary_or_one_JSON_value()
    {
        static void Print(Invocation call) => call.Print(
            new JsonObject { ["x"] = Json.Number(double.NaN) },
            new Summary().Line("Title\e[2J🚀" + "🚀"[..1]).Row("a", "1").Row("longer", "2")
                .Next($"tool {Terminal.Quote("it's here")}"));

        Assert.That(
            Run(Print, "group", "job").Output,
            Is.EqualTo("Title\uFFFD[2J🚀\uFFFD\n  a       1\n  longer  2\n\nNext: tool 'it'\\''s here'\n"));
        Assert.That(Run(Print, "--json", "group", "job").Json.ToJsonString(), Is.EqualTo("""{"x":null}"""));
    }

    [Test]
    public void The_log_file_gets_what_quiet_hides()
    {
        using var scratch = new ScratchFolder();
        string log = scratch["logs/a.jsonl"];

        ToolResult result =
            Run(call => call.Log.Warning("Step {Step}", 3), "group", "job", "--quiet", "--log-file", log);

        Assert.That(result.Error, Is.Empty);
        Assert.That(File.ReadLines(log).Select(line => (int?)JsonNode.Parse(line)!["Step"]), Does.Contain(3));
        Assert.That(Run(_ => Assert.Fail(), "group", "job", "--log-file", scratch.Root).ExitCode, Is.EqualTo(2));
    }

    [Test]
    public void A_file_is_written_whole_or_not_at_all()
    {
        using var scratch = new ScratchFolder();
        string path = scratch["a.txt"];
        WholeFile.WriteText(path, "old");

        Assert.Throws<InputException>(() => WholeFile.WriteText(path, "new", overwrite: false));
        Assert.Throws<InputException>(() => WholeFile.WriteText(Path.Combine(path, "b.txt"), "new"));
        Assert.Throws<InputException>(() => WholeFile.Write(path, stream =>
        {
            stream.Write(new byte[100_000]);
            throw new IOException("No space left on device.");
        }));
        Assert.That(Directory.GetFiles(scratch.Root).Select(File.ReadAllText), Is.EqualTo(new[] { "old" }));
    }

    private static ToolResult Run(Action<Invocation> job, params string[] arguments) =>
        Tool.RunInProcess([new Command("group") { new Job(job) }], arguments);

    private sealed class Job(Action<Invocation> job) : ToolCommand("job", "Does the job.", "tool group job")
    {
        public override ExitCode Run(Invocation invocation)
        {
            job(invocation);
            return ExitCode.Done;
        }
    }
}
