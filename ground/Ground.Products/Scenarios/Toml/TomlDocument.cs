using System.Globalization;
using Nrho.Contracts;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Nrho.Ground.Products.Scenarios.Toml;

/// <summary>
/// Flattens TOML into entries that know their lines. Headers, dotted keys and inline tables read alike.
/// </summary>
internal sealed class TomlDocument
{
    // Every key, with 20 legs and all 401 steps missed, comes to under 4,000.
    private const int MostTokens = 20_000;

    private readonly string _text, _sourceName;
    private readonly DocumentSyntax _syntax;
    private readonly List<TomlEntry> _entries = [];

    private TomlDocument(string text, string sourceName)
    {
        (_text, _sourceName) = (text, sourceName);
        try
        {
            CheckLength(text, sourceName);

            // Tomlyn throws, where it should report, on a backslash that ends the text or that escapes no character.
            _syntax = SyntaxParser.Parse(text + "\n", sourceName, validate: false);
        }
        catch (Exception failure) when (failure is TomlException or ArgumentException)
        {
            throw new InputException(
                $"{sourceName}: this is not TOML. Look for brackets nested many deep, or for a stray backslash.",
                failure);
        }
    }

    /// <exception cref="InputException">The text is not TOML.</exception>
    public static IReadOnlyList<TomlEntry> Read(string text, string sourceName)
    {
        var document = new TomlDocument(Respelling.WindowsPaths(text), sourceName);
        if (document._syntax.HasErrors)
        {
            document = new(Respelling.DateTimes(document._text), sourceName);
        }

        return document._syntax.HasErrors
            ? throw SyntaxAdvice.Explain(document._syntax.Diagnostics, document._text, sourceName)
            : document.Flatten();
    }

    /// <summary>The value of a key, from the command line or a default. What is not TOML is a bare word.</summary>
    public static TomlValue ReadValue(string key, string text)
    {
        var document = new TomlDocument(Respelling.WindowsPaths($"{key} = {text}"), key);
        if (document._syntax is { HasErrors: false, Tables.ChildrenCount: 0, KeyValues.ChildrenCount: 1 } syntax)
        {
            return document.ValueOf(syntax.KeyValues.First().Value!);
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? new TomlNumber(text, number)
            : new TomlText(text, text);
    }

    /// <summary>The syntax tree takes up to a kilobyte a token, so a mebibyte of brackets must not reach it.</summary>
    private static void CheckLength(string text, string sourceName)
    {
        var lexer = TomlLexer.Create(text + "\n", sourceName);
        lexer.Mode = TomlLexerMode.Value;
        int tokens = 0;
        while (lexer.MoveNext())
        {
            bool isBlank = lexer.Current.Kind is TokenKind.Whitespaces or TokenKind.NewLine or TokenKind.Comment;
            if (!isBlank && ++tokens > MostTokens)
            {
                throw new InputException(FormattableString.Invariant(
                    $"{sourceName}:{lexer.Current.Start.Line + 1}: by here there are {MostTokens} words and signs ")
                    + "outside comments, far more than a scenario has. Check that this is the right file.");
            }
        }
    }

    private static string NameOf(KeySyntax key)
    {
        string name = Word(key.Key);
        return key.DotKeys.ChildrenCount == 0
            ? name
            : $"{name}.{string.Join('.', key.DotKeys.Select(dot => Word(dot.Key)))}";

        static string Word(BareKeyOrStringValueSyntax? word) =>
            (word is BareKeySyntax bare ? bare.Key?.Text : (word as StringValueSyntax)?.Value) ?? "";
    }

    private List<TomlEntry> Flatten()
    {
        AddKeys("", _syntax.KeyValues);
        foreach (TableSyntaxBase table in _syntax.Tables)
        {
            string name = NameOf(table.Name!), place = PlaceOf(table.Name!);
            if (table is TableArraySyntax)
            {
                _entries.Add(new(name, TableOf(table.Items), place));
            }
            else
            {
                _entries.Add(new(name, null, place));
                AddKeys(name + ".", table.Items);
            }
        }

        return _entries;
    }

    private void AddKeys(string prefix, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (KeyValueSyntax pair in pairs)
        {
            string name = prefix + NameOf(pair.Key!), place = PlaceOf(pair.Key!);
            if (pair.Value is InlineTableSyntax inline && prefix.Length == 0)
            {
                _entries.Add(new(name, null, place));
                AddKeys(name + ".", inline.Items.Select(item => item.KeyValue!));
            }
            else if (pair.Value is ArraySyntax { Items.ChildrenCount: > 0 } list
                && prefix.Length == 0
                && list.Items.All(item => item.Value is InlineTableSyntax))
            {
                _entries.AddRange(list.Items.Select(item => (InlineTableSyntax)item.Value!).Select(table =>
                    new TomlEntry(name, TableOf(table.Items.Select(item => item.KeyValue!)), PlaceOf(table))));
            }
            else
            {
                _entries.Add(new(name, ValueOf(pair.Value!), place));
            }
        }
    }

    private TomlTable TableOf(IEnumerable<KeyValueSyntax> pairs) =>
        new([.. pairs.Select(pair => new TomlEntry(NameOf(pair.Key!), ValueOf(pair.Value!), PlaceOf(pair.Key!)))]);

    private TomlValue ValueOf(ValueSyntax value) => value switch
    {
        IntegerValueSyntax integer => new TomlNumber(SourceOf(value), integer.Value),
        FloatValueSyntax real => new TomlNumber(SourceOf(value), real.Value),
        StringValueSyntax text => new TomlText(SourceOf(value), text.Value ?? ""),

        // Our own parser keeps the nanoseconds, and takes a time without an offset as UTC on every machine.
        DateTimeValueSyntax => new TomlText(SourceOf(value), SourceOf(value)),
        ArraySyntax list => new TomlList(SourceOf(value), [.. list.Items.Select(item => ValueOf(item.Value!))]),
        _ => new TomlValue(SourceOf(value)),
    };

    private string SourceOf(SyntaxNode node) => _text.Substring(node.Span.Offset, node.Span.Length).Trim();

    private string PlaceOf(SyntaxNode node) => FormattableString.Invariant($"{_sourceName}:{node.Span.Start.Line + 1}");
}
