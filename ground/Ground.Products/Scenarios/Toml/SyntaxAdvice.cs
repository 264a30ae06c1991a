using System.Text.RegularExpressions;
using Nrho.Contracts;
using Tomlyn.Syntax;

namespace Nrho.Ground.Products.Scenarios.Toml;

/// <summary>Turns a parser's complaint about tokens into the slip that the writer most likely made.</summary>
internal static partial class SyntaxAdvice
{
    private const int LongestLine = 500;

    /// <summary>Explains the first error. Those after it are mostly its echoes.</summary>
    public static InputException Explain(DiagnosticsBag diagnostics, string text, string sourceName)
    {
        DiagnosticMessage first = diagnostics
            .Where(message => message.Kind == DiagnosticMessageKind.Error)
            .MinBy(message => message.Span.Start.Line)!;
        string[] lines = text.Split('\n');
        int number = Math.Clamp(first.Span.Start.Line, 0, lines.Length - 1);
        int opening = UnclosedList(lines, number);
        number = opening >= 0 ? opening : number;
        string line = lines[number][..Math.Min(lines[number].Length, LongestLine)].Trim();
        string complaint = TomlFormat.Excerpt(first.Message.Split(" (token")[0]).TrimEnd('.');
        string advice = (opening >= 0 ? "the list is not closed. Add the missing ]." : ForLine(line))
            ?? $"this is not TOML ({complaint}). "
            + "Write key = value or [table], close every quote and bracket, and start a comment with #.";
        return new(FormattableString.Invariant($"{sourceName}:{number + 1}: {TomlFormat.Excerpt(line)}: {advice}"));
    }

    /// <summary>The slip in a text that was meant as a number, if it is a known one.</summary>
    public static string? ForNumber(string text) =>
        text.Contains('−', StringComparison.Ordinal) || text.Contains('–', StringComparison.Ordinal)
            ? "the minus sign is a typographic one. Type it again as -."
        : BareList().IsMatch(text) ? "a list needs brackets and commas, as in [1.5, 2, 3]."
        : GroupedDigits().IsMatch(text) ? "the number has a thousands separator or a decimal comma. "
            + "Write it with a decimal point alone, as in 43200.5."
        : DecimalComma().IsMatch(text) ? "the number has a decimal comma. Write a point, as in 0.5."
        : UnitSuffix().Match(text) is { Success: true } unit
            ? $"the number is followed by the unit '{unit.Groups[1].Value}'. "
            + "The key's name sets the unit, so convert to that and write the number alone."
        : LonePoint().IsMatch(text) ? "TOML wants a digit on both sides of the point, as in 0.5 or 5.0."
        : LeadingZero().IsMatch(text) ? "TOML allows no leading zero. Leave it out."
        : NotFinite().IsMatch(text) ? "NaN and infinity are no settings. Write a finite number."
        : null;

    /// <summary>The line of a list that is still open where the next key or table begins, or else −1.</summary>
    private static int UnclosedList(string[] lines, int faulty)
    {
        if (!KeyOrTable().IsMatch(lines[faulty]))
        {
            return -1;
        }

        int last = Array.FindLastIndex(lines[..faulty], line => line.Split('#')[0].AsSpan().ContainsAny('[', ']'));
        return last >= 0 && OpenList().IsMatch(lines[last]) ? last : -1;
    }

    private static string? ForLine(string line)
    {
        if (line.AsSpan().IndexOfAny("“”‘’„") >= 0 && !line.Contains('#', StringComparison.Ordinal))
        {
            return "the quotes are typographic ones. Type them again as \".";
        }

        if (line.Split('#')[0].Any(c => char.IsWhiteSpace(c) && c is not (' ' or '\t')))
        {
            return "the line has a no-break or other special space. Type it again as a plain one.";
        }

        if (Assignment().Match(line) is not { Success: true } assignment)
        {
            return null;
        }

        string value = assignment.Groups[1].Value.Trim();
        return value.Length == 0 ? "the value is missing. Write it after the =, or delete the line."
            : value.AsSpan().IndexOfAny("\"'") >= 0 ? null
            : Flag().IsMatch(value) ? "a switch is true or false, in small letters."
            : DateOrRatio().IsMatch(value) ? Unquoted(value)
            : ForNumber(value) ?? (value[0] is '[' or '{' || char.IsAsciiDigit(value[0]) ? null : Unquoted(value));

        static string Unquoted(string value) => $"text needs quotes. Write \"{TomlFormat.Excerpt(value)}\".";
    }

    [GeneratedRegex(@"^\s*([\w.-]+\s*=|\[[a-z]|$)")]
    private static partial Regex KeyOrTable();

    [GeneratedRegex(@"^\s*[\w.-]+\s*=\s*\[[^\]#]*(#|$)")]
    private static partial Regex OpenList();

    [GeneratedRegex(@"^[\w.-]+\s*=([^#]*)")]
    private static partial Regex Assignment();

    [GeneratedRegex("^(true|false|yes|no|on|off)$", RegexOptions.IgnoreCase)]
    private static partial Regex Flag();

    [GeneratedRegex(@"^\d+([:/]\d|-\d+[-T ]|\.\d+\.\d{4})")]
    private static partial Regex DateOrRatio();

    // Two or three numbers without brackets, or some in brackets without commas.
    [GeneratedRegex(@"^\(?[-+\d.eE]+((\s*[,;]\s*[-+\d.eE]+){2}|, [-+\d.eE]+)\)?$|^\[[^,]*\d[; ]+[-+\d]")]
    private static partial Regex BareList();

    [GeneratedRegex(@"(?<![\d.])[1-9]\d{0,2}[,' ]\d{3}(?!\d)")]
    private static partial Regex GroupedDigits();

    [GeneratedRegex(@"\d,\d")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"^[-+.\d\[].*?(?<=[\d\]])\s*(?![eE][-+]?\d)([\p{L}°%][\p{L}/^\d²³]*)")]
    private static partial Regex UnitSuffix();

    [GeneratedRegex(@"(?<!\d)\.\d|\d\.(?!\d)")]
    private static partial Regex LonePoint();

    [GeneratedRegex(@"(?<![\d.])(?<![eE][-+]?)0\d")]
    private static partial Regex LeadingZero();

    [GeneratedRegex(@"\b(nan|inf|infinity)\b", RegexOptions.IgnoreCase)]
    private static partial Regex NotFinite();
}
