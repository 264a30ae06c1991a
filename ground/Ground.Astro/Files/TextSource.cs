using System.Globalization;
using System.Text;
using Nrho.Contracts;
using Nrho.Contracts.Time;

namespace Nrho.Ground.Astro.Files;

/// <summary>What the readers of text formats share: lines, numbers, epochs, and messages that name the place.</summary>
internal sealed class TextSource(string path)
{
    public const int LimitMiB = 256;

    // CCSDS allows 254. Real comments run longer.
    private const int LongestLine = 65_536, LongestQuote = 60;

    /// <summary>The line that is being read.</summary>
    public int Line { get; set; } = 1;

    /// <summary>Whole messages.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>A piece of the file for a message: short, and with nothing that a terminal would obey.</summary>
    public static string Quote(string text, int longest = LongestQuote) =>
        $"'{string.Concat(text.Take(longest).Select(c => char.IsControl(c) ? ' ' : c))}"
        + (text.Length > longest ? "...'" : "'");

    public static string[] Words(string line) => line.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);

    public StreamReader Open() => TextFile.Open(path, "file", LimitMiB);

    public InputException Error(string message, int? line = null) => new($"{path}:{line ?? Line}: {message}");

    public InputException CutShort(string marker) =>
        Error($"the file ends before {marker}. It may be cut short: fetch or export it again.");

    public void Warn(string message) => Warnings.Add($"{path}:{Line}: {message}");

    /// <summary>The lines that are not blank, trimmed. Unlike ReadLine, this never holds more than the limit.</summary>
    public IEnumerable<string> Lines(TextReader text)
    {
        StringBuilder line = new();
        for (int next = 0; next != -1; Line += next != -1 && text.Peek() != -1 ? 1 : 0)
        {
            line.Clear();
            while ((next = text.Read()) is not (-1 or '\n' or '\r'))
            {
                // Joined files carry a byte-order mark in the middle, and DOS programs end a file with Ctrl-Z.
                line.Append(next is '\uFEFF' or '\u001A' ? ' ' : (char)next);
                if (line.Length > LongestLine)
                {
                    throw Error($"the line is longer than {LongestLine} characters. Check that the file is right.");
                }
            }

            if (next == '\r' && text.Peek() == '\n')
            {
                text.Read();
            }

            if (line.ToString().Trim() is { Length: > 0 } trimmed)
            {
                yield return trimmed;
            }
        }
    }

    public double Number(ReadOnlySpan<char> text)
    {
        // Fortran programs write the exponent with a D, and word processors change the minus sign.
        bool isNumber = TryNumber(text, out double value) || TryNumber(Plain(text.ToString()), out value);
        if (isNumber && double.IsFinite(value))
        {
            return value;
        }

        string quote = Quote(text.ToString());
        throw Error(
            text.ContainsAny('"', '\'') ? $"{quote} is a quoted number. Remove the quotes."
            : text.Contains(',') ? $"{quote} has a decimal comma or a separator. Write it as in 1234.5."
            : !isNumber && text is [.., ']' or (>= 'a' and <= 'z') or (>= 'A' and <= 'Z')]
                ? $"{quote} is not a bare number. Write no unit: the format sets it."
            : $"{quote} is not a finite number. Correct it, or export the file again.");

        static bool TryNumber(ReadOnlySpan<char> text, out double value) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

        static string Plain(string text) => text.Replace('D', 'e').Replace('d', 'e').Replace('−', '-');
    }

    public Epoch Date(string text, TimeScale scale, int? line = null) =>
        Epoch.TryParse(text, scale, out Epoch epoch, out string? problem) ? epoch : throw Error(problem, line);
}
