using Nrho.Contracts;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Onboard.Store;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;
using Serilog;

namespace Nrho.Onboard.Cli.Campaigns;

/// <summary>A campaign on disk: its manifest, and the journal from which all its other files are made.</summary>
internal sealed class CampaignFolder(string root)
{
    public const string RunsFile = "runs.csv", PathsFile = "paths.svg";

    private const string ManifestName = "campaign.json", JournalName = "runs.journal";

    public string Root => root;

    public bool HasManifest => File.Exists(this[ManifestName]);

    public string this[string name] => Path.Combine(root, name);

    /// <summary>The journal of a campaign that has no folder. It goes away when it is closed.</summary>
    public static Journal TemporaryJournal(CampaignManifest manifest) =>
        manifest.JournalIn(File.Create(Path.GetTempFileName(), bufferSize: 1, FileOptions.DeleteOnClose));

    /// <summary>Keeps another command's files from replacing a campaign's.</summary>
    public static void DemandNone(string folder)
    {
        if (new CampaignFolder(folder).HasManifest)
        {
            throw new InputException($"{folder} holds a campaign, which is left as it is. Give --out another folder.");
        }
    }

    /// <summary>Whether the two are one campaign on disk, by any symbolic link.</summary>
    public bool SharesJournalWith(CampaignFolder other) =>
        WholeFile.WouldReplace(other[JournalName], this[JournalName]);

    public CampaignManifest ReadManifest() => HasManifest
        ? ManifestFile.Read(this[ManifestName])
        : throw new InputException($"{root}: there is no {ManifestName}. Name a folder that 'campaign --out' wrote.");

    /// <summary>Opens the journal for reading, which no campaign may be writing.</summary>
    public Journal ReadJournal(CampaignManifest manifest) =>
        manifest.JournalIn(Lock(FileMode.Open, FileAccess.Read, FileShare.Read));

    /// <summary>Starts a campaign here, or takes up the same one again. The open journal is a lock.</summary>
    /// <exception cref="InputException">The folder holds other results, or is in use. Nothing has changed.</exception>
    public Journal Claim(CampaignManifest manifest, ILogger log)
    {
        DemandOwnOrEmpty(manifest);
        Directory.CreateDirectory(root);
        FileStream stream = Lock(FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        try
        {
            // Another process may have come and gone before the lock was taken.
            if (DemandOwnOrEmpty(manifest) is { ToolVersion: var version } && version != ToolHost.Version)
            {
                log.Warning(
                    "Version {Version} of nrho-onboard began this campaign, and may have flown it otherwise.", version);
            }

            // This comes first, so that an older tool refuses a journal that it would take for torn.
            ManifestFile.Write(this[ManifestName], manifest);
            return manifest.JournalIn(stream);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private CampaignManifest? DemandOwnOrEmpty(CampaignManifest manifest)
    {
        if (HasManifest)
        {
            CampaignManifest present = ReadManifest();
            return present.DifferenceFrom(manifest) is not { } difference
                ? present
                : throw new InputException(
                    $"{root} holds another campaign, which is left as it is. It has {difference}. " +
                    $"Give --out another folder, or go on with: {present.Command} --out {Terminal.Quote(root)}");
        }

        string[] outputs = [JournalName, RunsFile, PathsFile, ResultFormats.SummaryFile, ResultFormats.ReportFile];
        string? other = outputs.FirstOrDefault(name => new FileInfo(this[name]) is { Exists: true, Length: > 0 });
        return other is null
            ? null
            : throw new InputException(
                $"{root} holds a {other} but no {ManifestName}, and is left as it is. Give --out another folder.");
    }

    private FileStream Lock(FileMode mode, FileAccess access, FileShare share)
    {
        try
        {
            return new(this[JournalName], mode, access, share, bufferSize: 0);
        }
        catch (IOException e)
        {
            throw new InputException(
                e is FileNotFoundException ? $"{root}: {JournalName} is missing. Run that campaign again."
                : StoreLock.IsHeldElsewhere(e) ? $"{root}: {e.Message} A campaign is at work there: wait for it to end."
                : $"{root}: {JournalName} cannot be opened ({e.Message.TrimEnd('.')}). Check the file system.",
                e);
        }
    }
}
