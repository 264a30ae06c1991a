using System.Text.RegularExpressions;
using Nrho.Contracts;
using Nrho.Ground.Astro.Files;
using Nrho.Ground.Astro.Oem;

namespace Nrho.Ground.Astro.Horizons;

/// <summary>What Horizons says above a table. Nothing is assumed: its defaults have changed over the years.</summary>
internal sealed partial class HorizonsHeader(TextSource source)
{
    private const string Target = "Target body name", Centre = "Center body name", Site = "Center-site name";
    private const string Units = "Output units", Type = "Output type", Frame = "Reference frame";

    // In older tables this line, so spelt, gives the plane, and the reference frame only the epoch.
    private const string Plane = "Coordinate systm";

    private const double AuM = 149_597_870_700, DayS = 86_400;
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    // A spreadsheet pads each line with empty cells, and quotes some.
    private static readonly char[] Padding = [',', ';', '"', ' ', '\t'];

    private static readonly string[] Keywords = [Target, Centre, Site, Units, Type, Frame, Plane];

    private readonly Dictionary<string, (string Value, int Line)> _entries = [];
    private HorizonsLegend? _legend;
    private bool _isObserver, _hasRows;
    private string _lastWords = "";

    public void Take(string line)
    {
        _isObserver |= line.Contains("Date__(", StringComparison.OrdinalIgnoreCase)
            || line.TrimStart(Padding).StartsWith("Date_____", StringComparison.OrdinalIgnoreCase);
        _hasRows |= Row().IsMatch(line);
        _lastWords = line.Any(char.IsLetter) ? line.Trim(Padding) : _lastWords;
        string[] parts = line.Split(':', 2);
        string label = string.Join(' ', TextSource.Words(parts[0].Split(',', ';', '"')[^1]))
            .Replace("system", "systm", StringComparison.OrdinalIgnoreCase);
        if (parts.Length == 2 && Keywords.FirstOrDefault(word => Is(label, word)) is { } keyword)
        {
            _entries[keyword] = (parts[1].Split('{')[0].Trim(Padding), source.Line);
        }
        else if (HorizonsLegend.From(line) is { } legend)
        {
            _legend = legend;
        }
        else
        {
            _legend?.Continue(line);
        }
    }

    /// <summary>Judges the header, at its table's start.</summary>
    public HorizonsRows Begin()
    {
        if (_isObserver)
        {
            throw Refuse("this is an observer table of Horizons, with directions in the sky and no states");
        }

        string type = Value(Type);
        if (!Has(type, "cartesian"))
        {
            throw Refuse($"this Horizons table has {TextSource.Quote(type)}, not states", Type);
        }

        if (!Has(type, "geometric"))
        {
            throw Refuse($"these are {TextSource.Quote(type)}: corrected for light time, they show where the target "
                + "was seen, not where it is", Type);
        }

        if (_entries.TryGetValue(Site, out var site)
            && Value(Site).ToUpperInvariant() is not ("BODY CENTER" or "BODYCENTRIC" or "GEOCENTRIC"))
        {
            throw source.Error($"the origin is the site {TextSource.Quote(Value(Site))}. Ask Horizons for a body's "
                + "centre, as with CENTER=500@301.", site.Line);
        }

        (double metres, double seconds) = Value(Units).ToUpperInvariant() switch
        {
            "KM-S" => (1000, 1),
            "KM-D" => (1000, DayS),
            "AU-D" => (AuM, DayS),
            _ => throw Refuse($"the units {TextSource.Quote(Value(Units))} are not KM-S, KM-D or AU-D", Units),
        };
        HorizonsLegend legend = _legend ?? throw Headless("columns' names");
        int[] places = legend.Places();
        string[] missing = [.. HorizonsLegend.Components.Where((_, index) => places[index] < 0)];
        if (missing.Length > 0)
        {
            throw Refuse($"this Horizons table lacks {string.Join(", ", missing)}, and a state needs both the position "
                + "and the velocity");
        }

        // Lines without labels are known by their order alone.
        return legend.Separator is null && places is not [1, 2, 3, 4, 5, 6]
            ? throw Refuse("the rows of this Horizons table do not begin with X, Y, Z, VX, VY and VZ")
            : new(source, legend, metres, seconds);
    }

    public OemSegment Describe(StateList states)
    {
        string target = Value(Target), centre = Value(Centre);
        string centreId = Number().Match(centre).Groups[1].Value;
        centre = Naming.CentreOf(centreId) is null ? centre : centreId;
        return states.ToSegment(_entries[Target].Line, target, centre, FrameName()) with { Keywords = (Centre, Frame) };
    }

    /// <summary>Why a file in which no table began cannot serve.</summary>
    public InputException NoTable() => _hasRows
        ? Headless("$$SOE line and what stands above it")
        : Refuse($"this answer from Horizons holds no table. It ends with {TextSource.Quote(_lastWords, 200)}");

    private static bool Is(string text, string word) => text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private static bool Has(string text, string word) => text.Contains(word, StringComparison.OrdinalIgnoreCase);

    private string FrameName()
    {
        string frame = _entries.ContainsKey(Plane)
            ? $"{(_entries.ContainsKey(Frame) ? Value(Frame) : "")}, {Value(Plane)}"
            : Value(Frame);
        return frame.ToUpperInvariant() switch
        {
            "ICRF/J2000.0" => throw Headless($"'{Plane}'"),
            "ICRF/J2000.0, EARTH MEAN EQUATOR AND EQUINOX OF REFERENCE EPOCH"
                or "ICRF, EARTH MEAN EQUATOR AND EQUINOX OF REFERENCE EPOCH" => "ICRF",
            "ICRF/J2000.0, ECLIPTIC AND MEAN EQUINOX OF REFERENCE EPOCH"
                or "ICRF, ECLIPTIC AND MEAN EQUINOX OF REFERENCE EPOCH" or "ECLIPTIC OF J2000.0" => "ECLIPJ2000",
            _ => frame,
        };
    }

    /// <summary>Without the cells that a spreadsheet has put after it. A body's name ends with its number.</summary>
    private string Value(string keyword)
    {
        string value = _entries.TryGetValue(keyword, out var entry) ? entry.Value : throw Headless($"'{keyword}'");
        int from = keyword is Target or Centre ? Number().Match(value).Index : 0;
        int end = _legend?.Separator is char mark ? value.IndexOf(mark, from) : -1;
        return string.Join(' ', TextSource.Words((end < 0 ? value : value[..end]).Trim(Padding)));
    }

    private InputException Headless(string part) => Refuse(
        $"this is a Horizons table without its header: it lacks the {part}, so its centre, frame or units are unknown");

    private InputException Refuse(string cause, string? keyword = null) =>
        source.Error($"{cause}. {HorizonsReader.Cure}", keyword is null ? null : _entries[keyword].Line);

    /// <summary>The start of a row: a Julian date, then a calendar's.</summary>
    [GeneratedRegex(@"^\s*""?[0-9]{7}\.[0-9]+""?\s*[,;=\t]\s*""?\s*A\.D\.", Options | RegexOptions.Multiline)]
    internal static partial Regex Row();

    [GeneratedRegex(@"\((-?[0-9]+)\)(?=[ ""]*([,;\t]|$))")]
    private static partial Regex Number();
}
