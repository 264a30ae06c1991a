using System.Text;
using System.Text.Unicode;
using Nrho.Contracts;

namespace Nrho.Ground.Astro.Files;

/// <summary>
/// Reads text as editors save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or Windows-1252.
/// </summary>
internal static class TextFile
{
    private const int Mebibyte = 1 << 20, SampleBytes = 1 << 16;

    /// <summary>The whole of a small file or pipe, with every line ending as \n.</summary>
    /// <param name="path">The file.</param>
    /// <param name="kind">What it should be, for messages, as in "scenario".</param>
    /// <param name="limitMiB">The greatest size allowed.</param>
    /// <param name="isGuessed">
    /// Whether the file is not Unicode, so that only its ASCII is sure to be read right.
    /// </param>
    /// <exception cref="InputException">The file is missing, unreadable, too large or not text.</exception>
    public static string Read(string path, string kind, int limitMiB, out bool isGuessed)
    {
        using FileStream stream = InputFile.Open(path, kind);
        byte[] bytes = new byte[limitMiB * Mebibyte + 1];
        int length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        CheckSize(length, path, kind, limitMiB);
        Encoding encoding = Detect(bytes.AsSpan(0, length), path, kind);
        isGuessed = encoding.IsSingleByte;
        using StreamReader reader = new(new MemoryStream(bytes, 0, length), encoding);
        return reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>A reader for a file that may be too large to hold. Its first bytes decide the encoding.</summary>
    internal static StreamReader Open(string path, string kind, int limitMiB)
    {
        FileStream stream = InputFile.OpenSeekable(path, kind);
        try
        {
            CheckSize(stream.Length, path, kind, limitMiB);
            byte[] sample = new byte[Math.Min(stream.Length, SampleBytes)];
            stream.ReadExactly(sample);
            stream.Position = 0;
            return sample.Length > 0
                ? new(stream, Detect(sample, path, kind))
                : throw new InputException($"{path}: the {kind} is empty. Fetch or export it again.");
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private static void CheckSize(long bytes, string path, string kind, int limitMiB)
    {
        if (bytes > (long)limitMiB * Mebibyte)
        {
            throw new InputException(
                $"{path}: the {kind} is larger than the limit of {limitMiB} MiB. Check the path, or shorten the file.");
        }
    }

    private static Encoding Detect(ReadOnlySpan<byte> bytes, string path, string kind) => Detect(bytes)
        ?? throw new InputException(
            $"{path}: this is binary data, but the {kind} must be text. Check the path, or unpack the file.");

    // StreamReader drops a byte-order mark. Without one, the zeros in the first characters, which are ASCII in
    // every format that we read, give the wide encodings away. Binary data has no encoding.
    internal static Encoding? Detect(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, > 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, > 0, 0, 0, 0, > 0, ..] => new UTF32Encoding(true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        _ when bytes.Contains((byte)0) => null,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        _ when Utf8.IsValid(bytes) => Encoding.UTF8,
        _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    };
}
