namespace Nrho.Contracts.Packaging.Codec;

/// <summary>Reads a package into memory: a large one only once its length and headers have proved sound.</summary>
internal static class PackageFile
{
    private const int SmallBytes = 16 << 20;

    /// <exception cref="PackageRefusedException">The file cannot be read, or cannot be a package.</exception>
    public static byte[] Load(string path)
    {
        try
        {
            // A named pipe has no length, and opening it would wait for a writer.
            if (new FileInfo(path).Length == 0)
            {
                return [];
            }

            using FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
            return file.CanSeek
                ? Load(file)
                : throw new PackageRefusedException(PackageFault.Unreadable, "it is a pipe. Save it as a file first.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new PackageRefusedException(PackageFault.Unreadable, error.Message);
        }
    }

    public static byte[] Load(Stream file)
    {
        long length = file.Length;
        byte[] head = new byte[Math.Min(length, Preamble.MaxLength)];
        file.ReadExactly(head);
        _ = Preamble.Check(head, length);

        // The system gives this no memory until it is written to, and the parser looks into no `bin`.
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)length);
        if (length > SmallBytes)
        {
            _ = NodeParser.Parse(bytes, Fetch);
        }

        Fetch(0, bytes.Length);
        return bytes;

        void Fetch(int start, int count)
        {
            file.Position = start;
            file.ReadExactly(bytes, start, Math.Min(count, bytes.Length - start));
        }
    }
}
