using Nrho.Contracts;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Tooling.Output;

namespace Nrho.Onboard.Cli.Campaigns;

/// <summary>What follows a finished shard: one that the folders beside it lack, or else their merge.</summary>
internal static class NextShard
{
    /// <summary>More are flown by a scheduler, whose jobs should not each read every other's folder.</summary>
    public const int MostShards = 100;

    public static string Command(CampaignResult result, CampaignFolder own)
    {
        CampaignManifest manifest = result.Manifest;
        string root = Path.TrimEndingDirectorySeparator(own.Root), parent = Path.GetDirectoryName(root) ?? "";
        Dictionary<int, CampaignFolder> found = new() { [manifest.Shard.Index] = own };
        foreach (CampaignFolder folder in FoldersIn(parent).OrderByDescending(IsFinished))
        {
            if (ShardIn(folder, manifest) is { } index)
            {
                found.TryAdd(index, folder);
            }
        }

        IEnumerable<int> all = Enumerable.Range(0, manifest.Shard.Count);
        if (all.Where(index => !IsFinished(found.GetValueOrDefault(index))).ToArray() is not [int next, ..])
        {
            return $"nrho-onboard merge {string.Join(' ', all.Select(index => Terminal.Quote(found[index].Root)))}" +
                $"{result.GateOptions} --out {FreeFolder.Numbered("campaign")}";
        }

        // After shards/3 comes shards/4.
        string name = Path.GetFileName(root), number = $"{manifest.Shard.Index}";
        string stem = name.EndsWith(number, StringComparison.Ordinal) ? name[..^number.Length] : "shard-";
        string place = found.GetValueOrDefault(next)?.Root ?? FreeFolder.Named(Path.Combine(parent, stem + next));
        return result.CommandToFly(manifest.Shard with { Index = next }, place);
    }

    private static IEnumerable<CampaignFolder> FoldersIn(string parent) =>
        Directory.GetDirectories(parent.Length > 0 ? parent : ".", "*", new EnumerationOptions())
            .Order(StringComparer.Ordinal)
            .Select(path => new CampaignFolder(Path.Combine(parent, Path.GetFileName(path))));

    private static bool IsFinished(CampaignFolder? folder) => File.Exists(folder?[ResultFormats.SummaryFile]);

    private static CampaignManifest Sibling(CampaignManifest manifest, int index) =>
        manifest with { Shard = new Shard(index, manifest.Shard.Count) };

    // Null for a folder that holds anything else.
    private static int? ShardIn(CampaignFolder folder, CampaignManifest manifest)
    {
        try
        {
            return folder.HasManifest && folder.ReadManifest() is { Shard.Index: int index } other &&
                other.DifferenceFrom(Sibling(manifest, index)) is null
                    ? index
                    : null;
        }
        catch (Exception e) when (e is InputException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
