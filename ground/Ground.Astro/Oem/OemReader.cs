using Nrho.Ground.Astro.Files;

namespace Nrho.Ground.Astro.Oem;

/// <summary>
/// Reads CCSDS Orbit Ephemeris and Orbit Parameter Messages (502.0-B) of version 1, 2 or 3, in KVN or XML.
/// </summary>
internal static class OemReader
{
    /// <summary>The segments, whatever their centres and frames, in the file's order.</summary>
    public static IReadOnlyList<OemSegment> Read(string path) => Read(new TextSource(path));

    /// <inheritdoc cref="Read(string)"/>
    public static IReadOnlyList<OemSegment> Read(TextSource source)
    {
        OemBuilder builder = new(source);
        using StreamReader text = source.Open();
        source.Line = 1;
        while (text.Peek() is >= 0 and int next && char.IsWhiteSpace((char)next))
        {
            source.Line += text.Read() == '\n' ? 1 : 0;
        }

        if (text.Peek() == '<')
        {
            OemXml.Read(text, source, builder);
        }
        else
        {
            new OemKvn(source, builder).Read(text);
        }

        return builder.Finish();
    }
}
