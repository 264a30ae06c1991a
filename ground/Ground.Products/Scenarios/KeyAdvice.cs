using Nrho.Ground.Products.Scenarios.Toml;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>Says what an unknown key or table was most likely meant to be, and where a missing key goes.</summary>
internal static class KeyAdvice
{
    private const string LegAdvice = "Start each leg with [[leg]], and then a line like name = \"far\".";

    private static readonly string[] Units = ["s", "days", "m", "km", "mps", "mps2", "km3ps2", "deg", "kg", "n"];

    private static IEnumerable<string> Tables => Keys.All.Select(key => key.Table).Where(Keys.IsTable).Distinct();

    public static string ForTable(string name)
    {
        string shown = TomlFormat.Excerpt(name);
        return Keys.Find(name) is { } key
            ? $"{name} is a key, not a table. Write {key.ShortName} = {key.Example ?? key.Default}."
            : IsLikeLeg(shown) ? $"[{shown}] is not a known table. {LegAdvice}"
            : $"[{shown}] is not a known table. Did you mean [{Tables.MinBy(table => Distance(shown, table))}]?";
    }

    /// <summary>For a [[name]] other than the legs'.</summary>
    public static string ForList(string name)
    {
        string shown = TomlFormat.Excerpt(name);
        return IsLikeLeg(shown)
            ? $"[[{shown}]] is not a known list. {LegAdvice}"
            : $"[[{shown}]] starts a list of tables. Write [{shown}].";
    }

    public static string ForMissing(ScenarioKey key) =>
        $"the key is missing. Add a line like {key.ShortName} = {key.Example} {HomeOf(key)}.";

    public static string ForKey(string name, IReadOnlyList<LegKeys> legs)
    {
        string shown = TomlFormat.Excerpt(name);
        (string table, string word) = ScenarioKey.Split(shown);
        if (Keys.IsTable(name))
        {
            return $"{name} is a table, not a key. Write [{name}] on a line of its own, with its keys below.";
        }

        // A leg's keys are also known where they have been put in the wrong table.
        LegKeys? leg = legs.FirstOrDefault(keys => name.StartsWith(keys.Table + ".", StringComparison.Ordinal));
        if (leg is null && LegKeys.Covers(name))
        {
            return legs.Count == 0
                ? $"{shown}: the scenario has no legs. {LegAdvice}"
                : $"{shown}: no leg has this name. Write leg.NAME.KEY, with NAME one of "
                + $"{string.Join(", ", legs.Select(keys => TomlFormat.Excerpt(keys.Label)))}.";
        }

        ScenarioKey[] known = [.. Keys.All, .. (leg ?? LegKeys.Any).All];
        ScenarioKey[] neighbours = [.. known.Where(key => key.Table == table)];
        if (neighbours.FirstOrDefault(key => DiffersInUnitAlone(word, key)) is { } measured)
        {
            return $"{shown}: the key is unknown, as its unit suffix is wrong or missing. "
                + $"Write {measured.ShortName}, with the value in that unit.";
        }

        // Another table costs a little, so that a key which is spelt right but misplaced is still found.
        ScenarioKey nearest = known.MinBy(key =>
            Distance(word, key.ShortName) + 0.01 * Distance(table, key.Table) + (key.Table == table ? 0 : 2.5))!;
        if (Distance(word, nearest.ShortName) > word.Length / 2 && neighbours.Length > 0)
        {
            nearest = neighbours.MinBy(key => Distance(word, key.ShortName))!;
            return $"{shown}: the key is unknown. Did you mean {nearest.Name}? "
                + $"The keys here are {string.Join(", ", neighbours.Select(key => key.ShortName))}.";
        }

        return $"{shown}: the key is unknown. Did you mean {nearest.Name}?"
            + (nearest.Table == table ? "" : $" It belongs {HomeOf(nearest)}.");
    }

    private static bool IsLikeLeg(string name) => Distance(name.Split('.')[0], LegKeys.ListName) <= 1;

    private static string HomeOf(ScenarioKey key) => LegKeys.Covers(key.Table) ? "under the leg's [[leg]]"
        : key.Table.Length > 0 ? $"under [{key.Table}]"
        : "above the first table";

    private static bool DiffersInUnitAlone(string word, ScenarioKey key)
    {
        int cut = key.ShortName.LastIndexOf('_');
        if (cut < 0 || !Units.Contains(key.ShortName[(cut + 1)..]))
        {
            return false;
        }

        string stem = key.ShortName[..cut];
        return word == stem || (word.LastIndexOf('_') == cut && word.StartsWith(stem, StringComparison.Ordinal));
    }

    /// <summary>Levenshtein's edit distance, blind to letter case.</summary>
    private static int Distance(string typed, string known)
    {
        int[] row = [.. Enumerable.Range(0, known.Length + 1)];
        foreach (char letter in typed.ToLowerInvariant())
        {
            int diagonal = row[0]++;
            for (int j = 1; j < row.Length; j++)
            {
                int replaced = diagonal + (letter == known[j - 1] ? 0 : 1);
                (diagonal, row[j]) = (row[j], Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1));
            }
        }

        return row[^1];
    }
}
