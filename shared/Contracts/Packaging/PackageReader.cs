using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging.Codec;
using Nrho.Contracts.Packaging.Validation;
using Nrho.Contracts.Prediction;

namespace Nrho.Contracts.Packaging;

/// <summary>The one validator of both tools: structure and digest, signature, meaning, physics, and plan.</summary>
public static class PackageReader
{
    /// <param name="bytes">The package, which the caller must not change afterwards.</param>
    /// <param name="trust">The key that must have signed it. With null, it may be unsigned or signed by anyone.</param>
    /// <exception cref="PackageRefusedException">A check failed.</exception>
    public static ValidatedPackage Read(ReadOnlyMemory<byte> bytes, TrustedKey? trust = null)
    {
        Envelope envelope = new(bytes);
        trust?.Demand(envelope.SignerFingerprint);

        UplinkPackage content = ContentDecoder.Decode(envelope.Root, envelope.Version);
        Stacks? carried = StackCodec.Decode(envelope.Root["flight"]["stacks"], content.Flight);
        if (carried is not null)
        {
            StackCheck.Run(content.Flight, carried);
        }

        PhysicsCheck.Run(content.Flight, content.Simulation);
        if (content.Flight.Plan is { } plan)
        {
            new PlanCheck(content.Flight, content.Simulation, plan, new(content.Flight)).Run();
        }

        return new(envelope, content, carried);
    }

    /// <summary>Reads and validates a file. A refusal names it.</summary>
    /// <exception cref="PackageRefusedException">A check failed.</exception>
    /// <exception cref="InputException">There is no such file.</exception>
    public static ValidatedPackage ReadFile(string path, TrustedKey? trust = null)
    {
        if (!File.Exists(path))
        {
            throw new InputException(Directory.Exists(path)
                ? $"{path}: this is a folder. Name a package file ({PackageFormat.Extension}) in it."
                : $"{path}: there is no such file. Check the path, or make a package with `nrho-ground build`.");
        }

        try
        {
            return Read(PackageFile.Load(path), trust);
        }
        catch (PackageRefusedException refusal)
        {
            throw refusal.At(path);
        }
    }
}
