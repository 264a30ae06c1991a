using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging.Codec;
using Nrho.Contracts.Prediction;

namespace Nrho.Contracts.Packaging;

/// <summary>A package that has passed every check of <see cref="PackageReader"/>, which alone can make one.</summary>
public sealed class ValidatedPackage
{
    internal ValidatedPackage(Envelope envelope, UplinkPackage content, Stacks? carried)
    {
        (Bytes, Sha256, Signer, Content) = (envelope.Bytes, envelope.Sha256, envelope.SignerFingerprint, content);
        (Root, FormatVersion) = (envelope.Root, envelope.Version);
        Form = carried is null ? StackForm.Factored : StackForm.Full;
        Stacks = carried ?? new(content.Flight);
    }

    public UplinkPackage Content { get; }

    /// <summary>The package's digest, in lower-case hexadecimal. Signing does not change it.</summary>
    public string Sha256 { get; }

    /// <summary>
    /// The <see cref="TrustedKey.Fingerprint"/> of the key that signed it, or null. Anyone can sign: this says that the
    /// key is trusted only if the reader was given one.
    /// </summary>
    public string? Signer { get; }

    public int FormatVersion { get; }

    public StackForm Form { get; }

    public Stacks Stacks { get; }

    /// <summary>The file as it was read.</summary>
    public ReadOnlyMemory<byte> Bytes { get; }

    internal Node Root { get; }
}
