using System.Text.Json.Serialization;
using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Cli.Settings;
using Nrho.Onboard.Dense;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Tooling.Presentation;

namespace Nrho.Onboard.Cli.Campaigns;

/// <summary>
/// What a campaign is: the content of campaign.json. The names of these properties are part of that released format.
/// </summary>
internal sealed record CampaignManifest
{
    public const int CurrentFormat = 2, MaxRuns = 100_000_000;

    public required int FormatVersion { get; init; }

    public required string ToolVersion { get; init; }

    public required PackageLabel Package { get; init; }

    public required IReadOnlyList<ControllerKind> Controllers { get; init; }

    /// <summary>Format 1 has none, and was flown by the staged one.</summary>
    public SolverKind Solver { get; init; }

    public required ulong Seed { get; init; }

    /// <summary>Of the whole campaign, and not of this shard alone.</summary>
    public required int Runs { get; init; }

    public required Shard Shard { get; init; }

    public required IReadOnlyList<string> Set { get; init; }

    public required WindowFacts Window { get; init; }

    /// <summary>Null in format 1.</summary>
    public FlightFacts? Flight { get; init; }

    [JsonIgnore]
    public FlightFacts Facts => Flight ?? Window.AsFormat1Flight();

    [JsonIgnore]
    public RunRange ShardRuns => Shard.RunsOf(Runs);

    [JsonIgnore]
    public bool IsSound =>
        Controllers.Count > 0 && Controllers.All(Enum.IsDefined) && Controllers.Distinct().SequenceEqual(Controllers) &&
        Shard.Index >= 0 && Shard.Index < Shard.Count && Shard.Count <= Runs && Runs <= MaxRuns &&
        Set.All(assignment => assignment is not null) && Window.Corridor.Axis.Length is > 0.999 and < 1.001 &&
        Enum.IsDefined(Solver) && (Flight?.IsSound ?? FormatVersion == 1);

    [JsonIgnore]
    public string Command =>
        $"{Package.Command("campaign")} --runs {Runs} " +
        $"--controller {ControllerList}{Solver.AsOption()} --seed {Seed}" +
        (Shard == Shard.Whole ? "" : $" --shard {Shard}") + Overrides.AsOptions(Set);

    private string ControllerList => string.Join(',', Controllers.Select(ControllerNames.Name));

    public Journal JournalIn(Stream stream) => new(stream, ShardRuns, Controllers.Count, Facts.Legs);

    public string ReplayCommand(ControllerKind kind, int run) =>
        Overrides.ReplayCommand(Package, kind.Name(), Seed, run, Set) + Solver.AsOption();

    /// <summary>The settings that keep these runs from joining another campaign's, in words, or null.</summary>
    public string? DifferenceFrom(CampaignManifest other)
    {
        string[] differences =
        [
            .. Settings().Zip(other.Settings())
                .Where(pair => pair.First != pair.Second)
                .Select(pair => $"{pair.First.Name} {pair.First.Value}, not {pair.Second.Value}"),
        ];
        return differences.Length == 0 ? null : string.Join("; ", differences);
    }

    private (string Name, string Value)[] Settings() =>
    [
        ("the package with SHA-256", Package.Sha256),
        ("--controller", ControllerList),
        ("--solver", Solver.Name()),
        ("--seed", $"{Seed}"),
        ("--runs", $"{Runs}"),
        ("--shard", $"{Shard}"),
        ("--set", Set.Count == 0 ? "(none)" : string.Join(' ', Set)),
    ];
}

/// <summary>What every format says of the package, which is not at hand when shards are merged.</summary>
internal sealed record WindowFacts(int Steps, double StepS, string? StartUtc, double Risk, Corridor Corridor)
{
    public static WindowFacts Of(UplinkPackage package) => new(
        package.Flight.Steps,
        package.Flight.StepDurationS,
        package.Simulation.Start?.RoundToMilliseconds().ToString(),
        package.Flight.Tuning.Risk,
        package.Flight.Corridor);

    /// <summary>Such a campaign flew a single window in LVLH, and could not change what counts as arrival.</summary>
    public FlightFacts AsFormat1Flight() => new(
        HasLegs: false,
        [new("window", Steps * StepS, Steps, [new CorridorRule(Corridor), ArrivalRule.Default])],
        LvlhConvention.Synodic,
        [
            new("window", $"{Readable.Window(Steps, StepS, StartUtc)}; to {ArrivalRule.Default.Demand()}"),
            FlightDescription.Cone(Corridor),
            new("orbit, vehicle", "not recorded in format 1: nrho-ground inspect tells them from the package"),
        ]);
}
