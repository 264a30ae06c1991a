using Nrho.Contracts.Model;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Orbits;
using Nrho.Ground.Products.Scenarios.Toml;
using Nrho.Settings;

namespace Nrho.Ground.Products.Scenarios.Values;

/// <summary>
/// Marks a kind whose values are text, so that a bare word on the command line is taken as it stands.
/// </summary>
internal interface ITextKind;

/// <summary>A value that is written as a string.</summary>
internal abstract class TextKind<T> : ValueKind<T>, ITextKind
{
    public sealed override (T Value, string Toml) Read(TomlValue value)
    {
        (T meaning, string spelling) = Parse(AsText(value) ?? throw Refuse(value, "is not text in quotes"));
        return (meaning, TomlFormat.Text(spelling));
    }

    protected virtual TomlText? AsText(TomlValue value) => value as TomlText;

    protected abstract (T Value, string Spelling) Parse(TomlText text);
}

internal sealed class NameKind : TextKind<string>
{
    public override string Expectation => $"a name of 1 to {Limits.NameLength} printable characters, in quotes";

    protected override (string Value, string Spelling) Parse(TomlText text) =>
        Limits.IsName(text.Value) ? (text.Value, text.Value) : throw Refuse(text, "is not a name");
}

/// <summary>A file's path, or a list of them. Each comes out with slashes on every system.</summary>
internal sealed class PathsKind : ValueKind<string[]>, ITextKind
{
    private const int MaxLength = 4096;

    public override string Expectation => "the path of a file, relative to the scenario, in quotes, or a list of them";

    public override (string[] Value, string Toml) Read(TomlValue value)
    {
        string[] paths = value is TomlList { Items.Count: > 0 } list ? [.. list.Items.Select(PathOf)] : [PathOf(value)];
        return (paths, paths is [string only] ? TomlFormat.Text(only) : TomlFormat.List(paths.Select(TomlFormat.Text)));
    }

    private string PathOf(TomlValue value)
    {
        TomlText text = value as TomlText ?? throw Refuse(value, "is not text in quotes");
        string path = text.Value.Trim().Replace('\\', '/');
        return path.Length is > 0 and <= MaxLength && !path.Any(char.IsControl)
            ? path
            : throw Refuse(value, "is not a path");
    }
}

internal sealed class EpochKind : TextKind<Epoch>
{
    public override string Expectation => "an epoch, such as \"2028-01-15T06:00:00Z\"";

    // A Julian date is taken by its digits, which are more than a double holds.
    protected override TomlText? AsText(TomlValue value) =>
        value is TomlNumber { Value: > 2.3e6 and < 2.6e6 } ? new(value.Source, value.Source) : value as TomlText;

    protected override (Epoch Value, string Spelling) Parse(TomlText text) =>
        Epoch.TryParse(text.Value, TimeScale.Utc, out Epoch epoch, out string? problem)
            ? (epoch, epoch.ToString())
            : throw new WrongValueException(problem);
}

internal sealed class ResonanceKind : TextKind<Resonance>
{
    public override string Expectation => "revolutions:months, such as \"9:2\"";

    protected override (Resonance Value, string Spelling) Parse(TomlText text) =>
        Resonance.Parse(text.Value) is { } resonance
            ? (resonance, resonance.ToString())
            : throw Refuse(text, "is not a resonance");
}

/// <summary>One of a few words, in any letter case, and with _ or a space for a hyphen.</summary>
internal sealed class ChoiceKind<T>(IReadOnlyList<T> choices, Func<T, string> nameOf) : TextKind<T>
{
    public override string Expectation =>
        "one of " + string.Join(", ", choices.Select(choice => $"\"{nameOf(choice)}\""));

    protected override (T Value, string Spelling) Parse(TomlText text)
    {
        string word = text.Value.Trim().Replace('_', '-').Replace(' ', '-')
            .Replace("centre", "center", StringComparison.OrdinalIgnoreCase);
        foreach (T choice in choices)
        {
            if (word.Equals(nameOf(choice), StringComparison.OrdinalIgnoreCase))
            {
                return (choice, nameOf(choice));
            }
        }

        throw Refuse(text, "is not known");
    }
}
