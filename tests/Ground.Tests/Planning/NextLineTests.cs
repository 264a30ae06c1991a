using Nrho.Contracts.Packaging;
using Nrho.Ground.Cli.Integrity;
using Nrho.Ground.Cli.Packages;
using Nrho.TestSupport;

namespace Nrho.Ground.Tests.Planning;

/// <summary>What is printed after "Next:" runs as it is, and keeps the options that matter.</summary>
[NonParallelizable]
public sealed class NextLineTests
{
    [Test]
    public void A_signed_package_is_verified_and_replayed_with_its_key_and_rebuilt_in_its_form()
    {
        using var folder = new ScratchFolder();
        (string package, string trust) = (folder["a.uplink"], $"--trust {folder["ops.pub"]}");
        Assert.That(Run("keygen", "-o", folder["ops"]).Output, Does.Contain("sign PKG").And.Not.Contain("Next:"));
        ToolResult built = Run(
            "build", Folders.Scenario("gateway-apolune"), "--set", "window.steps=4", "--stacks", "factored",
            "--sign", folder["ops.key"], "-o", package);
        Assert.That(Next(built), Is.EqualTo($"nrho-ground verify {package} {trust}"));
        Assert.That(Next(Run(Next(built).Split(' ')[1..])), Is.EqualTo($"nrho-onboard replay {package} {trust}"));

        ToolResult resolved = Run("inspect", package, "--scenario");
        File.WriteAllText(folder["resolved.toml"], resolved.Output);
        string[] options = resolved.Error.TrimEnd().TrimEnd('.').Split(" with ")[^1].Split(' ');
        Run(["build", folder["resolved.toml"], .. options, "-o", folder["b.uplink"]]);
        Assert.That(
            PackageReader.ReadFile(folder["b.uplink"]).Sha256, Is.EqualTo(PackageReader.ReadFile(package).Sha256));
        Run("build", folder["resolved.toml"], "-o", folder["full.uplink"]);
        Assert.That(Run("inspect", folder["full.uplink"], "--scenario").Error, Is.Empty);

        File.Delete(folder["ops.pub"]);
        Assert.That(Next(Run("sign", package, "--key", folder["ops.key"])), Does.EndWith($"verify {package}"));
    }

    private static string Next(ToolResult result) => result.Output.Split("\nNext: ")[1].TrimEnd();

    private static ToolResult Run(params string[] arguments)
    {
        ToolResult result = Tool.RunInProcess(
            [new KeygenCommand(), new BuildCommand(), new SignCommand(), new VerifyCommand(), new InspectCommand()],
            arguments);
        Assert.That(result.ExitCode, Is.Zero, result.Error);
        return result;
    }
}
