using Nrho.Ground.Products.Scenarios.Toml;
using Nrho.Settings;

namespace Nrho.Ground.Products.Scenarios.Values;

/// <summary>What a key accepts, and what it makes of it.</summary>
internal abstract class ValueKind<T>
{
    /// <summary>A noun phrase for messages, such as "a number from 0 to 1".</summary>
    public abstract string Expectation { get; }

    /// <summary>The value in SI, and its one spelling in a resolved scenario, which is in the key's unit.</summary>
    /// <exception cref="WrongValueException">The key does not take this value.</exception>
    public abstract (T Value, string Toml) Read(TomlValue value);

    /// <summary>
    /// Refuses a value, with a cause that goes on from its text, and with the expectation as the cure.
    /// </summary>
    protected WrongValueException Refuse(TomlValue value, string cause) =>
        new($"{TomlFormat.Excerpt(value.Source)} {cause}. Write {Expectation}.");
}

/// <summary>The cause and the cure of a wrong value. The reader adds the place and the key.</summary>
internal sealed class WrongValueException(string message) : Exception(message);
