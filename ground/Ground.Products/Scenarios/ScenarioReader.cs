using System.Text;
using Nrho.Contracts;
using Nrho.Ground.Products.Scenarios.Toml;
using Nrho.Ground.Products.Scenarios.Values;
using Nrho.Settings;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>
/// Makes one scenario, in stages: names, values, which keys belong, and how they fit together. Each stage reports all
/// the faults that it finds, and the next runs only if there were none.
/// </summary>
internal sealed class ScenarioReader(string sourceName, string folder, bool isCodePageGuessed)
{
    private const int MostFaults = GivenKeys.MostFaults;

    private readonly Dictionary<ScenarioKey, Setting> _settings = [];
    private readonly List<string> _faults = [], _warnings = [];

    public Scenario Read(string toml, IEnumerable<string> overrides)
    {
        var given = new GivenKeys(_faults);
        given.TakeFile(Entries(toml));
        _warnings.AddRange(given.Entries.Values.Select(Doubt).OfType<string>());
        given.TakeOverrides(overrides);
        ReadValues(given);
        StopOnFaults();

        var scenario = new Scenario(sourceName, folder, _settings, given, _warnings);
        if (!scenario.Has(Keys.Model))
        {
            // Whether the other keys belong depends on this one.
            throw given.Entries.Count == 0
                ? new($"{sourceName}: the scenario is empty. Start from the one that 'nrho-ground new' writes.")
                : scenario.Refuse(Keys.Model, KeyAdvice.ForMissing(Keys.Model));
        }

        _faults.AddRange(ScenarioRules.ChoiceFaults(scenario));
        StopOnFaults();
        foreach (ScenarioKey key in scenario.AllKeys)
        {
            Resolve(scenario, key, given);
        }

        StopOnFaults();
        _faults.AddRange(ScenarioRules.ValueFaults(scenario));
        StopOnFaults();
        if (scenario.HasLegs())
        {
            var conflicts = new LegConflicts(scenario);
            _faults.AddRange(conflicts.Faults());
            StopOnFaults();
            _warnings.AddRange([.. conflicts.Warnings(), .. LegRules.Warnings(scenario)]);
        }

        _warnings.AddRange(ThrusterRules.Warnings(scenario));
        return scenario;
    }

    /// <summary>In a file of another code page, the bytes of a letter can pass for quotes or a backslash.</summary>
    private IReadOnlyList<TomlEntry> Entries(string toml)
    {
        try
        {
            return TomlDocument.Read(toml, sourceName);
        }
        catch (InputException wrong) when (isCodePageGuessed)
        {
            throw new InputException(
                $"{wrong.Message} The file is not Unicode, and is read as Windows-1252. "
                + "If that is wrong, save it as UTF-8.",
                wrong);
        }
    }

    /// <summary>A warning for a valid value of the file that may not be what its writer meant.</summary>
    private string? Doubt(TomlEntry entry) => entry.Value switch
    {
        TomlList { MayHaveDecimalComma: true } list =>
            $"{entry.Place}: {entry.Name}: {TomlFormat.Excerpt(list.Source)} "
            + $"is read as {list.Items.Count} numbers. If a comma was meant as a decimal one, write a point.",
        TomlText text when isCodePageGuessed && !Ascii.IsValid(text.Source) =>
            $"{entry.Place}: {entry.Name}: the file is not Unicode, and as Windows-1252 this reads "
            + $"{TomlFormat.Excerpt(text.Source)}. If that is wrong, save the file as UTF-8.",
        _ => null,
    };

    private void ReadValues(GivenKeys given)
    {
        foreach ((ScenarioKey key, TomlEntry entry) in given.Entries)
        {
            try
            {
                _settings[key] = key.Read(entry.Value!, entry.Place);
            }
            catch (WrongValueException wrong)
            {
                _faults.Add($"{entry.Place}: {key.Name}: {wrong.Message}");
            }
        }
    }

    private void Resolve(Scenario scenario, ScenarioKey key, GivenKeys given)
    {
        if (key.When is { } condition && !condition.Holds(scenario))
        {
            if (scenario.Has(key))
            {
                bool isFault = condition.IsStrict && !given.IsLeftOver(key);
                string outcome = isFault ? "Delete it, or change the scenario to match." : "It is left out.";
                (isFault ? _faults : _warnings).Add(
                    scenario.About(key, $"it applies only {condition.Phrase}. {outcome}"));
                _settings.Remove(key);
            }
        }
        else if (!scenario.Has(key) && key.IsRequired)
        {
            _faults.Add(scenario.About(key, KeyAdvice.ForMissing(key)));
        }
        else if (!scenario.Has(key) && (key.Default ?? key.DerivedDefault?.Invoke(scenario)) is { } fallback)
        {
            _settings[key] = key.Read(fallback, scenario.PlaceOfTable(key.Table));
        }
    }

    private void StopOnFaults()
    {
        if (_faults.Count > 0)
        {
            throw new InputException(
                string.Join('\n', _faults.Take(MostFaults)) + (_faults.Count > MostFaults ? "\nThere are more." : ""));
        }
    }
}
