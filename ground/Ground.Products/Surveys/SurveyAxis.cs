using System.Globalization;
using Nrho.Contracts;
using Nrho.Contracts.Time;
using Nrho.Ground.Products.Scenarios;
using Nrho.Ground.Products.Scenarios.Toml;
using Nrho.Settings;

namespace Nrho.Ground.Products.Surveys;

/// <summary>One key of a survey, and its evenly spaced values. Both ends are among them.</summary>
internal sealed class SurveyAxis
{
    private const string Form = "Write KEY=FROM..TO/COUNT, as in window.after_perilune_s=0..567000/25.";

    private readonly double _from, _to;

    private SurveyAxis(string key, int count, double from, double to, (Epoch, Epoch)? dates = null) =>
        (Key, Count, _from, _to, Dates) = (key, count, from, to, dates);

    public string Key { get; }

    public int Count { get; }

    /// <summary>The ends, if the key is an epoch.</summary>
    public (Epoch From, Epoch To)? Dates { get; }

    /// <summary>A value that the key does not take is no fault here. It spoils its own cells alone.</summary>
    /// <exception cref="InputException">The text is not a range of a numeric or epoch key of this scenario.</exception>
    public static SurveyAxis Parse(string text, Scenario scenario)
    {
        if (Split(text) is not (string name, string from, string to, string howMany))
        {
            throw Refuse($"this is not a range. {Form}");
        }

        if (howMany.TrimStart('0').Length == 0 || !howMany.All(char.IsAsciiDigit))
        {
            throw Refuse($"COUNT is the number of values, a whole number from 1. {Form}");
        }

        int count = int.TryParse(howMany, CultureInfo.InvariantCulture, out int parsed) && parsed <= Survey.MostCells
            ? parsed
            : throw Refuse(Survey.TooMany);
        SurveyAxis axis = scenario.AllKeys.FirstOrDefault(key => key.Name == name) switch
        {
            null => throw Refuse(KeyAdvice.ForKey(name, scenario.Legs)),
            ScenarioKey<double> or ScenarioKey<double[]> => new(name, count, Number(from), Number(to)),
            ScenarioKey<Epoch> => new(name, count, 0, Date(to).SecondsSince(Date(from)), (Date(from), Date(to))),
            _ => throw Refuse($"{name} is neither a number nor an epoch. Run one survey for each value, with --set."),
        };
        return (axis._from == axis._to) == (count == 1) ? axis
            : count == 1 ? throw Refuse("one value cannot include both ends. Make COUNT 2 or more.")
            : throw Refuse("FROM and TO are the same. Move one of them, or make COUNT 1.");

        InputException Refuse(string causeAndCure) => new($"--vary {TomlFormat.Excerpt(text)}: {causeAndCure}");

        double Number(string end) =>
            double.TryParse(end, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && Math.Abs(number) < 1e100
                ? number
                : throw Refuse($"'{TomlFormat.Excerpt(end)}' is not a number that a key could take. "
                    + "Write digits with a decimal point, and no unit.");

        Epoch Date(string end) =>
            Epoch.TryParse(end.Trim('"', '\''), TimeScale.Utc, out Epoch epoch, out string? problem)
                ? epoch
                : throw Refuse(problem);
    }

    /// <summary>A range's two ends as --set takes them, or none if the text is no range.</summary>
    public static string[] Ends(string text) =>
        Split(text) is var (key, from, to, _) ? [$"{key}={from}", $"{key}={to}"] : [];

    /// <summary>The value in the key's unit. For an epoch, the seconds since the first.</summary>
    public double NumberAt(int index)
    {
        if (index == 0 || index == Count - 1)
        {
            return index == 0 ? _from : _to;
        }

        // Without the last bits, which would show as 0.30000000000000004, or as 1e-17 for zero.
        double value = (_from * (Count - 1 - index) + _to * index) / (Count - 1);
        return Math.Abs(value) < 1e-14 * Math.Abs(_from)
            ? 0
            : double.Parse(value.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    /// <summary>The value as --set takes it.</summary>
    public string TextAt(int index) => Dates switch
    {
        null => TomlFormat.Number(NumberAt(index)),
        var (_, to) when index == Count - 1 => to.ToString(),
        var (from, _) => from.AddSeconds(Math.Round(NumberAt(index), 3)).ToString(),
    };

    private static (string Key, string From, string To, string Count)? Split(string text) =>
        Assignment.Parse(text) is (string key, string range)
        && range.Split('/', StringSplitOptions.TrimEntries) is [string ends, string count]
        && !ends.Contains("...", StringComparison.Ordinal)
        && ends.Split("..", StringSplitOptions.TrimEntries) is [string from, string to]
            ? (key, from, to, count)
            : null;
}
