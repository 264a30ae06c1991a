using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Packages;

/// <summary>The packages of every release must load and fly for ever.</summary>
public class ReleasedPackageTests
{
    private static string Root => Path.Combine(Folders.Repository, "products", "packages");

    private static IEnumerable<string> Files =>
        Directory.GetFiles(Root, "*" + PackageFormat.Extension, SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(Root, file))
            .Order();

    private static IEnumerable<int> Versions => Enumerable.Range(1, PackageFormat.NewestVersion);

    [Test]
    public void Loads_and_flies_to_the_target([ValueSource(nameof(Files))] string file)
    {
        UplinkPackage package = PackageReader.ReadFile(Path.Combine(Root, file)).Content;
        Simulator simulator = new(package);
        foreach (ControllerKind kind in package.Flight.Controllers())
        {
            FlightMetrics flight = simulator.Fly(Controllers.Create(kind, package.Flight), seed: 0, run: 0).Metrics;
            if (package.Flight.HasLegs)
            {
                Assert.That(flight.Broken, Is.Empty);
                continue;
            }

            Assert.That(flight.MissM, Is.LessThan(package.Flight.PlannedStart.PositionM.Length / 2), $"{kind}");
            Assert.That(flight.CorridorKept || kind == ControllerKind.Nominal, $"{kind} keeps the corridor");
        }
    }

    [TestCaseSource(nameof(Versions))]
    public void Each_format_version_is_kept_in_both_forms_and_signed(int version)
    {
        string folder = Path.Combine(Root, $"v{version}");
        ValidatedPackage[] packages =
            [.. Directory.GetFiles(folder, "*" + PackageFormat.Extension).Select(file => PackageReader.ReadFile(file))];

        Assert.That(
            packages.Select(package => new PackageEdit(package.Bytes.ToArray())["format_version"]),
            Is.All.EqualTo(version));
        Assert.That(packages.Select(package => package.Form).Distinct(), Is.EquivalentTo(Enum.GetValues<StackForm>()));
        Assert.That(
            packages.Select(package => package.Signer),
            Does.Contain(TrustedKey.ReadFile(Path.Combine(folder, "signed.pub")).Fingerprint));
    }
}
