using Nrho.Ground.Products.Scenarios.Values;
using Nrho.Settings;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>One row of <see cref="Keys"/>.</summary>
/// <param name="name">The full name, such as window.steps.</param>
/// <param name="meaning">What a new scenario's comment says of it.</param>
internal abstract class ScenarioKey(string name, string meaning)
{
    public string Name => name;

    /// <summary>Empty for a key at the top.</summary>
    public string Table { get; } = Split(name).Table;

    public string ShortName { get; } = Split(name).ShortName;

    public string Meaning => meaning;

    /// <summary>When the key has an effect. Null means always.</summary>
    public Condition? When { get; init; }

    /// <summary>Whether a scenario must have the key wherever it has an effect.</summary>
    public bool IsRequired { get; init; }

    /// <summary>TOML for the value that a scenario gets if it leaves the key out.</summary>
    public string? Default { get; init; }

    /// <summary>
    /// Whether a resolved scenario leaves the key out while it has its default, which can then never change. A package
    /// that does not use the key is thus one that a release without the key can rebuild.
    /// </summary>
    public bool IsDefaultUnwritten { get; init; }

    /// <summary>A default that follows from keys above this one.</summary>
    public Func<Scenario, string>? DerivedDefault { get; init; }

    /// <summary>TOML for a typical value of a key without a fixed default.</summary>
    public string? Example { get; init; }

    /// <summary>Whether a value on the command line is text even if it looks like a number.</summary>
    public abstract bool TakesText { get; }

    public static (string Table, string ShortName) Split(string name) =>
        name.LastIndexOf('.') is >= 0 and int dot ? (name[..dot], name[(dot + 1)..]) : ("", name);

    /// <exception cref="WrongValueException">The key does not take this value.</exception>
    public abstract Setting Read(TomlValue value, string place);

    /// <summary>Reads a default.</summary>
    public Setting Read(string toml, string place) => Read(TomlSource.ReadValue(ShortName, toml), place);
}

internal sealed class ScenarioKey<T>(string name, ValueKind<T> kind, string meaning) : ScenarioKey(name, meaning)
    where T : notnull
{
    public override bool TakesText => kind is ITextKind;

    public override Setting Read(TomlValue value, string place)
    {
        (T read, string toml) = kind.Read(value);
        return new(read, toml, place);
    }
}

/// <summary>A key's checked value: in SI, as TOML in the key's unit, and with the place that gave it.</summary>
internal sealed record Setting(object Value, string Toml, string Place);

/// <summary>Something that must hold for a key to have an effect.</summary>
/// <param name="Phrase">Goes on from "applies only".</param>
/// <param name="Holds">The test. It sees the keys that were given, and the defaults of the keys above.</param>
/// <param name="IsStrict">Whether a key given in vain is an error. If not, it is dropped with a warning.</param>
internal sealed record Condition(string Phrase, Func<Scenario, bool> Holds, bool IsStrict = true);
