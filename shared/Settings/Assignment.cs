namespace Nrho.Settings;

/// <summary>One <c>table.key=value</c> of a command line, before its key has given it a meaning.</summary>
/// <param name="Key">Such as window.steps.</param>
/// <param name="Text">The value as it was written. It may be empty.</param>
internal sealed record Assignment(string Key, string Text)
{
    /// <summary>Null if there is no '='.</summary>
    public static Assignment? Parse(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [string key, string value] ? new(key, value) : null;

    /// <summary>The value as TOML reads it, or else as a number such as .5, or else as a bare word.</summary>
    /// <exception cref="Contracts.InputException">It is too long, or nested too deep, to be read at all.</exception>
    public TomlValue Value() => TomlSource.ReadValue(Key[(Key.LastIndexOf('.') + 1)..], Text);
}
