using System.Collections.Concurrent;
using Nrho.Contracts.Model;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Scenarios;

namespace Nrho.TestSupport;

/// <summary>Packages of the example scenarios, each built once for all the tests of a run.</summary>
public static class ExamplePackages
{
    private static readonly ConcurrentDictionary<string, Lazy<UplinkPackage>> Built = new();

    /// <summary>The package of <see cref="Folders.Scenario"/>, with overrides such as "window.steps=10".</summary>
    public static UplinkPackage Build(string name, params string[] overrides) =>
        Once(PackageBuilder.Build, name, overrides);

    /// <summary>The same before any plan is sought, for tests of the models alone.</summary>
    public static UplinkPackage Unplanned(string name, params string[] overrides) =>
        Once(PackageBuilder.BuildModels, name, overrides);

    private static UplinkPackage Once(Func<Scenario, BuildResult> build, string name, string[] overrides) =>
        Built.GetOrAdd(
            string.Join('\n', [build.Method.Name, name, .. overrides]),
            _ => new(() => build(Scenario.Load(Folders.Scenario(name), overrides)).Package)).Value;
}
