using System.CommandLine;
using Nrho.Contracts.Packaging;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Store;
using Nrho.Tooling.Hosting;

namespace Nrho.Onboard.Cli;

/// <summary>The PKG argument and --trust of a command that takes a package.</summary>
internal sealed class PackageArgument
{
    public Argument<string> Path { get; } =
        new("PKG") { Description = "A package file, or a store's folder for its active package." };

    public Option<string> Trust { get; } =
        new("--trust") { Description = "Refuse a package that this public key has not signed.", HelpName = "PUBKEY" };

    public void AddTo(Command command)
    {
        command.Add(Path);
        command.Add(Trust);
    }

    public TrustedKey? TrustedKeyOf(Invocation call) => call.Get(Trust) is { } path ? TrustedKey.ReadFile(path) : null;

    public ValidatedPackage Open(Invocation call)
    {
        ValidatedPackage package = PackageSource.Open(call.Get(Path), TrustedKeyOf(call));
        call.Log.Debug("Validated {Name}, SHA-256 {Sha256}", package.Content.Identity.Name, package.Sha256);
        return package;
    }

    public PackageLabel LabelOf(Invocation call, ValidatedPackage package)
    {
        (string name, string spacecraft, long sequence) = package.Content.Identity;
        return new(call.Get(Path), name, spacecraft, sequence, package.Sha256) { Trust = call.Get(Trust) };
    }
}
