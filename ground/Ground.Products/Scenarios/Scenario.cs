using System.Text;
using Nrho.Contracts;
using Nrho.Ground.Astro.Files;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>A scenario whose keys are all known and in range, with its defaults and overrides in place.</summary>
public sealed class Scenario
{
    private const int LimitMiB = 1;

    private readonly string _sourceName, _folder;
    private readonly IReadOnlyDictionary<ScenarioKey, Setting> _settings;
    private readonly Dictionary<string, string> _tablePlaces;

    /// <summary>A view of collections that the reader goes on filling until it hands the scenario out.</summary>
    internal Scenario(
        string sourceName,
        string folder,
        IReadOnlyDictionary<ScenarioKey, Setting> settings,
        GivenKeys given,
        IReadOnlyList<string> warnings)
    {
        (_sourceName, _folder, _settings, Warnings) = (sourceName, folder, settings, warnings);
        (_tablePlaces, Legs) = (given.TablePlaces, given.Legs);
    }

    /// <summary>Each setting's full name and its value as TOML. Equal values have equal text.</summary>
    public IEnumerable<KeyValuePair<string, string>> Settings =>
        Written.Select(key => KeyValuePair.Create(key.Name, _settings[key].Toml));

    /// <summary>
    /// The kernels and the target's files that the scenario names, as paths from the working folder.
    /// </summary>
    public IEnumerable<string> Files => Keys.Files.Where(Has).SelectMany(Get).Select(PathOf);

    /// <summary>What was given in vain, or may not mean what its writer thinks.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Whether the model is the ephemeris one, whose windows have dates.</summary>
    internal bool IsDated => Get(Keys.Model) == Keys.Ephemeris;

    /// <summary>Whether the target's start is found as release 1.0.0 found it, to rebuild its packages.</summary>
    internal bool StartsAsRelease1 { get; set; }

    /// <summary>The keys of each leg, in order. Empty for a single window.</summary>
    internal IReadOnlyList<LegKeys> Legs { get; }

    /// <summary>Every key that it could have, in the order in which they are written.</summary>
    internal IEnumerable<ScenarioKey> AllKeys => Keys.All.Concat(Legs.SelectMany(leg => leg.All));

    private IEnumerable<ScenarioKey> Written =>
        AllKeys.Where(key => Has(key) && !(key.IsDefaultUnwritten && IsDefault(key)));

    /// <summary>Reads a file, in any encoding that an editor may have saved it in.</summary>
    /// <param name="path">The file. The paths in it are relative to its folder.</param>
    /// <param name="overrides">Each is table.key=value, with a TOML value or a bare word.</param>
    /// <exception cref="InputException">The scenario is wrong. The message has a line for each fault.</exception>
    public static Scenario Load(string path, params IEnumerable<string> overrides)
    {
        string toml = TextFile.Read(path, "scenario", LimitMiB, out bool isGuessed);
        return new ScenarioReader(path, Path.GetDirectoryName(path) ?? "", isGuessed).Read(toml, overrides);
    }

    /// <summary>Reads a scenario's text, such as the one in a package.</summary>
    /// <param name="toml">The text.</param>
    /// <param name="sourceName">What messages call it.</param>
    /// <param name="folder">What its paths are relative to.</param>
    /// <param name="overrides">Each is table.key=value, with a TOML value or a bare word.</param>
    /// <exception cref="InputException">The scenario is wrong. The message has a line for each fault.</exception>
    public static Scenario Parse(string toml, string sourceName, string folder, params IEnumerable<string> overrides) =>
        new ScenarioReader(sourceName, folder, isCodePageGuessed: false).Read(toml, overrides);

    /// <summary>The resolved scenario, which builds the same package again whatever the defaults have become.</summary>
    public string ToToml()
    {
        var text = new StringBuilder();
        string table = "";
        foreach (ScenarioKey key in Written)
        {
            if (key.Table != table)
            {
                table = key.Table;
                text.Append(LegKeys.Covers(table) ? $"\n[[{LegKeys.ListName}]]\n" : $"\n[{table}]\n");
            }

            text.Append(key.ShortName).Append(" = ").Append(_settings[key].Toml).Append('\n');
        }

        return text.ToString();
    }

    internal bool Has(ScenarioKey key) => _settings.ContainsKey(key);

    /// <summary>Whether a switch is there, and on.</summary>
    internal bool IsSet(ScenarioKey<bool> key) => Has(key) && Get(key);

    /// <summary>Whether a key that the scenario has is at its fixed default.</summary>
    internal bool IsDefault(ScenarioKey key) => _settings[key].Toml == key.Read(key.Default!, _sourceName).Toml;

    internal bool HasTable(string table) => _tablePlaces.ContainsKey(table);

    /// <summary>The value of a key that the scenario has, in SI unless the key's C# name has a unit.</summary>
    internal T Get<T>(ScenarioKey<T> key)
        where T : notnull => (T)_settings[key].Value;

    /// <summary>A path of the scenario's, as one from the working folder.</summary>
    internal string PathOf(string given) => Path.Combine(_folder, given);

    /// <summary>
    /// A message that starts with a key and its place. For an absent key, that is the place of its table.
    /// </summary>
    internal string About(ScenarioKey key, string message) =>
        $"{_settings.GetValueOrDefault(key)?.Place ?? PlaceOfTable(key.Table)}: {key.Name}: {message}";

    /// <summary>Blames a key. The message gives the cause, from a small letter, and then the cure.</summary>
    internal InputException Refuse(ScenarioKey key, string message) => new(About(key, message));

    internal string PlaceOfTable(string table) => _tablePlaces.GetValueOrDefault(table, _sourceName);
}
