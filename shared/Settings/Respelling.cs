using System.Text.RegularExpressions;

namespace Nrho.Settings;

/// <summary>Rewrites, line for line, two kinds of value that the parser would get wrong.</summary>
internal static partial class Respelling
{
    /// <summary>
    /// Puts slashes in the paths of kernel, file, oem and spk, so that they can be pasted from Windows. Between
    /// double quotes TOML would refuse data\de440.bsp, and would read a tab and a newline in data\targets\new.oem.
    /// </summary>
    public static string WindowsPaths(string text) => text.Contains('\\', StringComparison.Ordinal)
        ? PathValue().Replace(text, value => Quoted().Replace(value.Value, path => WithSlashes(path.Value)))
        : text;

    /// <summary>Quotes date-times. TOML allows nanoseconds and a leap second in them, but Tomlyn does not.</summary>
    public static string DateTimes(string text) => DateTime().Replace(text, "$1\"$2\"");

    // A pasted \\server\share has single backslashes further on, where an escaped \\data\\a.oem has none.
    private static string WithSlashes(string quoted) => quoted[0] == '\''
        ? quoted
        : Separator().Replace(PastedShare().Replace(quoted, "\"//"), "/");

    [GeneratedRegex("""\b(?:kernel|file|oem|spk)[ \t]*=[ \t]*(?:"[^"\n]*"?|\[(?>"[^"\n]*"|'[^'\n]*'|#.*|[\s,])*)""")]
    private static partial Regex PathValue();

    [GeneratedRegex("""'[^'\n]*'|"[^"\n]*"?""")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"^""\\\\(?=[^\\/]+(?:/|\\(?!\\)))")]
    private static partial Regex PastedShare();

    // A doubled backslash is one separator. Escapes of Unicode characters and of the quote stay what they are.
    [GeneratedRegex(@"\\\\|\\(?!u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|""?$)")]
    private static partial Regex Separator();

    [GeneratedRegex(@"(=[ \t]*)(\d{4}-\d\d-\d\d[Tt ][\d:.]+(?:[Zz]|[-+]\d\d:\d\d)?)(?=[ \t]*(?:[\n#,}]|\z))")]
    private static partial Regex DateTime();
}
