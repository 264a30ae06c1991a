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
            : Tables.Where(table => IsNear(shown, table)).MinBy(table => Distance(shown, table)) is { } near
                ? $"[{shown}] is not a known table. Did you mean [{near}]?"
            : $"[{shown}] is not a known table. The tables are {string.Join(", ", Tables)}.";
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
        if (known.OfType<ScenarioKey<double[]>>().FirstOrDefault(key => IsEntryOf(name, key)) is { } list)
        {
            return $"{shown}: a list is given whole, and has no key for one entry. Write {list.Name}.";
        }

        ScenarioKey[] neighbours = [.. known.Where(key => key.Table == table)];
        if (neighbours.FirstOrDefault(key => DiffersInUnitAlone(word, key)) is { } measured)
        {
            return $"{shown}: the key is unknown, as its unit suffix is wrong or missing. "
                + $"Write {measured.ShortName}, with the value in that unit.";
        }

        // Another table costs a little, so that a key which is spelt right but misplaced is still found.
        ScenarioKey? nearest = known
            .Where(key => IsNear(word, key.ShortName)
                && (key.Table == table || neighbours.Length == 0 || Distance(word, key.ShortName) <= 1))
            .MinBy(key =>
                Distance(word, key.ShortName) + 0.01 * Distance(table, key.Table) + (key.Table == table ? 0 : 2.5));
        if (nearest is null)
        {
            return $"{shown}: the key is unknown. " + (neighbours.Length > 0
                ? $"The keys here are {string.Join(", ", neighbours.Select(key => key.ShortName))}."
                : $"The tables are {string.Join(", ", Tables)}.");
        }

        // Outside any table that has it, a key such as isp_s could be of either kind of thruster.
        string[] namesakes = [.. known.Where(key => key.ShortName == nearest.ShortName).Select(key => key.Name)];
        return $"{shown}: the key is unknown. Did you mean " + (nearest.Table == table ? $"{nearest.Name}?"
            : neighbours.Length > 0 && namesakes.Length > 1 ? $"{string.Join(" or ", namesakes)}?"
            : $"{nearest.Name}? It belongs {HomeOf(nearest)}.");
    }

    /// <summary>A slip of the fingers or two. Beyond that, the nearest name is mostly another thing.</summary>
    private static bool IsNear(string typed, string known) =>
        Distance(typed, known) <= (Math.Max(typed.Length, known.Length) < 6 ? 1 : 2);

    private static bool IsEntryOf(string name, ScenarioKey list) =>
        name.StartsWith(list.Name, StringComparison.Ordinal) && name.AsSpan(list.Name.Length) is ['[' or '.', ..];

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

    /// <summary>The edit distance, blind to letter case. Two letters that have changed places are one edit.</summary>
    private static int Distance(string typed, string known)
    {
        typed = typed.ToLowerInvariant();
        int[] older = [], last = [.. Enumerable.Range(0, known.Length + 1)];
        for (int i = 0; i < typed.Length; i++)
        {
            int[] row = new int[known.Length + 1];
            row[0] = i + 1;
            for (int j = 0; j < known.Length; j++)
            {
                row[j + 1] = Math.Min(last[j] + (typed[i] == known[j] ? 0 : 1), Math.Min(last[j + 1], row[j]) + 1);
                if (i > 0 && j > 0 && typed[i] == known[j - 1] && typed[i - 1] == known[j])
                {
                    row[j + 1] = Math.Min(row[j + 1], older[j - 1] + 1);
                }
            }

            (older, last) = (last, row);
        }

        return last[^1];
    }
}
