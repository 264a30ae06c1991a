using Nrho.Contracts;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Tooling.Output;
using Serilog;

namespace Nrho.Onboard.Cli.Campaigns;

/// <summary>Folders that hold every shard of one campaign, each once and each finished.</summary>
internal sealed class ShardSet
{
    private const int MostNamed = 50;

    /// <exception cref="InputException">They do not. The message names all that is amiss.</exception>
    public ShardSet(IEnumerable<string> paths, ILogger log)
    {
        Part[] parts =
        [
            .. paths.Select(path => new CampaignFolder(path))
                .Select(folder => new Part(folder, folder.ReadManifest()))
                .OrderBy(part => part.Manifest.Shard.Index),
        ];
        Refuse(Strangers(parts));

        // The whole holds flights of its newest shard's format, and that shard says the most about them. If any shard
        // had the signature checked, so do the whole's commands.
        Whole = parts.MaxBy(part => part.Manifest.FormatVersion)!.Manifest with
        {
            Package = (parts.FirstOrDefault(part => part.Manifest.Package.Trust is not null) ?? parts[0])
                .Manifest.Package,
            Shard = Shard.Whole,
        };
        Refuse([.. Missing(parts, Whole), .. Doubled(parts), .. parts.SelectMany(Unfinished)]);
        if (parts.DistinctBy(part => part.Manifest.ToolVersion).Count() > 1)
        {
            log.Warning("Different versions of nrho-onboard made these shards, and may have flown them otherwise.");
        }

        Folders = [.. parts.Select(part => part.Folder)];
    }

    public CampaignManifest Whole { get; }

    /// <summary>In the order of their runs.</summary>
    public IReadOnlyList<CampaignFolder> Folders { get; }

    private static void Refuse(IEnumerable<string> faults)
    {
        if (faults.ToArray() is [_, ..] found)
        {
            throw new InputException("These shards cannot be merged:\n  " + string.Join("\n  ", found.Take(MostNamed)));
        }
    }

    private static IEnumerable<string> Strangers(Part[] parts) =>
        from part in parts
        let place = parts[0].Manifest.Shard with { Index = part.Manifest.Shard.Index }
        let sibling = parts[0].Manifest with { Shard = place }
        let difference = part.Manifest.DifferenceFrom(sibling)
        where difference is not null
        select $"{part.Folder.Root} is of a different campaign than {parts[0].Folder.Root}: it has {difference}. " +
            "Name the shards of one campaign.";

    private static IEnumerable<string> Missing(Part[] parts, CampaignManifest whole)
    {
        int count = parts[0].Manifest.Shard.Count;
        HashSet<int> present = [.. parts.Select(part => part.Manifest.Shard.Index)];
        int missing = count - present.Count;
        if (missing > 0)
        {
            IEnumerable<Shard> named = Enumerable.Range(0, count)
                .Where(index => !present.Contains(index))
                .Take(MostNamed)
                .Select(index => new Shard(index, count));
            yield return $"Missing: shard {string.Join(", ", named)}" +
                (missing > MostNamed ? $" and {missing - MostNamed} more" : "") +
                ". Name each one's folder, or fly it, as in: " +
                $"{(whole with { Shard = named.First() }).Command} --out DIR";
        }
    }

    private static IEnumerable<string> Doubled(Part[] parts) =>
        from part in parts
        group part.Folder.Root by part.Manifest.Shard into same
        where same.Count() > 1
        select $"Doubled: shard {same.Key} is in {string.Join(" and ", same)}. Name it once.";

    private static IEnumerable<string> Unfinished(Part part)
    {
        using Journal journal = part.Folder.ReadJournal(part.Manifest);
        return journal.IsComplete
            ? []
            :
            [
                $"Unfinished: shard {part.Manifest.Shard} has " +
                $"{journal.Finished.Count} of {journal.Planned.Count} runs. " +
                $"Go on with: {part.Manifest.Command} --out {Terminal.Quote(part.Folder.Root)}",
            ];
    }

    private sealed record Part(CampaignFolder Folder, CampaignManifest Manifest);
}
