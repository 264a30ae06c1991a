using System.Text.RegularExpressions;
using Nrho.Contracts;
using Nrho.Contracts.Time;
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
    private const int MostColumns = 200;
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly string[] Keywords = [Target, Centre, Site, Units, Type, Frame, Plane];

    private readonly Dictionary<string, (string Value, int Line)> _entries = [];
    private readonly List<string> _columns = [];
    private char? _separator;
    private bool _inLegend, _isObserver, _hasRows;
    private string _lastWords = "";

    public void Take(string line)
    {
        _isObserver |= line.Contains("Date__(", StringComparison.OrdinalIgnoreCase)
            || line.StartsWith("Date_____", StringComparison.OrdinalIgnoreCase);
        _hasRows |= Row().IsMatch(line);
        _lastWords = line.Any(char.IsLetter) ? line : _lastWords;
        string[] parts = line.Split(':', 2, StringSplitOptions.TrimEntries);
        string label = string.Join(' ', TextSource.Words(parts[0]))
            .Replace("system", "systm", StringComparison.OrdinalIgnoreCase);
        if (parts.Length == 2 && Keywords.FirstOrDefault(word => Is(label, word)) is { } keyword)
        {
            _entries[keyword] = (string.Join(' ', TextSource.Words(parts[1].Split('{')[0])), source.Line);
        }
        else if (Legend().IsMatch(line))
        {
            _separator = line.IndexOfAny([',', ';', '\t']) is >= 0 and int at ? line[at] : null;
            _columns.Clear();
            _columns.AddRange(HorizonsRows.Cells(line, _separator));
            _inLegend = _separator is null;
        }
        else if (_inLegend &= !line.StartsWith('*') && _columns.Count < MostColumns)
        {
            _columns.AddRange(TextSource.Words(line));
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

        if (_entries.TryGetValue(Site, out var site) && !Is(site.Value, "BODY CENTER") && !Is(site.Value, "GEOCENTRIC"))
        {
            throw source.Error($"the origin is the site {TextSource.Quote(site.Value)}. Ask Horizons for a body's "
                + "centre, as with CENTER=500@301.", site.Line);
        }

        (double metres, double seconds) = Value(Units).ToUpperInvariant() switch
        {
            "KM-S" => (1000, 1),
            "KM-D" => (1000, DayS),
            "AU-D" => (AuM, DayS),
            _ => throw Refuse($"the units {TextSource.Quote(Value(Units))} are not KM-S, KM-D or AU-D", Units),
        };
        string clock = _columns.Count > 0 ? _columns[0][2..].ToUpperInvariant() : throw Headless("columns' names");
        TimeScale scale = clock switch { "UT" => TimeScale.Utc, "TT" => TimeScale.Tt, _ => TimeScale.Tdb };
        int[] places = [.. HorizonsRows.Components.Select(name => _columns.FindIndex(column => Is(column, name)))];
        return places.Contains(-1)
            ? throw Refuse("this Horizons table lacks the position or the velocity")
            : new(source, scale, _separator, places, metres, seconds);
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
        string frame = _entries.TryGetValue(Plane, out var plane)
            ? $"{_entries.GetValueOrDefault(Frame).Value}, {plane.Value}"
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

    private string Value(string keyword) =>
        _entries.TryGetValue(keyword, out var entry) ? entry.Value : throw Headless($"'{keyword}'");

    private InputException Headless(string part) => Refuse(
        $"this is a Horizons table without its header: it lacks the {part}, so its centre, frame or units are unknown");

    private InputException Refuse(string cause, string? keyword = null) =>
        source.Error($"{cause}. {HorizonsReader.Cure}", keyword is null ? null : _entries[keyword].Line);

    /// <summary>The start of a row: a Julian date, then a calendar's.</summary>
    [GeneratedRegex(@"^\s*""?[0-9]{7}\.[0-9]+""?\s*[,;=\t]\s*""?\s*A\.D\.", Options | RegexOptions.Multiline)]
    internal static partial Regex Row();

    // CT is the old name of TDB.
    [GeneratedRegex(@"^JD(TDB|CT|TT|UT)\s*(""?[,;\t]|$)", Options)]
    private static partial Regex Legend();

    [GeneratedRegex(@"\((-?[0-9]+)\)$")]
    private static partial Regex Number();
}
