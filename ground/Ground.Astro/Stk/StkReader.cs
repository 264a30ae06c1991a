using Nrho.Contracts;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Files;
using Nrho.Ground.Astro.Oem;
using Nrho.Numerics;

namespace Nrho.Ground.Astro.Stk;

/// <summary>
/// Reads an STK ephemeris file (.e) as one segment. At a segment boundary STK gives the time twice, as an OEM may at
/// an impulse, so the list of boundaries adds nothing.
/// </summary>
internal sealed class StkReader(TextSource source)
{
    private const string Cure = "Export it as EphemerisTimePosVel, in ICRF or J2000.";
    private const double LongestS = 1e9;

    private static readonly string[] Keywords =
    [
        "ScenarioEpoch", "CentralBody", "CoordinateSystem", "DistanceUnit", "TimeFormat", "TimeScale",
        "NumberOfEphemerisPoints",
    ];

    private readonly Dictionary<string, (string Value, int Line)> _header = new(StringComparer.OrdinalIgnoreCase);
    private readonly StateList _states = new(source);
    private Table? _table;
    private bool _inTable, _hasEnded;

    public IReadOnlyList<OemSegment> Read()
    {
        using StreamReader text = source.Open();
        foreach (string line in source.Lines(text))
        {
            if (TextSource.Words(line.Split('#')[0]) is [_, ..] words)
            {
                Take(words);
            }
        }

        if (_table is null || !_hasEnded)
        {
            throw _hasEnded
                ? source.Error($"this STK file has no table of states. {Cure}")
                : source.CutShort("END Ephemeris");
        }

        if (_states.Count < _table.MostStates && _header.TryGetValue("NumberOfEphemerisPoints", out var count))
        {
            source.Line = count.Line;
            source.Warn($"the file declares {count.Value} points, but has {_states.Count}.");
        }

        OemSegment segment = _states.ToSegment(_table.Line, "", Centre, _table.Frame);
        return [segment with { Keywords = ("CentralBody", "CoordinateSystem") }];
    }

    private string Centre => Value("CentralBody") ?? "Earth";

    private static bool Is(string word, string keyword) => word.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    private void Take(string[] words)
    {
        string first = words[0];
        if (words is [_, string block] && Is(first, "BEGIN") && _table is null
            && (Is(block, "Attitude") || Is(block, "Satellite") || Is(block, "Scenario")))
        {
            throw source.Error($"this is an STK {block} file, not an ephemeris. {Cure}");
        }

        if (_hasEnded)
        {
            throw source.Error("more follows END Ephemeris. STK files name no object, so keep one ephemeris in each.");
        }

        if (!char.IsLetter(first[0]))
        {
            // Outside the table, numbers are boundaries or covariances.
            if (_inTable && _states.Count < _table!.MostStates)
            {
                TakeState(words, _table);
            }
            else if (_inTable)
            {
                source.Warn("the points from here on are not read, as NumberOfEphemerisPoints leaves them out.");
                _inTable = false;
            }
        }
        else if (first.StartsWith("Ephemeris", StringComparison.OrdinalIgnoreCase))
        {
            _table = _table is null ? Begin(first) : throw source.Error("a second table begins. Keep one.");
            _inTable = true;
        }
        else if (_table is null)
        {
            TakeKeyword(first, string.Join(' ', words[1..]));
        }
        else if (_inTable && words.Length > 2)
        {
            throw NotAState(words);
        }
        else
        {
            _inTable = false;
        }

        _hasEnded = words is [_, string ended] && Is(first, "END") && Is(ended, "Ephemeris");
    }

    private void TakeKeyword(string keyword, string value)
    {
        if (Keywords.Any(known => Is(keyword, known)) && !_header.TryAdd(keyword, (value, source.Line)))
        {
            throw source.Error($"{keyword} is given twice, first on line {_header[keyword].Line}. Keep one.");
        }
    }

    private Table Begin(string format)
    {
        int numbers = format.ToUpperInvariant() switch
        {
            "EPHEMERISTIMEPOSVEL" => 6,
            "EPHEMERISTIMEPOSVELACC" => 9,
            _ => throw source.Error($"{TextSource.Quote(format)} does not give Cartesian states. {Cure}"),
        };
        double metres = Value("DistanceUnit")?.ToUpperInvariant() switch
        {
            null or "METERS" or "M" => 1,
            "KILOMETERS" or "KM" => 1000,
            "FEET" or "FT" => 0.3048,
            _ => throw Unread("DistanceUnit", "Meters or Kilometers"),
        };
        TimeScale? scale = Value("TimeFormat")?.ToUpperInvariant() switch
        {
            null or "EPSEC" => null,
            "ISO-YMD" or "ISO-YD" or "JDATE" => TimeScale.Utc,
            "JED" => TimeScale.Tdb,
            [.., 'G'] and string name when EpochParser.ScaleNamed(name) is { } named => named,
            _ => throw Unread("TimeFormat", "EpSec, UTCG or ISO-YMD"),
        };
        if (Value("TimeScale") is { } clock && !Is(clock, "TAI"))
        {
            throw Unread("TimeScale", "seconds of TAI");
        }

        Epoch origin = _header.TryGetValue("ScenarioEpoch", out var epoch)
            ? source.Date(epoch.Value, TimeScale.Utc, epoch.Line)
            : scale is null ? throw source.Error("no ScenarioEpoch dates these times. Add it above.") : default;
        string frame = Value("CoordinateSystem")
            ?? throw source.Error($"without CoordinateSystem, STK's axes are Fixed, and turn with the body. {Cure}");
        if (Value("CentralBody") is null)
        {
            source.Warn("there is no CentralBody, so the states are taken to be about the Earth.");
        }

        // Each body has an Inertial frame of its own. Only the Earth's is ICRF.
        frame = Is(frame, "Inertial") && Is(Centre, "Earth") ? "ICRF" : frame;
        double most = Value("NumberOfEphemerisPoints") is { } count ? source.Number(count) : double.PositiveInfinity;
        return new(source.Line, numbers, metres, scale, origin, frame, most);
    }

    private void TakeState(string[] words, Table table)
    {
        int timeWords = Math.Max(table.Scale is null ? 0 : Array.FindLastIndex(words, w => w.Contains(':')), 0) + 1;
        double[] values = [.. words.Skip(timeWords).Take(table.Numbers).Select(word => source.Number(word))];
        if (words.Length != timeWords + table.Numbers)
        {
            throw NotAState(words);
        }

        string time = string.Join(' ', words, 0, timeWords);
        Epoch epoch = table.Scale is { } scale ? source.Date(time, scale)
            : source.Number(time) is > -LongestS and < LongestS and double seconds ? table.Origin.AddSeconds(seconds)
            : throw source.Error($"{time} s is decades from the ScenarioEpoch. Check the time.");
        _states.Add(time, epoch, new(table.Metres * Vec3.From(values), table.Metres * Vec3.From(values.AsSpan(3))));
    }

    private string? Value(string keyword) => _header.GetValueOrDefault(keyword).Value;

    private InputException Unread(string keyword, string choices) => source.Error(
        $"{keyword} {TextSource.Quote(Value(keyword)!)} is not read. Export the file in {choices}.",
        _header[keyword].Line);

    private InputException NotAState(string[] words) => source.Error(
        $"{TextSource.Quote(string.Join(' ', words))} is not a state. Write a time, then {_table!.Numbers} numbers.");

    /// <summary>How to read the rows. Without a <c>Scale</c>, a time is in seconds since <c>Origin</c>.</summary>
    private sealed record Table(
        int Line, int Numbers, double Metres, TimeScale? Scale, Epoch Origin, string Frame, double MostStates);
}
