using System.Security.Cryptography;

namespace Nrho.Contracts.Packaging.Codec;

/// <summary>
/// A package whose structure and seal are sound. The seal is the last three entries. The digest covers every byte
/// before it, the signature every byte before itself, and the seal has one encoding, so no bit can change unnoticed.
/// </summary>
internal sealed class Envelope
{
    /// <summary>More than any seal needs. The writer leaves it free, so every package can be signed.</summary>
    public const int MaxSealLength = 256;

    private readonly Node _digest, _signer, _signature;

    /// <summary>Checks structure and digest, and that any signature is by the key that the package names.</summary>
    /// <exception cref="PackageRefusedException">A check failed.</exception>
    public Envelope(ReadOnlyMemory<byte> bytes)
    {
        Version = Preamble.Check(bytes, bytes.Length);
        (Bytes, Root) = (bytes, NodeParser.Parse(bytes));
        (_digest, _signer, _signature) = (Root["sha256"], Root["signer"], Root["signature"]);
        CheckSeal();
        CheckDigest();
        CheckSignature();
    }

    public ReadOnlyMemory<byte> Bytes { get; }

    public int Version { get; }

    public Node Root { get; }

    public string Sha256 => Convert.ToHexStringLower(_digest.Bytes.Span);

    public string? SignerFingerprint => _signer.Optional is null ? null : P256.Fingerprint(_signer.Bytes.Span);

    private static Map BlankSeal => Seal(new byte[SHA256.HashSizeInBytes], null, null);

    /// <summary>The content between the preamble and a seal whose digest is still to be written.</summary>
    public static Map Wrap(Map content, int version) => [.. Preamble.Entries(version), .. content, .. BlankSeal];

    /// <summary>Completes the encoding of <see cref="Wrap"/>.</summary>
    public static void WriteDigest(Span<byte> bytes)
    {
        int sealStart = bytes.Length - BlankSeal.EncodeEntries().Length;
        Seal(SHA256.HashData(bytes[..sealStart]), null, null).EncodeEntries().CopyTo(bytes[sealStart..]);
    }

    public byte[] SignedBy(ECDsa key)
    {
        ReadOnlySpan<byte> kept = Bytes.Span[.._signer.Offset];
        byte[] signer = new Map { { "signer", Bin(key.ExportSubjectPublicKeyInfo()) } }.EncodeEntries();
        using IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(kept);
        hash.AppendData(signer);
        byte[] signature = new Map { { "signature", Bin(P256.Sign(key, hash.GetCurrentHash())) } }.EncodeEntries();
        return [.. kept, .. signer, .. signature];
    }

    private static Map Seal(ReadOnlyMemory<byte> digest, Blob? signer, Blob? signature) =>
        [("sha256", Bin(digest)), ("signer", signer), ("signature", signature)];

    private static Blob Bin(ReadOnlyMemory<byte> bytes) => new(bytes.Length, place => bytes.Span.CopyTo(place));

    private static Blob? BinOrNil(Node node) => node.Optional is null ? null : Bin(node.Bytes);

    private void CheckSeal()
    {
        ReadOnlySpan<byte> found = Bytes.Span[_digest.Offset..];
        Map expected = Seal(_digest.Bytes, BinOrNil(_signer), BinOrNil(_signature));
        if (new Document(expected).Length > MaxSealLength || !found.SequenceEqual(expected.EncodeEntries()))
        {
            throw Root.Refuse(
                PackageFault.Malformed, "must end in sha256, signer and signature, with the shortest headers");
        }
    }

    private void CheckDigest()
    {
        if (!_digest.Bytes.Span.SequenceEqual(SHA256.HashData(Bytes.Span[.._digest.Offset])))
        {
            throw Root.Refuse(
                PackageFault.DigestMismatch, "does not match its digest, so it is damaged. Copy or build it again");
        }
    }

    private void CheckSignature()
    {
        bool isSound = (_signer.Optional, _signature.Optional) switch
        {
            (null, null) => true,
            (null, _) or (_, null) => false,
            _ => P256.Verify(_signer.Bytes.Span, Bytes.Span[.._signature.Offset], _signature.Bytes.Span),
        };
        if (!isSound)
        {
            throw Root.Refuse(PackageFault.BadSignature, "does not match its signature. Copy or build it again");
        }
    }
}
