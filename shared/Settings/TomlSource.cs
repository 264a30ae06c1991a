using System.Globalization;
using Nrho.Contracts;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Nrho.Settings;

/// <summary>TOML text with its syntax tree, which may hold errors: a scenario's, or that of one value.</summary>
internal sealed class TomlSource
{
    // Every key, with 20 legs and all 401 steps missed, comes to under 4,000.
    private const int MostTokens = 20_000;

    public TomlSource(string text, string sourceName)
    {
        Text = text;
        try
        {
            CheckLength(text, sourceName);

            // Tomlyn throws, where it should report, on a backslash that ends the text or that escapes no character.
            Syntax = SyntaxParser.Parse(text + "\n", sourceName, validate: false);
        }
        catch (Exception failure) when (failure is TomlException or ArgumentException)
        {
            throw new InputException(
                $"{sourceName}: this is not TOML. Look for brackets nested many deep, or for a stray backslash.",
                failure);
        }
    }

    public string Text { get; }

    public DocumentSyntax Syntax { get; }

    /// <summary>The value of a key, from the command line or a default. What is not TOML is a bare word.</summary>
    public static TomlValue ReadValue(string key, string text)
    {
        var source = new TomlSource(Respelling.WindowsPaths($"{key} = {text}"), key);
        if (source.Syntax is { HasErrors: false, Tables.ChildrenCount: 0, KeyValues.ChildrenCount: 1 } syntax)
        {
            return source.ValueOf(syntax.KeyValues.First().Value!);
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? new TomlNumber(text, number)
            : new TomlText(text, text);
    }

    public TomlValue ValueOf(ValueSyntax value) => value switch
    {
        IntegerValueSyntax integer => new TomlNumber(SourceOf(value), integer.Value),
        FloatValueSyntax real => new TomlNumber(SourceOf(value), real.Value),
        StringValueSyntax text => new TomlText(SourceOf(value), text.Value ?? ""),

        // Our own parser keeps the nanoseconds, and takes a time without an offset as UTC on every machine.
        DateTimeValueSyntax => new TomlText(SourceOf(value), SourceOf(value)),
        ArraySyntax list => new TomlList(SourceOf(value), [.. list.Items.Select(item => ValueOf(item.Value!))]),
        _ => new TomlValue(SourceOf(value)),
    };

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

    private string SourceOf(SyntaxNode node) => Text.Substring(node.Span.Offset, node.Span.Length).Trim();
}
