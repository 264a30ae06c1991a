using System.CommandLine;
using System.Text.Json.Nodes;
using Nrho.Onboard.Store;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;
using Serilog.Events;

namespace Nrho.Onboard.Cli.Store;

/// <summary>One of the `store` commands. Each ends by printing the store as it then is.</summary>
internal abstract class StoreCommand : ToolCommand
{
    private readonly Argument<string> _folder = new("DIR") { Description = "The store's folder." };

    protected StoreCommand(string name, string description, string arguments)
        : base(name, description, $"nrho-onboard store {name} {arguments}") => Add(_folder);

    public static Command Group() => new("store", "Keep the packages that a spacecraft may fly.")
    {
        new InitCommand(), new LoadCommand(), new ActivateCommand(), new RollbackCommand(), new StatusCommand(),
    };

    public sealed override ExitCode Run(Invocation invocation)
    {
        string folder = invocation.Get(_folder);
        PackageStore store = new(folder);
        string? change = Change(store, invocation);
        StoreStatus status = store.Status();
        invocation.Print(ToJson(status), Summarise(status, change, Terminal.Quote(folder)));

        // A change that was made has done its job, whatever else in the store is damaged.
        LogEventLevel level = change is null ? LogEventLevel.Error : LogEventLevel.Warning;
        string[] faults = [.. Slots(status).Select(slot => slot.Status?.Fault?.Message).OfType<string>()];
        foreach (string fault in faults)
        {
            invocation.Log.Write(level, "{Message}", fault);
        }

        return change is null && faults.Length > 0 ? ExitCode.CheckFailed : ExitCode.Done;
    }

    /// <summary>Changes the store, and says what it did. Null for a command that only looks.</summary>
    protected abstract string? Change(PackageStore store, Invocation invocation);

    private static (string Name, SlotStatus? Status)[] Slots(StoreStatus status) =>
        [("active", status.Active), ("pending", status.Pending), ("previous", status.Previous)];

    private static JsonObject ToJson(StoreStatus status)
    {
        JsonObject json = new()
        {
            ["spacecraft"] = status.Spacecraft,
            ["trusted_key"] = status.TrustedKeyFingerprint,
            ["highest_sequence"] = status.HighestSequence,
        };
        foreach ((string name, SlotStatus? slot) in Slots(status))
        {
            json[name] = slot is null ? null : new JsonObject
            {
                ["name"] = slot.Package.Name,
                ["sequence"] = slot.Package.Sequence,
                ["sha256"] = slot.Package.Sha256,
                ["fault"] = slot.Fault?.Fault.ToString(),
            };
        }

        return json;
    }

    private static Summary Summarise(StoreStatus status, string? change, string folder)
    {
        Summary summary = new Summary()
            .Line(change ?? $"The store in {folder}:")
            .Row("spacecraft", status.Spacecraft)
            .Row("trusted key", status.TrustedKeyFingerprint)
            .Row("highest sequence", status.HighestSequence is long highest ? $"{highest}" : "none");
        foreach ((string name, SlotStatus? slot) in Slots(status))
        {
            summary.Row(name, slot is not { Package: var package } ? "none"
                : $"{package.Name}, sequence {package.Sequence}, SHA-256 {package.Sha256}"
                    + (slot.Fault is null ? "" : ", DAMAGED"));
        }

        return status switch
        {
            { Pending.Fault: null } => summary.Next($"nrho-onboard store activate {folder}"),
            { Active.Fault: null } => summary.Next($"nrho-onboard replay {folder}"),
            { Previous.Fault: null } => summary.Next($"nrho-onboard store rollback {folder}"),
            _ => summary.NextToFillIn($"nrho-onboard store load {folder} PKG"),
        };
    }
}
