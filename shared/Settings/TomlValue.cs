namespace Nrho.Settings;

/// <summary>A value before its key has given it a meaning. The base type stands for one that no key takes.</summary>
/// <param name="Source">The value as it was written.</param>
internal record TomlValue(string Source);

/// <summary>An integer or a real.</summary>
internal sealed record TomlNumber(string Source, double Value) : TomlValue(Source);

/// <summary>A string, a date-time, or a bare word from the command line.</summary>
internal sealed record TomlText(string Source, string Value) : TomlValue(Source)
{
    public bool IsQuoted => Source.StartsWith('"') || Source.StartsWith('\'');
}

internal sealed record TomlList(string Source, IReadOnlyList<TomlValue> Items) : TomlValue(Source)
{
    /// <summary>Whether some commas stand right before a digit while others have a space, as in [400,5, 200].</summary>
    public bool MayHaveDecimalComma => Source.Contains(", ", StringComparison.Ordinal) && HasCommaBeforeDigit;

    public bool HasCommaBeforeDigit => Source.Split(',').Skip(1).Any(part => part is [>= '0' and <= '9', ..]);
}

/// <summary>One table of a list of them, such as a [[leg]]. The names of its entries start within it.</summary>
internal sealed record TomlTable(IReadOnlyList<TomlEntry> Entries) : TomlValue("a table")
{
    /// <summary>The text of its key `name`, if it has one.</summary>
    public string? Name => (Entries.FirstOrDefault(entry => entry.Name == "name")?.Value as TomlText)?.Value;
}

/// <summary>A key with its value, or with none the start of a table.</summary>
/// <param name="Name">The full name, such as window.steps.</param>
/// <param name="Value">Null for a table.</param>
/// <param name="Place">The file and line, or the option, for messages.</param>
internal sealed record TomlEntry(string Name, TomlValue? Value, string Place);
