using System.Text.Json.Nodes;
using System.Xml.Linq;
using Nrho.Contracts.Packaging;
using Nrho.TestSupport;

namespace Nrho.EndToEnd.Tests.Integrity;

public class VerifyTests
{
    [Test]
    public void Judges_every_package_below_a_folder_and_reports_for_CI()
    {
        using ScratchFolder folder = new();
        byte[] good = SmallPackages.Hybrid.Bytes();
        Directory.CreateDirectory(folder[".hidden"]);
        File.WriteAllBytes(folder["good.uplink"], good);
        File.WriteAllBytes(folder[".hidden/short & cut.UPLINK"], good[..100]);
        File.WriteAllBytes(folder["lying.uplink"], new PackageEdit(good).Set("flight.controller.risk", 0.1).ToBytes());
        File.WriteAllBytes(
            folder["turned.uplink"], new PackageEdit(good).Transpose("flight.model.transition", 1).ToBytes());
        File.WriteAllText(folder["notes.txt"], "no package");

        ToolResult result = Tool.Ground.Run("verify", folder.Root, "--deep", "--json", "--junit", folder["report.xml"]);

        string?[] faults = ["Truncated", null, "RebuildMismatch", "PhysicsMismatch"];
        Assert.That(result.ExitCode, Is.EqualTo(1));
        Assert.That(result.Json["packages"]!.AsArray().Select(entry => (string?)entry!["fault"]), Is.EqualTo(faults));
        Assert.That(File.ReadAllText(folder["report.xml"]), Does.EndWith("</testsuites>\n"));
        XElement suite = XDocument.Load(folder["report.xml"]).Descendants("testsuite").Single();
        Assert.That(((int?)suite.Attribute("tests"), (int?)suite.Attribute("failures")), Is.EqualTo((4, 3)));
        Assert.That(
            suite.Elements().Select(test => (string?)test.Element("failure")?.Attribute("type")), Is.EqualTo(faults));
    }

    [Test]
    public void Fails_when_it_finds_no_package()
    {
        using ScratchFolder folder = new();
        ToolResult result = Tool.Ground.Run("verify", folder.Root);
        Assert.That(result.ExitCode, Is.EqualTo(1));
        Assert.That(result.Output, Does.Contain("NoPackage"));
        Assert.That(Tool.Ground.Run("verify", folder["absent"]).ExitCode, Is.EqualTo(2));
    }

    [Test]
    public void Trusts_a_package_once_it_is_signed_with_a_new_key()
    {
        using ScratchFolder folder = new();
        string package = folder["a.uplink"], key = folder["ops.key"], trust = folder["ops.pub"];
        File.WriteAllBytes(package, SmallPackages.Smallest.Bytes());
        Assert.That(Tool.Ground.Run("keygen", "-o", folder["ops"]).ExitCode, Is.Zero);
        if (!OperatingSystem.IsWindows())
        {
            Assert.That(File.GetUnixFileMode(key), Is.EqualTo(UnixFileMode.UserRead | UnixFileMode.UserWrite));
        }

        string secret = File.ReadAllText(key);
        Assert.That(Tool.Ground.Run("keygen", "-o", folder["ops"]).ExitCode, Is.EqualTo(2));
        Assert.That(File.ReadAllText(key), Is.EqualTo(secret));

        Assert.That(Tool.Ground.Run("verify", package, "--trust", trust).Output, Does.Contain("NotSigned"));
        Assert.That(Tool.Ground.Run("sign", package, "--key", key).ExitCode, Is.Zero);
        Assert.That(PackageReader.ReadFile(package).Signer, Is.EqualTo(TrustedKey.ReadFile(trust).Fingerprint));
    }

    [Test]
    public void Diff_exits_with_1_only_for_a_difference()
    {
        using ScratchFolder folder = new();
        File.WriteAllBytes(folder["a"], SmallPackages.Smallest.Bytes());
        File.WriteAllBytes(folder["b"], SmallPackages.Hybrid.Bytes());
        Assert.That(Tool.Ground.Run("diff", folder["a"], folder["a"]).ExitCode, Is.Zero);

        ToolResult result = Tool.Ground.Run("diff", folder["a"], folder["b"], "--json");
        JsonNode steps = result.Json["settings"]!.AsArray().Single(entry => (string?)entry!["name"] == "window.steps")!;
        Assert.That((result.ExitCode, (string?)steps["a"], (string?)steps["b"]), Is.EqualTo((1, "1", "3")));
    }
}
