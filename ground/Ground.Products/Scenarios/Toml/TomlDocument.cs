using Nrho.Contracts;
using Nrho.Settings;
using Tomlyn.Syntax;

namespace Nrho.Ground.Products.Scenarios.Toml;

/// <summary>
/// Flattens TOML into entries that know their lines. Headers, dotted keys and inline tables read alike.
/// </summary>
internal sealed class TomlDocument
{
    private readonly TomlSource _source;
    private readonly string _sourceName;
    private readonly List<TomlEntry> _entries = [];

    private TomlDocument(TomlSource source, string sourceName) => (_source, _sourceName) = (source, sourceName);

    /// <exception cref="InputException">The text is not TOML.</exception>
    public static IReadOnlyList<TomlEntry> Read(string text, string sourceName)
    {
        var source = new TomlSource(Respelling.WindowsPaths(text), sourceName);
        if (source.Syntax.HasErrors)
        {
            source = new(Respelling.DateTimes(source.Text), sourceName);
        }

        return source.Syntax.HasErrors
            ? throw SyntaxAdvice.Explain(source.Syntax.Diagnostics, source.Text, sourceName)
            : new TomlDocument(source, sourceName).Flatten();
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
        AddKeys("", _source.Syntax.KeyValues);
        foreach (TableSyntaxBase table in _source.Syntax.Tables)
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

    private TomlValue ValueOf(ValueSyntax value) => _source.ValueOf(value);

    private string PlaceOf(SyntaxNode node) => FormattableString.Invariant($"{_sourceName}:{node.Span.Start.Line + 1}");
}
