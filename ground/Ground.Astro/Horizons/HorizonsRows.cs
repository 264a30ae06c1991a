using System.Text.RegularExpressions;
using Nrho.Contracts;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Files;
using Nrho.Ground.Astro.Oem;
using Nrho.Numerics;

namespace Nrho.Ground.Astro.Horizons;

/// <summary>The rows of one table: as CSV, or as a line with the date and then lines of numbers.</summary>
/// <param name="source">The file.</param>
/// <param name="legend">Its columns.</param>
/// <param name="metres">The unit of length.</param>
/// <param name="seconds">The unit of time.</param>
internal sealed partial class HorizonsRows(TextSource source, HorizonsLegend legend, double metres, double seconds)
{
    private readonly int[] _places = legend.Places();
    private readonly StateList _states = new(source);
    private readonly List<double> _values = [];
    private (string Text, Epoch Epoch)? _date;

    public void Take(string line)
    {
        if (legend.Separator is not null)
        {
            string[] cells = legend.Cells(line);
            string Cell(int place) => place < 0 ? "" : place < cells.Length ? cells[place] : throw Incomplete();
            string[] numbers = [.. _places.Select(Cell)];
            TakeDate(Cell(legend.Julian), Cell(legend.Calendar));
            Array.ForEach(numbers, TakeNumber);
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
        if (_date is not null || julian + calendar == "")
        {
            throw Incomplete();
        }

        Epoch? byNumber = julian == "" ? null : source.Date("JD " + julian, legend.Scale);
        Epoch? byCalendar = calendar == "" ? null : source.Date(calendar, legend.Scale);
        double apartS = byNumber is { } number && byCalendar is { } day ? Math.Abs(day.SecondsSince(number)) : 0;

        // Both are rounded to about 0.1 ms, and the calendar's is exact at the round times that people ask for. It
        // yields only where it is cut to whole seconds or minutes, beside a Julian date with all its digits.
        string[] clock = calendar.Split(':');
        bool yields = apartS > 1e-3 && !clock[^1].Contains('.') && julian.Split('.') is [_, { Length: >= 8 }];
        _date = apartS <= (yields && clock.Length == 2 ? 60 : 1) + 1e-3
            ? (julian == "" ? calendar : julian, (yields ? byNumber : byCalendar ?? byNumber)!.Value)
            : throw source.Error($"the Julian date {julian} is not the date beside it. Fetch the table again, and "
                + "let no spreadsheet round its numbers.");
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
            bool isDue = !isLabelled
                || item[0].Equals(HorizonsLegend.Components[_values.Count], StringComparison.OrdinalIgnoreCase);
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
        source.Error($"this row does not have its dates, X, Y, Z, VX, VY and VZ in turn. {HorizonsReader.Cure}");

    // TDB − UT may follow, as del_T.
    [GeneratedRegex(
        @"^(?<julian>[0-9]{7}\.[0-9]+)\s*=\s*(?<calendar>A\.D\.\s*\S+\s+[0-9:.]+)(\s|$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex DateLine();

    [GeneratedRegex(@"^X\s*=", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PositionLine();
}
