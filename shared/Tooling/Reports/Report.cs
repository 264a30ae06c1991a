using Nrho.Tooling.Output;
using Nrho.Tooling.Plots;

namespace Nrho.Tooling.Reports;

/// <summary>One self-contained HTML page, built from top to bottom. Every string that it is given stays text.</summary>
public sealed class Report(string title, string subtitle)
{
    private const double PageWidthPx = 1080;

    private readonly Markup _body = new();

    public Report Verdict(Outcome outcome, string text)
    {
        string style = outcome.ToString().ToLowerInvariant();
        return Add($"""<p class="verdict {style}"><span aria-hidden="true">{outcome.Sign()}</span> {text}</p>""");
    }

    /// <summary>A row of large numbers.</summary>
    public Report KeyFigures(params IEnumerable<(string Label, string Value)> figures) => List("key", figures);

    /// <summary>Labelled sentences, which say what the page is about.</summary>
    public Report Description(params IEnumerable<(string Label, string Value)> lines) => List("described", lines);

    /// <summary>Labelled values in small type, such as digests and commands.</summary>
    public Report Facts(params IEnumerable<(string Label, string Value)> facts) => List("facts", facts);

    public Report Section(string heading) => Add($"<h2>{heading}</h2>");

    public Report Paragraph(string text) => Add($"<p>{text}</p>");

    /// <summary>A table whose first column names the rows.</summary>
    /// <param name="header">The columns' names.</param>
    /// <param name="rows">The cells.</param>
    /// <param name="endsInText">Whether the last column holds a sentence or a command, and not a number.</param>
    /// <param name="hasSecondName">Whether the second column also holds words.</param>
    public Report Table(
        IEnumerable<string> header,
        IEnumerable<IEnumerable<string>> rows,
        bool endsInText = false,
        bool hasSecondName = false)
    {
        string style = (endsInText ? "worded" : "numeric") + (hasSecondName ? " labelled" : "");
        Add($"""<div class="wide"><table class="{style}"><thead>""");
        Row("th", header).Add($"</thead><tbody>");
        foreach (IEnumerable<string> row in rows)
        {
            Row("td", row);
        }

        return Add($"</tbody></table></div>");
    }

    /// <summary>Figures side by side, one to three of them, above one caption.</summary>
    public Report Figures(string caption, params IReadOnlyList<Figure> figures)
    {
        double heightPx = figures.Count switch { 1 => 330, 2 => 410, _ => 350 };
        Add($"<figure><div>");
        foreach (Figure figure in figures)
        {
            Add($"{figure.Draw(PageWidthPx / figures.Count, heightPx)}");
        }

        return Add($"</div><figcaption>{caption}</figcaption></figure>");
    }

    /// <summary>Any number of figures, in rows of two or three, above one caption.</summary>
    public Report Gallery(string caption, IReadOnlyList<Figure> figures)
    {
        Figure[][] rows = [.. figures.Chunk(figures.Count == 4 ? 2 : 3)];
        foreach (Figure[] row in rows)
        {
            Figures(row == rows[^1] ? caption : "", row);
        }

        return this;
    }

    public string ToHtml()
    {
        using var styles = new StreamReader(typeof(Report).Assembly.GetManifestResourceStream("Report.css")!);
        var page = new Markup();
        page.Add($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title}</title>
            <style>
            {styles.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{title}</h1>
            <p class="subtitle">{subtitle}</p>
            {_body}</body>
            </html>

            """);
        return page.ToString();
    }

    private Report List(string style, IEnumerable<(string Label, string Value)> entries)
    {
        Add($"""<dl class="{style}">""");
        foreach ((string label, string value) in entries)
        {
            Add($"<div><dt>{label}</dt><dd>{value}</dd></div>");
        }

        return Add($"</dl>");
    }

    private Report Row(string tag, IEnumerable<string> cells)
    {
        _body.Add($"<tr>");
        foreach (string cell in cells)
        {
            _body.Add($"<{tag}>{cell}</{tag}>");
        }

        return Add($"</tr>");
    }

    private Report Add(Markup.Template line)
    {
        _body.Add(line);
        _body.Add($"\n");
        return this;
    }
}
