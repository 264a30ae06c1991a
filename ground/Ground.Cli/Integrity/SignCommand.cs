using System.CommandLine;
using System.Text.Json.Nodes;
using Nrho.Contracts;
using Nrho.Contracts.Packaging;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;

namespace Nrho.Ground.Cli.Integrity;

internal sealed class SignCommand : ToolCommand
{
    private readonly Argument<string> _package = new("PKG") { Description = "The package, which must be valid." };

    private readonly Option<string> _key =
        new("--key") { Description = "A private ECDSA P-256 key in PEM.", HelpName = "KEY", Required = true };

    private readonly Option<string> _output =
        new("--output", "-o") { Description = "Write a signed copy here, and leave PKG as it is.", HelpName = "FILE" };

    public SignCommand()
        : base("sign", "Sign a package in place.", "nrho-ground sign approach.uplink --key ops.key")
    {
        Add(_package);
        Add(_key);
        Add(_output);
    }

    public override ExitCode Run(Invocation invocation)
    {
        string path = invocation.Get(_package), keyPath = invocation.Get(_key)!;
        string output = invocation.Get(_output) ?? path;
        using SigningKey key = SigningKey.ReadFile(keyPath);
        if (WholeFile.WouldReplace(output, keyPath))
        {
            throw new InputException($"{output}: this is the key. Name a package.");
        }

        ValidatedPackage package = PackageReader.ReadFile(path);
        byte[] signed = key.Sign(package.Bytes);
        WholeFile.Write(output, stream => stream.Write(signed));
        if (package.Signer is { } earlier && earlier != key.PublicKey.Fingerprint)
        {
            invocation.Log.Warning("A package has one signature, so that of key {Signer} is gone.", earlier);
        }

        invocation.Print(
            new JsonObject { ["path"] = output, ["sha256"] = package.Sha256, ["signer"] = key.PublicKey.Fingerprint },
            new Summary()
                .Line($"Signed {output}.")
                .Row("SHA-256", package.Sha256)
                .Row("signer", key.PublicKey.Fingerprint)
                .Next(VerifyCommand.LineFor(output, keyPath)));
        return ExitCode.Done;
    }
}
