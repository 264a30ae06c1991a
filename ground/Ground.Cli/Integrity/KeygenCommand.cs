using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using Nrho.Contracts;
using Nrho.Contracts.Packaging;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;

namespace Nrho.Ground.Cli.Integrity;

internal sealed class KeygenCommand : ToolCommand
{
    private readonly Option<string> _name = new("--output", "-o")
    {
        Description = "Write NAME.key, which is private, and NAME.pub.",
        HelpName = "NAME",
        Required = true,
    };

    public KeygenCommand()
        : base("keygen", "Make an ECDSA P-256 key pair for signing packages.", "nrho-ground keygen -o ops") =>
            Add(_name);

    public override ExitCode Run(Invocation invocation)
    {
        string name = invocation.Get(_name)!, privatePath = name + ".key", publicPath = name + ".pub";
        if (Path.GetFileName(name).Length == 0)
        {
            throw new InputException($"-o '{name}' gives the keys no name. Name them, as in -o {name}ops.");
        }

        using SigningKey key = SigningKey.Generate();
        byte[] secret = Encoding.ASCII.GetBytes(key.ExportPem());
        WholeFile.Write(privatePath, stream => stream.Write(secret), overwrite: false, ownerOnly: true);
        try
        {
            WholeFile.WriteText(publicPath, key.PublicKey.Pem, overwrite: false);
        }
        catch (InputException)
        {
            // Beside another pair's public key, this one would mislead.
            File.Delete(privatePath);
            throw;
        }

        invocation.Print(
            new JsonObject
            {
                ["private_key"] = privatePath,
                ["public_key"] = publicPath,
                ["fingerprint"] = key.PublicKey.Fingerprint,
            },
            new Summary()
                .Line("Made a key pair. Keep the private key secret, and out of version control.")
                .Row("private key", privatePath)
                .Row("public key", publicPath)
                .Row("fingerprint", key.PublicKey.Fingerprint)
                .NextToFillIn($"nrho-ground sign PKG --key {Terminal.Quote(privatePath)}"));
        return ExitCode.Done;
    }
}
