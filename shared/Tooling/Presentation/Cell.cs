using System.Globalization;
using System.Text.Json.Nodes;
using Nrho.Tooling.Output;

namespace Nrho.Tooling.Presentation;

/// <summary>
/// A number, a truth value, a piece of text or a list of names, on its way into CSV or JSON. The default is nothing:
/// an empty cell, or null.
/// </summary>
public readonly struct Cell
{
    private readonly double? _number;
    private readonly bool? _truth;
    private readonly string? _text;
    private readonly IEnumerable<string>? _names;

    private Cell(double? number = null, bool? truth = null, string? text = null, IEnumerable<string>? names = null) =>
        (_number, _truth, _text, _names) = (number, truth, text, names);

    /// <summary>The least of no margins is infinite, and is written as nothing.</summary>
    public static implicit operator Cell(double? number) => new(number is double.PositiveInfinity ? null : number);

    public static implicit operator Cell(bool? truth) => new(truth: truth);

    public static implicit operator Cell(string text) => new(text: text);

    /// <summary>A list in JSON. In CSV, spaces separate them.</summary>
    public static Cell Names(IEnumerable<string> names) => new(names: names);

    public JsonNode? ToJson() => _names is not null
        ? Json.Array(_names, name => name)
        : (JsonNode?)_text ?? (JsonNode?)_truth ?? Json.Number(_number ?? double.NaN);

    /// <summary>A number keeps its full precision, and no spreadsheet takes a text for a formula.</summary>
    public string ToCsv() => (_names is null ? _text : string.Join(' ', _names), _truth) switch
    {
        (['=' or '+' or '-' or '@' or '\t' or '\r', ..] text, _) => Quoted("'" + text),
        ({ } text, _) => text.AsSpan().ContainsAny(",\"\r\n") ? Quoted(text) : text,
        (_, { } truth) => truth ? "true" : "false",
        _ => _number?.ToString(CultureInfo.InvariantCulture) ?? "",
    };

    private static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"")}\"";
}
