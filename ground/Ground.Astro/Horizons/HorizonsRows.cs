using System.Text.RegularExpressions;
using Nrho.Contracts;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Files;
using Nrho.Ground.Astro.Oem;
using Nrho.Numerics;

namespace Nrho.Ground.Astro.Horizons;

/// <summary>The rows of one table: as CSV, or as a line with the date and then lines of numbers.</summary>
/// <param name="source">The file.</param>
/// <param name="scale">The scale of its dates.</param>
/// <param name="separator">Null unless it is CSV.</param>
/// <param name="places">Where each of <see cref="Components"/> stands among a CSV row's cells.</param>
/// <param name="metres">The unit of length.</param>
/// <param name="seconds">The unit of time.</param>
internal sealed partial class HorizonsRows(
    TextSource source, TimeScale scale, char? separator, int[] places, double metres, double seconds)
{
    public static readonly string[] Components = ["X", "Y", "Z", "VX", "VY", "VZ"];

    private readonly StateList _states = new(source);
    private readonly List<double> _values = [];
    private (string Text, Epoch Epoch)? _date;

    public static string[] Cells(string line, char? separator) =>
        separator is { } mark ? [.. line.Split(mark).Select(cell => cell.Trim().Trim('"').Trim())] : [line];

    public void Take(string line)
    {
        if (separator is not null)
        {
            string[] cells = Cells(line, separator);
            TakeDate(cells[0], cells.Length > places.Max() ? cells[1] : throw Incomplete());
            Array.ForEach(places, place => TakeNumber(cells[place]));
        }
        else if (DateLine().Match(line) is { Success: true } date)
        {
            TakeDate(date.Groups["julian"].Value, date.Groups["calendar"].Value);
        }
        else if (_date is not null)
        {
            TakeNumbers(line);
        }
        else if (_states.Count == 0 || line.Contains("A.D.", StringComparison.OrdinalIgnoreCase) || IsPosition(line))
        {
            // Other lines after a state have its range, light time or uncertainty.
            throw source.Error($"found {TextSource.Quote(line)} where a row's dates should be. Fetch the table again.");
        }
    }

    public StateList End() => _date is null ? _states : throw Incomplete();

    private static bool IsPosition(string line) => PositionLine().IsMatch(line);

    private void TakeDate(string julian, string calendar)
    {
        if (_date is not null)
        {
            throw Incomplete();
        }

        // Both are rounded to about 0.1 ms, but the calendar's is exact at the round times that people ask for.
        Epoch byNumber = source.Date("JD " + julian, scale);
        Epoch epoch = calendar.Length > 0 ? source.Date(calendar, scale) : byNumber;
        _date = Math.Abs(epoch.SecondsSince(byNumber)) <= 1.001
            ? (julian, epoch)
            : throw source.Error($"the Julian date {julian} is not the date beside it. Fetch the table again.");
    }

    private void TakeNumbers(string line)
    {
        string[] words = TextSource.Words(line.Replace("=", " = ", StringComparison.Ordinal));
        bool isLabelled = words.Contains("=");
        if (words.Length != (isLabelled ? 9 : 3))
        {
            throw Incomplete();
        }

        foreach (string[] item in words.Chunk(isLabelled ? 3 : 1))
        {
            bool isDue = !isLabelled || item[0].Equals(Components[_values.Count], StringComparison.OrdinalIgnoreCase);
            TakeNumber(isDue ? item[^1] : throw Incomplete());
        }
    }

    private void TakeNumber(string text)
    {
        _values.Add(source.Number(text));
        if (_values is [double x, double y, double z, double vx, double vy, double vz] && _date is var (date, epoch))
        {
            _states.Add(date, epoch, new(metres * new Vec3(x, y, z), metres / seconds * new Vec3(vx, vy, vz)));
            _values.Clear();
            _date = null;
        }
    }

    private InputException Incomplete() =>
        source.Error("this row does not have its dates, X, Y, Z, VX, VY and VZ in turn. Fetch the table again.");

    // TDB − UT may follow, as del_T.
    [GeneratedRegex(
        @"^(?<julian>[0-9]{7}\.[0-9]+)\s*=\s*(?<calendar>A\.D\.\s*\S+\s+[0-9:.]+)(\s|$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex DateLine();

    [GeneratedRegex(@"^X\s*=", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PositionLine();
}
