using System.CommandLine;
using Nrho.Contracts;
using Nrho.Onboard.Cli.Settings;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Tooling.Hosting;

namespace Nrho.Onboard.Cli.Campaigns;

internal sealed class MergeCommand : ToolCommand
{
    private readonly Argument<string[]> _shards =
        new("DIR") { Description = "The folder of each shard, in any order.", Arity = ArgumentArity.OneOrMore };

    private readonly GateOptions _gates = new();
    private readonly Option<string> _out = FlightOptions.Out("Write the whole campaign here.");

    public MergeCommand()
        : base(
            "merge",
            "Join the shards of a campaign.",
            "nrho-onboard merge shards/* --out campaign --require-success 0.999")
    {
        Add(_shards);
        _out.Required = true;
        Array.ForEach<Option>([_out, .. _gates.All], Add);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var shards = new ShardSet(invocation.Get(_shards), invocation.Log);
        Gate[] gates = _gates.Asked(invocation, shards.Whole);
        var folder = new CampaignFolder(invocation.Get(_out)!);
        if (shards.Folders.Any(shard => shard.SharesJournalWith(folder)))
        {
            throw new InputException($"--out {folder.Root} is among the shards. Merge into a folder of its own.");
        }

        using Journal journal = folder.Claim(shards.Whole, invocation.Log);
        journal.Clear();
        foreach (CampaignFolder shard in shards.Folders)
        {
            using Journal part = shard.ReadJournal(shard.ReadManifest());
            journal.Append(part);
        }

        return new CampaignResult(shards.Whole, journal, gates).Publish(invocation, folder);
    }
}
