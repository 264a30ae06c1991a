using System.Globalization;
using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Contracts.Packaging.Codec;
using Nrho.Contracts.Time;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Scenarios;
using Nrho.Ground.Products.Scenarios.Toml;
using static System.FormattableString;

namespace Nrho.Ground.Products.Review;

/// <summary>Shows that a package is what its embedded scenario gives, by building that again.</summary>
public static class Rebuild
{
    // Another processor rounds sines and powers differently. That moves a setting by its last bits, and a trajectory
    // by as much as the integrators' and the correctors' own errors.
    private const double SettingTolerance = 1e-12, ArrayTolerance = 1e-6, EpochToleranceS = 1e-6;

    // There the search may also end at another plan that is as good, so plans are compared by their Δv.
    private const double PlanTolerance = 0.02, PlanToleranceMps = 1e-4;

    /// <param name="package">The package to check.</param>
    /// <param name="folders">Where to look for its kernel and its target's file.</param>
    /// <exception cref="PackageRefusedException">A source is missing or changed, or the rebuild differs.</exception>
    public static void Check(ValidatedPackage package, IReadOnlyList<string> folders)
    {
        Provenance provenance = package.Content.Provenance;
        string[] redirections =
        [
            .. provenance.Sources.GroupBy(KeyOf, source => SourceSearch.Find(source, folders).Replace('\\', '/'))
                .Select(paths => $"{paths.Key}={TomlFormat.List(paths.Select(TomlFormat.Text))}"),
        ];

        // Release 1.0.0 found a target's start a little differently, and a package of its making is held to that.
        bool mayBeOfRelease1 = provenance.ToolVersion == "1.0.0" && !package.Content.Flight.HasLegs
            && provenance.Sources.Any(source => source.Role is "oem" or "spk");
        if (mayBeOfRelease1 && RebuildsAsRelease1(package, redirections))
        {
            return;
        }

        PackageDifference[] differences = Compare(package, Build(package.Content, redirections, asRelease1: false));
        if (differences is [var first, ..])
        {
            string how = first.Extent ?? $"{first.First ?? "absent"} in place of {first.Second ?? "absent"}";
            string more = differences.Length > 1 ? $", and in {differences.Length - 1} more" : "";
            throw new PackageRefusedException(
                PackageFault.RebuildMismatch,
                $"it is not what its scenario builds. It differs in {first.Field} ({how}){more}. "
                + $"It says that release {provenance.ToolVersion} made it.");
        }
    }

    private static bool RebuildsAsRelease1(ValidatedPackage package, string[] redirections)
    {
        try
        {
            return Compare(package, Build(package.Content, redirections, asRelease1: true)) is [];
        }
        catch (PackageRefusedException)
        {
            return false;
        }
    }

    private static PackageDifference[] Compare(ValidatedPackage package, ValidatedPackage rebuilt) =>
    [
        .. PackageComparison.Between(package, rebuilt)
            .Where(difference => !IsExpected(difference.Field) && !IsRounding(difference)),
        .. PlanDifference(package.Content.Flight, rebuilt.Content.Flight),
    ];

    private static string KeyOf(SourceFile source) =>
        source.Role == Keys.Kernel.ShortName ? Keys.Kernel.Name : $"{Keys.Oem.Table}.{source.Role}";

    private static ValidatedPackage Build(UplinkPackage package, string[] redirections, bool asRelease1)
    {
        try
        {
            Scenario scenario = Scenario.Parse(package.Provenance.Scenario, "its scenario", folder: "", redirections);
            scenario.StartsAsRelease1 = asRelease1;

            // Another release's planner may do better or worse, so a plan of its making is taken over as it is.
            bool replans = package.Provenance.ToolVersion == PackageBuilder.ToolVersion;
            BuildResult built = replans ? PackageBuilder.Build(scenario) : PackageBuilder.BuildModels(scenario);
            FlightPlan? plan = replans ? built.Package.Flight.Plan : package.Flight.Plan;
            UplinkPackage rebuilt = built.Package with { Flight = built.Package.Flight with { Plan = plan } };
            return PackageReader.Read(PackageWriter.Write(rebuilt, StackForm.Factored));
        }
        catch (Exception failure) when (failure is InputException or PackageRefusedException)
        {
            throw new PackageRefusedException(PackageFault.RebuildFailed, failure.Message);
        }
    }

    private static PackageDifference[] PlanDifference(FlightSection flight, FlightSection rebuilt)
    {
        (double mps, double rebuiltMps) = (DeltaVMps(flight), DeltaVMps(rebuilt));
        return Math.Abs(mps - rebuiltMps) <= PlanTolerance * Math.Max(mps, rebuiltMps) + PlanToleranceMps
            ? []
            : [new("flight.plan", Invariant($"{mps:G4} m/s"), Invariant($"{rebuiltMps:G4} m/s"))];

        static double DeltaVMps(FlightSection flight) =>
            Enumerable.Range(0, flight.Legs.Count).Sum(leg => flight.Plan!.DeltaVMps(new(flight), leg));
    }

    /// <summary>The release and the paths may differ. The validator has held stacks and plans to the model.</summary>
    private static bool IsExpected(string field) => field.Split('.') is
        ["provenance", "tool_version" or "scenario"]
        or ["provenance", _, "path"]
        or ["flight", "stacks"]
        or ["flight", "stacks", "transition" or "thrust"]
        || PlanCodec.Keys.Any(key => field == "flight.plan." + key);

    private static bool IsRounding(PackageDifference difference) => difference switch
    {
        { Field: "simulation.start_tai_ns", First: { } first, Second: { } second } =>
            Math.Abs(EpochOf(first).SecondsSince(EpochOf(second))) <= EpochToleranceS,
        { Extent: null } => difference.Relative <= SettingTolerance,
        _ => difference.Relative <= ArrayTolerance,
    };

    private static Epoch EpochOf(string taiNanoseconds) =>
        new(long.Parse(taiNanoseconds, CultureInfo.InvariantCulture));
}
