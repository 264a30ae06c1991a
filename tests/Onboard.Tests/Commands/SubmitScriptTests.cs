using System.Diagnostics;
using System.Runtime.Versioning;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Commands;

/// <summary>What submit-campaign.sh hands to an sbatch that only takes notes. tests/Slurm has a real one.</summary>
[Platform(Exclude = "Win")]
[UnsupportedOSPlatform("windows")]
public class SubmitScriptTests : CommandTests
{
    [Test]
    public void Every_gate_reaches_the_merge_alone_in_every_spelling([Values(" ", "=", ":")] string between)
    {
        string gates = $"--require-kept{between}0.5 --require-success{between}0.99 --require-promise{between}0.9";

        int exitCode = Submit($"--runs 10 {gates} --set truth.noise_scale=2");

        string[] jobs = File.ReadAllLines(Scratch["jobs"]);
        Assert.That(exitCode, Is.Zero);
        Assert.That(jobs[0], Does.EndWith("--as-shard 2 study plan.uplink --runs 10 --set truth.noise_scale=2"));
        Assert.That(jobs[1], Does.EndWith($"--as-merge study {gates}"));
        Assert.That(
            Run(["campaign", Plan, "--runs", "1", "--set", "arrival.within_m=0.001", .. gates.Split(' ')]).ExitCode,
            Is.EqualTo(1));
    }

    [TestCase("--require-success")]
    [TestCase("--require-sucess 0.9")]
    [TestCase("--shard:0/2")]
    [TestCase("--out=other")]
    [TestCase("--threads 2")]
    public void Submits_nothing_on_a_wrong_call(string options)
    {
        Assert.That(Submit($"--runs 10 {options}"), Is.EqualTo(2));
        Assert.That(Scratch["jobs"], Does.Not.Exist);
    }

    private int Submit(string options)
    {
        File.WriteAllText(Scratch["sbatch"], "#!/bin/sh\necho \"$*\" >>jobs\necho 7\n");
        File.SetUnixFileMode(Scratch["sbatch"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        string script = Path.Combine(Folders.Repository, "docs", "examples", "submit-campaign.sh");
        using Process process = Process.Start(
            new ProcessStartInfo("bash", [script, "2", "study", "plan.uplink", .. options.Split(' ')])
            {
                WorkingDirectory = Scratch.Root,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment =
                {
                    ["PATH"] = $"{Scratch.Root}:{Environment.GetEnvironmentVariable("PATH")}",
                    ["NRHO_ONBOARD"] = "true",
                },
            })!;
        return process.AwaitExitCode();
    }
}
