using System.Text;

namespace Nrho.Ground.Astro.Files;

/// <summary>The start of a file, by which its kind is known.</summary>
/// <param name="Magic">Its first bytes, one to a character.</param>
/// <param name="Text">Its start as text, from the first sign on. Empty for binary data.</param>
internal sealed record FileSample(string Magic, string Text)
{
    // Horizons puts a mission's whole history above its table.
    private const int SampleBytes = 1 << 18, MagicBytes = 272;

    /// <summary>Whether it is a SPICE kernel of another kind than SPK.</summary>
    public bool IsOtherKernel => !IsSpk && (Begins("DAF/") || Begins("DAS/") || Begins("KPL/"));

    public bool IsSpk => Begins("DAF/SPK") || Begins("NAIF/DAF");

    /// <summary>What the file is and what to do, if it is known as no ephemeris at all.</summary>
    public string? Wrapping =>
        Begins("PK\u0003\u0004") ? "this is a zip archive, or a workbook. Unpack it, and name the ephemeris inside."
        : Begins("\u001F\u008B") ? "this is compressed with gzip. Unpack it with gunzip, and name the result."
        : Begins("BZh") || Begins("\u00FD7zXZ") || Begins("7z\u00BC\u00AF") || Begins("(\u00B5/\u00FD")
            || (Magic.Length > 262 && Magic[257..262] == "ustar")
            ? "this is an archive. Unpack it, and name the ephemeris inside."
        : Begins("%PDF") ? "this is a PDF document. Export the ephemeris itself."
        : Begins("DAFETF") ? "this is in NAIF's transfer format. Convert it with tobin."
        : Begins("version https://git-lfs") ? "this is a Git LFS pointer. Run git lfs pull."
        : StartsWith("<!DOCTYPE html") || StartsWith("<html")
            ? "this is a web page. Download the file itself, or save the result as plain text."
        : null;

    public static FileSample Of(string path)
    {
        using FileStream stream = InputFile.OpenSeekable(path, "file");
        byte[] bytes = new byte[Math.Min(stream.Length, SampleBytes)];
        stream.ReadExactly(bytes);
        string magic = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, MagicBytes));
        string text = TextFile.Detect(bytes)?.GetString(bytes) ?? "";
        return new(magic, text.Replace('\uFEFF', ' ').TrimStart());
    }

    public bool StartsWith(string words) => Text.StartsWith(words, StringComparison.OrdinalIgnoreCase);

    public bool Has(string words) => Text.Contains(words, StringComparison.OrdinalIgnoreCase);

    private bool Begins(string magic) => Magic.StartsWith(magic, StringComparison.Ordinal);
}
