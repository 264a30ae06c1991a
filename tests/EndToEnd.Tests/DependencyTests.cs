using System.Reflection;
using System.Xml.Linq;
using Nrho.TestSupport;

namespace Nrho.EndToEnd.Tests;

/// <summary>The dependency rules of docs/architecture.md.</summary>
public sealed class DependencyTests
{
    [TestCase("ground", "ground", "shared")]
    [TestCase("onboard", "onboard", "shared")]
    [TestCase("shared", "shared")]
    public void Ground_and_onboard_meet_only_in_shared(string side, params string[] allowed)
    {
        string[] referenced =
        [
            .. from project in Projects(side)
               from reference in References(project, "ProjectReference")
               select Path.GetRelativePath(Folders.Repository, Path.Combine(project, "..", reference))
                   .Split(Path.DirectorySeparatorChar)[0],
        ];

        Assert.That(referenced.Distinct(), Is.EquivalentTo(allowed));
    }

    [TestCase("onboard", "Onboard.Flight", "Nrho.Contracts", "Nrho.Guidance", "Nrho.Numerics")]
    [TestCase("shared", "Guidance", "Nrho.Contracts", "Nrho.Numerics")]
    public void Flight_code_rests_on_other_flight_code_alone(string side, string name, params string[] allowed)
    {
        string project = Projects(side).Single(path => Path.GetFileNameWithoutExtension(path) == name);

        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(
            AssembliesUsedBy(project).Where(used => !used.StartsWith("System.", StringComparison.Ordinal)),
            Is.EquivalentTo(allowed));
        Assert.That(References(project, "PackageReference"), Does.Contain("Microsoft.CodeAnalysis.BannedApiAnalyzers"));
    }

    [Test]
    public void Only_the_tools_and_their_tooling_print()
    {
        string[] printers = ["System.Console", "Serilog", "Spectre.Console", "Nrho.Tooling"];
        string[] sides = ["ground", "onboard", "shared"];

        IEnumerable<string> printing = sides.SelectMany(Projects)
            .Where(project => AssembliesUsedBy(project).Intersect(printers).Any())
            .Select(project => Path.GetFileNameWithoutExtension(project));

        Assert.That(printing, Is.EquivalentTo(["Ground.Cli", "Onboard.Cli", "Tooling"]));
    }

    private static string[] Projects(string side) =>
        Directory.GetFiles(Path.Combine(Folders.Repository, side), "*.csproj", SearchOption.AllDirectories);

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument.Load(project).Descendants(kind).Select(item => (string)item.Attribute("Include")!);

    private static IEnumerable<string> AssembliesUsedBy(string project)
    {
        string name = (string?)XDocument.Load(project).Descendants("AssemblyName").SingleOrDefault()
            ?? "Nrho." + Path.GetFileNameWithoutExtension(project);
        return Assembly.Load(name).GetReferencedAssemblies().Select(assembly => assembly.Name!);
    }
}
