using MessagePack;

namespace Nrho.Contracts.Packaging.Codec;

/// <summary>The first two entries, which name the format and its version. Every version begins with them.</summary>
internal static class Preamble
{
    /// <summary>Enough bytes for <see cref="Check"/>.</summary>
    public const int MaxLength = 64;

    /// <summary>All of it but the version's one byte.</summary>
    private static readonly byte[] Magic = Entries(PackageFormat.Version).EncodeEntries()[..^1];

    public static Map Entries(int version) => [("format", "nrho-uplink"), ("format_version", version)];

    /// <summary>Refuses what the first bytes and the length of a file show to be no package that we can read.</summary>
    /// <returns>The version.</returns>
    public static int Check(ReadOnlyMemory<byte> head, long length)
    {
        if (length > PackageFormat.MaxBytes)
        {
            throw new PackageRefusedException(
                PackageFault.TooLarge,
                $"the file has {length} bytes, and the limit is {PackageFormat.MaxBytes >> 20} MiB.");
        }

        long version;
        try
        {
            version = ReadVersion(head);
        }
        catch (Exception error) when (error is MessagePackSerializationException or OverflowException)
        {
            throw NotAPackage();
        }
        catch (EndOfStreamException)
        {
            throw new PackageRefusedException(
                PackageFault.Truncated, length == 0 ? "the file is empty." : $"the file ends after {length} bytes.");
        }

        if (version < PackageFormat.Version || version > PackageFormat.NewestVersion)
        {
            string cure = version > PackageFormat.Version ? "Use a newer release, or build" : "Build";
            throw new PackageRefusedException(
                PackageFault.UnsupportedVersion,
                $"the package has format version {version}, and this tool reads versions {PackageFormat.Version} to "
                + $"{PackageFormat.NewestVersion}. {cure} the package again.");
        }

        return (int)version;
    }

    private static long ReadVersion(ReadOnlyMemory<byte> head)
    {
        MessagePackReader reader = new(head);
        uint count = reader.TryReadMapHeader(out int stated) ? (uint)stated : throw new EndOfStreamException();
        if (count > PackageFormat.MaxValues)
        {
            throw new PackageRefusedException(PackageFault.TooLarge, $"its header claims {count} entries.");
        }

        ReadOnlySpan<byte> rest = head.Span[(int)reader.Consumed..];
        if (count < 2 || rest.CommonPrefixLength(Magic) < Math.Min(rest.Length, Magic.Length))
        {
            throw NotAPackage();
        }

        _ = reader.ReadRaw(Magic.Length);
        return reader.ReadInt64();
    }

    private static PackageRefusedException NotAPackage() => new(
        PackageFault.NotAPackage,
        "the file does not begin as an uplink package does. Make one with `nrho-ground build`.");
}
