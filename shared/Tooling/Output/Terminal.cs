using System.Text.RegularExpressions;

namespace Nrho.Tooling.Output;

/// <summary>What may be sent to the user's terminal.</summary>
public static partial class Terminal
{
    internal static bool ErrorIsInteractive =>
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    internal static bool ErrorTakesColour =>
        ErrorIsInteractive && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    /// <summary>One word of a command line, quoted so that a POSIX shell passes it on unchanged.</summary>
    public static string Quote(string word) =>
        PlainWord().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>
    /// Text that may come from a file, without the control characters that would steer a terminal, or the half of a
    /// character that an excerpt may end in, which UTF-8 cannot hold.
    /// </summary>
    internal static string Printable(string text) => Unprintable().Replace(text, "\uFFFD");

    [GeneratedRegex(@"\A[\w@%+=:,./-]+\z")]
    private static partial Regex PlainWord();

    [GeneratedRegex(@"[\p{Cc}-[\n\t]]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]")]
    private static partial Regex Unprintable();
}
