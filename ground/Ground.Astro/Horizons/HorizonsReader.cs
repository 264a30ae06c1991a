using System.Text.Json;
using System.Text.RegularExpressions;
using Nrho.Ground.Astro.Files;
using Nrho.Ground.Astro.Oem;

namespace Nrho.Ground.Astro.Horizons;

/// <summary>Reads the vector tables of JPL Horizons, as text or in the JSON of its API. Each is a segment.</summary>
internal static partial class HorizonsReader
{
    public const string Cure = "Ask Horizons for a vector table of states (EPHEM_TYPE=VECTORS, VEC_TABLE=2, "
        + "VEC_CORR=NONE), and save the whole answer.";

    private static readonly JsonDocumentOptions Edited =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public static IReadOnlyList<OemSegment> Read(TextSource source, bool isJson)
    {
        using StreamReader file = source.Open();
        using TextReader text = isJson ? new StringReader(ResultOf(file.ReadToEnd(), source)) : file;
        List<OemSegment> segments = [];
        HorizonsHeader header = new(source);
        HorizonsRows? rows = null;
        foreach (string line in source.Lines(text))
        {
            if (rows is null && IsMarker(line, "$$SOE"))
            {
                rows = header.Begin();
            }
            else if (rows is null)
            {
                header.Take(OtherFormat().IsMatch(line)
                    ? throw source.Error($"{TextSource.Quote(line)} begins another format within an answer from "
                        + "Horizons. Keep each in a file of its own.")
                    : line);
            }
            else if (IsMarker(line, "$$EOE"))
            {
                segments.Add(header.Describe(rows.End()));
                (header, rows) = (new(source), null);
            }
            else if (line.AsSpan().ContainsAnyExcept(",;\" \t"))
            {
                rows.Take(line);
            }
        }

        return rows is not null ? throw source.CutShort("$$EOE")
            : segments.Count > 0 ? segments
            : throw header.NoTable();
    }

    // A column that was added in a spreadsheet may have been filled down past the marker.
    private static bool IsMarker(string line, string marker) =>
        line.Contains('$') && line.Split([',', ';', '"', '\t'], StringSplitOptions.TrimEntries)
            .Contains(marker, StringComparer.OrdinalIgnoreCase);

    private static string ResultOf(string json, TextSource source)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(json, Edited);
            string? Field(string name) => document.RootElement.EnumerateObject()
                .Where(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                .Select(field => field.Value.ToString())
                .FirstOrDefault();
            return (Field("error") ?? Field("message")) is { } error
                ? throw source.Error($"this is an error from Horizons: {TextSource.Quote(error.Trim(), 300)}. {Cure}")
                : Field("spk") is not null
                ? throw source.Error($"this is an SPK of a small body from Horizons, packed in JSON. {Cure}")
                : Field("result") ?? throw source.Error($"this is JSON, but has no 'result' as Horizons' has. {Cure}");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw source.Error(
                "the JSON cannot be read. Save the whole answer of Horizons as it is, with nothing around it.",
                (int)((error as JsonException)?.LineNumber ?? 0) + 1);
        }
    }

    // What stands between tables is passed over, and must not hide another object.
    [GeneratedRegex(
        @"^(CCSDS_O[A-Z]M_VERS|stk\.v\.[0-9]|BEGIN\s+Ephemeris|<(\w+:)?(ndm|oem|opm)\b|<\?xml)|\\n\$\$SOE",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex OtherFormat();
}
