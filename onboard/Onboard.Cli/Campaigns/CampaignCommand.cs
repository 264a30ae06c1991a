using System.CommandLine;
using System.CommandLine.Parsing;
using Nrho.Contracts;
using Nrho.Contracts.Packaging;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Cli.Settings;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Tooling.Hosting;

namespace Nrho.Onboard.Cli.Campaigns;

internal sealed class CampaignCommand : ToolCommand
{
    private readonly PackageArgument _package = new();
    private readonly Option<int?> _runs =
        FlightOptions.Number("--runs", "N", "How many runs the whole campaign has.", 1, CampaignManifest.MaxRuns);

    private readonly Option<ControllerKind[]> _controllers = new("--controller")
    {
        Description = $"One or more of {ControllerNames.Choices}. [default: {ControllerNames.Default.Name()}]",
        HelpName = "C,C",
        CustomParser = result =>
        [
            .. result.Tokens.SelectMany(token => token.Value.Split(','))
                .Select(name => ControllerNames.Parse(name, result))
                .Distinct(),
        ],
    };

    private readonly SolverOption _solver = new();
    private readonly Option<ulong?> _seed = FlightOptions.Seed();
    private readonly Option<int?> _threads =
        FlightOptions.Number("--threads", "T", "How many runs fly at once. [default: one for each core]", 1, 1024);

    private readonly Option<Shard?> _shard = new("--shard")
    {
        Description = "Fly only part I of COUNT, counted from 0, for merge to join.",
        HelpName = "I/COUNT",
        CustomParser = ParseShard,
    };

    private readonly GateOptions _gates = new();
    private readonly Option<string[]> _set = FlightOptions.Set();
    private readonly Option<string> _out = FlightOptions.Out(
        "Write runs.csv, summary.json and report.html here. After a stop, the same command goes on from there.");

    public CampaignCommand()
        : base(
            "campaign",
            "Fly many runs with random errors, and compare controllers on them.",
            "nrho-onboard campaign plan.uplink --runs 1000 --controller nominal,robust,guarded --out campaign",
            "nrho-onboard campaign plan.uplink --runs 2000 --set truth.noise_scale=2 --require-success 0.99",
            "nrho-onboard campaign plan.uplink --runs 1000000 --shard 3/100 --out shards/3")
    {
        _package.AddTo(this);
        _runs.Required = true;
        Array.ForEach<Option>(
            [_runs, _controllers, _solver, _seed, _threads, _shard, .. _gates.All, _set, _out], Add);
    }

    public override ExitCode Run(Invocation invocation)
    {
        ValidatedPackage package = _package.Open(invocation);
        var overrides = Overrides.Parse(package.Content, invocation.Get(_set) ?? [], invocation.Log);
        CampaignManifest manifest = Describe(invocation, package, overrides);
        Gate[] gates = _gates.Asked(invocation, manifest);
        CampaignFolder? folder = invocation.Get(_out) is { } path ? new(path) : null;
        using Journal journal = folder?.Claim(manifest, invocation.Log) ?? CampaignFolder.TemporaryJournal(manifest);

        CampaignRunner runner = new(new(overrides.Package, overrides.Conditions), manifest.Controllers, manifest.Seed)
        {
            Load = kind => manifest.Solver.Load(kind, overrides.Package.Flight, package.Stacks),
        };
        Fly(invocation, runner, journal);
        if (!journal.IsComplete)
        {
            invocation.Log.Warning(
                "Stopped after {Finished} of {Planned} runs. {Advice}",
                journal.Finished.Count,
                journal.Planned.Count,
                folder is null ? "With --out, a campaign can go on later." : "The same command goes on from there.");
        }

        return journal.Finished.Count == 0
            ? ExitCode.Interrupted
            : new CampaignResult(manifest, journal, gates) { Threads = invocation.Get(_threads) }
                .Publish(invocation, folder);
    }

    private static Shard? ParseShard(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        if (text.Split('/') is [var first, var second] && int.TryParse(first, out int index) &&
            int.TryParse(second, out int count) && index >= 0 && index < count)
        {
            return new(index, count);
        }

        result.AddError(
            $"--shard: '{text}' will not do. Shards count from 0: those of four are 0/4, 1/4, 2/4 and 3/4.");
        return null;
    }

    private CampaignManifest Describe(Invocation invocation, ValidatedPackage package, Overrides overrides)
    {
        (int runs, Shard shard) = (invocation.Get(_runs)!.Value, invocation.Get(_shard) ?? Shard.Whole);
        if (shard.Count > runs)
        {
            throw new InputException(
                $"--shard {shard}: {runs} runs do not fill {shard.Count} shards. Use fewer shards.");
        }

        ControllerKind[] controllers = invocation.Get(_controllers) is [_, ..] chosen
            ? [.. chosen.Select(kind => kind.For(package.Content.Flight))]
            : [ControllerNames.Default];
        return new()
        {
            FormatVersion = CampaignManifest.CurrentFormat,
            ToolVersion = ToolHost.Version,
            Package = _package.LabelOf(invocation, package),
            Controllers = controllers,
            Solver = _solver.Of(invocation, package, controllers),
            Seed = invocation.Get(_seed) ?? 0,
            Runs = runs,
            Shard = shard,
            Set = overrides.Assignments,
            Window = WindowFacts.Of(package.Content),
            Flight = FlightFacts.Of(overrides.Package, overrides.Conditions),
        };
    }

    private void Fly(Invocation invocation, CampaignRunner runner, Journal journal)
    {
        if (journal.TornBytes > 0 && !journal.IsComplete)
        {
            invocation.Log.Warning(
                "The journal ends in {Bytes} unsound bytes. Their runs fly again.", journal.TornBytes);
        }

        if (journal.Finished.Count > 0)
        {
            invocation.Log.Information(
                "Resuming: {Finished} of {Planned} runs are on disk.", journal.Finished.Count, journal.Planned.Count);
        }

        int threads = invocation.Get(_threads) ?? Environment.ProcessorCount;
        using var interruption = new Interruption();
        invocation.Log.Debug("Flying on {Threads} threads", threads);
        ProgressDisplay.Run(
            invocation,
            "runs",
            journal.Finished.Count,
            journal.Planned.Count,
            onProgress => runner.Fly(journal, threads, onProgress, interruption.Token));
    }
}
