using Nrho.Contracts.Model;
using Nrho.Ground.Products.Scenarios.Toml;
using Nrho.Settings;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>Which keys a file and its overrides name, with values that are still unread.</summary>
/// <param name="faults">Gets a message for each name that is wrong.</param>
internal sealed class GivenKeys(List<string> faults)
{
    public const int MostFaults = 10;

    public Dictionary<ScenarioKey, TomlEntry> Entries { get; } = [];

    public List<LegKeys> Legs { get; } = [];

    /// <summary>Where each table that is there begins.</summary>
    public Dictionary<string, string> TablePlaces { get; } = [];

    public HashSet<ScenarioKey> Overridden { get; } = [];

    public void TakeFile(IEnumerable<TomlEntry> entries)
    {
        string? unknownTable = null;
        foreach (TomlEntry entry in entries.TakeWhile(_ => faults.Count <= MostFaults))
        {
            if (entry.Value is TomlTable table)
            {
                TakeListed(entry, table);
            }
            else if (entry.Value is null && Keys.IsTable(entry.Name))
            {
                TablePlaces.TryAdd(entry.Name, entry.Place);
            }
            else if (entry.Value is null)
            {
                unknownTable = entry.Name + ".";
                faults.Add($"{entry.Place}: {KeyAdvice.ForTable(entry.Name)}");
            }
            else if (unknownTable is null || !entry.Name.StartsWith(unknownTable, StringComparison.Ordinal))
            {
                Take(entry);
            }
        }
    }

    public void TakeOverrides(IEnumerable<string> overrides)
    {
        foreach (string assignment in overrides)
        {
            string place = "--set " + TomlFormat.Excerpt(assignment);
            if (Assignment.Parse(assignment) is not { Text.Length: > 0 } given)
            {
                faults.Add($"{place}: there is no value. Write table.key=value, as in window.steps=60.");
            }
            else if (Recognise(given.Key, place) is { } key)
            {
                // Saying the same thing in another way replaces the file's way.
                foreach (ScenarioKey rival in ScenarioRules.RivalsOf(key).Except(Overridden))
                {
                    Entries.Remove(rival);
                }

                Entries[key] = new(given.Key, OverrideValue(key, given), place);
                Overridden.Add(key);
            }
        }
    }

    /// <summary>A key of the file that --set, which can delete no key, has left without a use.</summary>
    public bool IsLeftOver(ScenarioKey key) => !Overridden.Contains(key) && (Keys.TargetDetails.Contains(key)
        ? Overridden.Overlaps([Keys.Model, .. Keys.TargetSources])
        : Legs.Exists(leg => key == leg.EndSpeed && Overridden.Contains(leg.Dock)));

    private static TomlValue OverrideValue(ScenarioKey key, Assignment given)
    {
        string text = given.Text;
        bool isQuoted = text.Length > 1 && text[0] is '"' or '\'' && text[^1] == text[0];
        isQuoted |= Keys.Files.Contains(key) && text is ['[', .., ']'] && text.AsSpan().ContainsAny('"', '\'');
        return key.TakesText && !isQuoted ? new TomlText(text, text) : given.Value();
    }

    private void TakeListed(TomlEntry entry, TomlTable table)
    {
        if (entry.Name != LegKeys.ListName)
        {
            faults.Add($"{entry.Place}: {KeyAdvice.ForList(entry.Name)}");
            return;
        }

        if (Legs.Count >= FlightLeg.MaxCount)
        {
            faults.Add($"{entry.Place}: [[leg]]: a flight has at most {FlightLeg.MaxCount} legs. Join some.");
            return;
        }

        // A leg whose name is missing, wrong or taken goes by its place in the list until that is reported.
        string label = table.Name is { } name && Limits.IsName(name) ? name : $"#{Legs.Count + 1}";
        while (Legs.Exists(other => other.Label == label))
        {
            label += $"#{Legs.Count + 1}";
        }

        Legs.Add(new(label));
        TablePlaces[Legs[^1].Table] = entry.Place;
        foreach (TomlEntry item in table.Entries.TakeWhile(_ => faults.Count <= MostFaults))
        {
            Take(item with { Name = $"{Legs[^1].Table}.{item.Name}" });
        }
    }

    private void Take(TomlEntry entry)
    {
        if (Recognise(entry.Name, entry.Place) is { } key && !Entries.TryAdd(key, entry))
        {
            faults.Add($"{entry.Place}: {key.Name}: it is set already, at {Entries[key].Place}. Delete one.");
        }
    }

    private ScenarioKey? Recognise(string name, string place)
    {
        ScenarioKey? key = Keys.Find(name) ?? Legs.Select(leg => leg.Find(name)).FirstOrDefault(row => row is not null);
        if (key is null)
        {
            faults.Add($"{place}: {KeyAdvice.ForKey(name, Legs)}");
        }
        else if (key.Table.Length > 0)
        {
            TablePlaces.TryAdd(key.Table, place);
        }

        return key;
    }
}
