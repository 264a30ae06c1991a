using Nrho.Contracts;
using Nrho.Contracts.Packaging;
using Nrho.Ground.Products.Scenarios.Toml;
using Nrho.Settings;

namespace Nrho.Ground.Products.Review;

/// <summary>What a reviewer needs to know of the step from one package to another.</summary>
/// <param name="Settings">The keys of the embedded scenarios, in the scenario's units.</param>
/// <param name="Fields">The packages' own scalars and vectors, in SI, and who signed them.</param>
/// <param name="Arrays">The matrices and tracks that both have.</param>
internal sealed record PackageDiff(
    IReadOnlyList<PackageDifference> Settings,
    IReadOnlyList<PackageDifference> Fields,
    IReadOnlyList<PackageDifference> Arrays)
{
    /// <summary>True exactly when the digests and the signers are the same.</summary>
    public bool IsEmpty => Settings.Count + Fields.Count + Arrays.Count == 0;

    public static PackageDiff Between(ValidatedPackage first, ValidatedPackage second)
    {
        PackageDifference[] settings =
            SettingsBetween(first.Content.Provenance.Scenario, second.Content.Provenance.Scenario);
        List<PackageDifference> rest = [.. PackageComparison.Between(first, second)];
        if (settings.Length > 0)
        {
            rest.RemoveAll(difference => difference.Field == "provenance.scenario");
        }
        else if (rest.Count == 0 && first.Sha256 != second.Sha256)
        {
            // The same values, in another order or encoding.
            rest.Add(new("sha256", first.Sha256, second.Sha256));
        }

        if (first.Signer != second.Signer)
        {
            rest.Add(new("signer", first.Signer, second.Signer));
        }

        return new(
            settings,
            rest.FindAll(difference => difference.Extent is null),
            rest.FindAll(difference => difference.Extent is not null));
    }

    /// <summary>It reads plain TOML and not scenarios, so that it also names the keys of a later release.</summary>
    private static PackageDifference[] SettingsBetween(string firstToml, string secondToml)
    {
        try
        {
            Dictionary<string, string> first = Read(firstToml), second = Read(secondToml);
            return
            [
                .. from key in first.Keys.Union(second.Keys)
                   where first.GetValueOrDefault(key) != second.GetValueOrDefault(key)
                   select new PackageDifference(key, first.GetValueOrDefault(key), second.GetValueOrDefault(key)),
            ];
        }
        catch (InputException)
        {
            // Text that is not TOML shows as one changed field.
            return [];
        }

        static Dictionary<string, string> Read(string toml) => TomlDocument.Read(toml, "the embedded scenario")
            .SelectMany(entry => entry.Value is TomlTable table
                ? table.Entries.Select(item => item with { Name = $"{entry.Name}.{table.Name}.{item.Name}" })
                : [entry])
            .Where(entry => entry.Value is not null)
            .GroupBy(entry => entry.Name, entry => entry.Value!.Source)
            .ToDictionary(values => values.Key, values => string.Join(", ", values));
    }
}
