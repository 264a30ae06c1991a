using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Nrho.Tooling.Output;

namespace Nrho.Onboard.Cli.Presentation;

/// <summary>Which package a result is about.</summary>
/// <param name="Path">As the user gave it, for the commands that repeat the result.</param>
/// <param name="Name">The scenario's name.</param>
/// <param name="Spacecraft">The chaser.</param>
/// <param name="Sequence">The uplink's number.</param>
/// <param name="Sha256">The package's digest.</param>
internal sealed record PackageLabel(string Path, string Name, string Spacecraft, long Sequence, string Sha256)
{
    /// <summary>The path that --trust was given, if any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Trust { get; init; }

    /// <summary>The start of a command line that opens the package again, with the same checks.</summary>
    public string Command(string verb) =>
        $"nrho-onboard {verb} {Terminal.Quote(Path)}" + (Trust is null ? "" : $" --trust {Terminal.Quote(Trust)}");

    public JsonObject ToJson() => new()
    {
        ["name"] = Name,
        ["spacecraft"] = Spacecraft,
        ["sequence"] = Sequence,
        ["sha256"] = Sha256,
    };

    public override string ToString() => $"{Name}, sequence {Sequence} for {Spacecraft}";
}
