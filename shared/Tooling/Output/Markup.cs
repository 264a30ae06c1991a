using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Nrho.Tooling.Output;

/// <summary>HTML or SVG under construction. What fills a hole of a template is always text, and never markup.</summary>
internal sealed class Markup
{
    private readonly StringBuilder _text = new();

    public bool IsEmpty => _text.Length == 0;

    public void Add(Template template) => _text.Append(template.Text);

    public override string ToString() => _text.ToString();

    [InterpolatedStringHandler]
    public readonly struct Template(int literalLength, int formattedCount)
    {
        public StringBuilder Text { get; } = new(literalLength + 8 * formattedCount);

        public void AppendLiteral(string markup) => Text.Append(markup);

        public void AppendFormatted(Markup markup) => Text.Append(markup._text);

        public void AppendFormatted(double number) =>
            Text.Append(number.ToString("0.##", CultureInfo.InvariantCulture));

        // Templates put attributes in double quotes, so an apostrophe is harmless, and stays readable in commands.
        public void AppendFormatted(string text) => Text.Append(Terminal.Printable(text)
            .Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;"));
    }
}
