using System.Reflection;
using System.Text;
using Nrho.Contracts;
using Nrho.Ground.Products.Scenarios.Toml;
using Nrho.Settings;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>
/// The scenarios of products/scenarios, which this assembly carries, as starting points for new ones.
/// </summary>
public static class ExampleScenarios
{
    private const string Prefix = "scenarios/";

    private const string Legend = """
        #
        # Units are in the names, and a sigma is a standard deviation. A key that is commented out shows its default, or
        # else an example. The controllers are nominal, robust and guarded: nrho-onboard picks one with --controller.

        """;

    public static IReadOnlyList<string> Names =>
    [
        .. Home.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    private static Assembly Home => typeof(ExampleScenarios).Assembly;

    /// <summary>An example with every key explained. The keys that it leaves out are there as comments.</summary>
    /// <exception cref="InputException">There is no such example.</exception>
    public static string Commented(string name)
    {
        string example = Read(name);
        ILookup<bool, TomlEntry> entries = TomlDocument.Read(example, name).ToLookup(entry => entry.Value is TomlTable);
        var text = new StringBuilder();
        text.AppendJoin("", example.Split('\n').TakeWhile(line => line.StartsWith('#')).Select(line => line + "\n"));
        text.Append(Legend.ReplaceLineEndings("\n"));
        foreach (IGrouping<string, ScenarioKey> table in Keys.All.GroupBy(key => key.Table))
        {
            string header = entries[false].Any(e => e.Name == table.Key) ? $"[{table.Key}]\n" : $"# [{table.Key}]\n";
            text.Append('\n').Append(Keys.NoteOn(table.Key) is { } note ? $"## {note}\n" : "")
                .Append(table.Key.Length == 0 ? "" : header);
            Explain(text, table, key => entries[false].FirstOrDefault(entry => entry.Name == key.Name));
        }

        // The first leg has the comments for all.
        TomlTable[] legs = [.. entries[true].Select(entry => (TomlTable)entry.Value!)];
        text.Append("\n## For guarded, in place of the window's duration_s and steps: legs, flown in turn.\n")
            .Append(legs.Length > 0 ? "" : "# ").Append("[[leg]]\n");
        IReadOnlyList<TomlEntry> first = legs.FirstOrDefault()?.Entries ?? [];
        Explain(text, LegKeys.Any.All, key => first.FirstOrDefault(entry => entry.Name == key.ShortName));
        foreach (TomlTable leg in legs.Skip(1))
        {
            text.Append("\n[[leg]]\n").AppendJoin("", leg.Entries.Select(e => $"{e.Name} = {e.Value!.Source}\n"));
        }

        return text.ToString();
    }

    private static void Explain(StringBuilder text, IEnumerable<ScenarioKey> keys, Func<ScenarioKey, TomlEntry?> find)
    {
        foreach (ScenarioKey key in keys)
        {
            string? value = find(key)?.Value?.Source;
            text.Append("## ").Append(key.Meaning).Append('\n').Append(value is null ? "# " : "")
                .Append(key.ShortName).Append(" = ").Append(value ?? key.Default ?? key.Example).Append('\n');
        }
    }

    private static string Read(string name)
    {
        string stem = name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? name[..^".toml".Length] : name;
        string known = Names.FirstOrDefault(example => example.Equals(stem, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"There is no example '{name}'. Choose from {string.Join(", ", Names)}.");
        using var reader = new StreamReader(Home.GetManifestResourceStream(Prefix + known)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
