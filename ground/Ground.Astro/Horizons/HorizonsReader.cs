using System.Text.Json;
using Nrho.Ground.Astro.Files;
using Nrho.Ground.Astro.Oem;

namespace Nrho.Ground.Astro.Horizons;

/// <summary>Reads the vector tables of JPL Horizons, as text or in the JSON of its API. Each is a segment.</summary>
internal static class HorizonsReader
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
            // A spreadsheet pads each line with empty cells, and quotes some.
            string bare = line.Trim(',', ';', '"', ' ', '\t');
            if (rows is null && IsMarker(bare, "$$SOE"))
            {
                rows = header.Begin();
            }
            else if (rows is null)
            {
                header.Take(bare);
            }
            else if (IsMarker(bare, "$$EOE"))
            {
                segments.Add(header.Describe(rows.End()));
                (header, rows) = (new(source), null);
            }
            else if (bare.Length > 0)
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
        line.StartsWith(marker, StringComparison.OrdinalIgnoreCase)
        && line.AsSpan(marker.Length) is [] or [',' or ';' or '"' or '\t', ..];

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
}
