using System.Text.RegularExpressions;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Files;

namespace Nrho.Ground.Astro.Horizons;

/// <summary>The names of a table's columns. A CSV's may be in any order, among others that a user has added.</summary>
internal sealed partial class HorizonsLegend
{
    public static readonly string[] Components = ["X", "Y", "Z", "VX", "VY", "VZ"];

    private const int MostColumns = 200;

    private readonly List<string> _names;
    private bool _isOpen;

    private HorizonsLegend(string line, char? separator, string clock)
    {
        (Separator, _isOpen) = (separator, separator is null);
        _names = [.. Cells(line)];
        Scale = clock.ToUpperInvariant() switch { "UT" => TimeScale.Utc, "TT" => TimeScale.Tt, _ => TimeScale.Tdb };
        Julian = _names.FindIndex(name => Starts(name, "JD") && DateName().IsMatch(name));

        // Older tables leave the calendar's column without a name.
        Calendar = _names.FindIndex(name => Starts(name, "Calendar") && DateName().IsMatch(name)) is >= 0 and int named
            ? named
            : _names.ElementAtOrDefault(Julian + 1)?.ToUpperInvariant() is "" or "DATE" ? Julian + 1 : -1;
    }

    /// <summary>Null unless the table is CSV.</summary>
    public char? Separator { get; }

    public TimeScale Scale { get; }

    /// <summary>The column of Julian dates, or −1.</summary>
    public int Julian { get; }

    /// <summary>The column of calendar dates, or −1.</summary>
    public int Calendar { get; }

    /// <summary>The legend that a line begins, if it begins one.</summary>
    public static HorizonsLegend? From(string line) => DateName().Match(line) is { Success: true } date
        ? new(line, date.Groups["mark"] is { Success: true } mark ? mark.Value[0] : null, date.Groups["clock"].Value)
        : null;

    /// <summary>Outside CSV, the names go on over several lines, up to a line of stars.</summary>
    public void Continue(string line)
    {
        if (_isOpen &= !line.StartsWith('*') && _names.Count < MostColumns)
        {
            _names.AddRange(TextSource.Words(line));
        }
    }

    /// <summary>The column of each of <see cref="Components"/>, or −1.</summary>
    public int[] Places() =>
        [.. Components.Select(part => _names.FindIndex(name => name.Equals(part, StringComparison.OrdinalIgnoreCase)))];

    /// <summary>A line's cells. A separator within quotes is part of its cell.</summary>
    public string[] Cells(string line)
    {
        List<string> cells = [];
        bool isQuoted = false;
        for (int from = 0, at = 0; at <= line.Length; at++)
        {
            if (at == line.Length || (!(isQuoted ^= line[at] == '"') && line[at] == Separator))
            {
                cells.Add(line[from..at].Trim().Trim('"').Trim());
                from = at + 1;
            }
        }

        return [.. cells];
    }

    private static bool Starts(string name, string word) => name.StartsWith(word, StringComparison.OrdinalIgnoreCase);

    // CT is the old name of TDB.
    [GeneratedRegex(
        """
        (^|(?<mark>[,;\t])) [\ "]*
        ( JD (?<clock>TDB|CT|TT|UT) | Calendar\ Date\ \( (?<clock>TDB|CT|TT|UT) \ ?\) )
        [\ "]* ($|(?<mark>[,;\t]))
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
            | RegexOptions.ExplicitCapture)]
    private static partial Regex DateName();
}
