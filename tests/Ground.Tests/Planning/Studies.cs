using System.Collections.Concurrent;
using Nrho.Contracts.Model;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Planning;
using Nrho.Ground.Products.Scenarios;
using Nrho.TestSupport;

namespace Nrho.Ground.Tests.Planning;

/// <summary>Example scenarios, each searched and studied once for all the tests of a run.</summary>
internal static class Studies
{
    private static readonly ConcurrentDictionary<string, Lazy<BuildResult>> Builds = new();
    private static readonly ConcurrentDictionary<string, Lazy<PlanStudy>> Studied = new();

    public static UplinkPackage Package(string name) => Built(name).Package;

    public static PlanReport Report(string name) => Built(name).Plan.Value;

    public static PlanStudy Of(string name) =>
        Studied.GetOrAdd(name, _ => new(() => new(Package(name), Report(name).Search))).Value;

    private static BuildResult Built(string name) => Builds.GetOrAdd(
        name, _ => new(() => PackageBuilder.Build(Scenario.Load(Folders.Scenario(name), Paths(name))))).Value;

    private static string[] Paths(string name) => name != "artemis2-sun" ? [] :
    [
        $"environment.kernel='{Folders.PublicData("spk/de440s_excerpt_2025_2030.bsp")}'",
        $"target.oem='{Folders.PublicData("oem/artemis2_2026_04_10.asc")}'",
    ];
}
