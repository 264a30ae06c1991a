using Nrho.Numerics;
using Nrho.Tooling.Output;

namespace Nrho.Tooling.Presentation;

/// <summary>The columns of a CSV file, each with its name and how it follows from a row.</summary>
public sealed class CsvTable<TRow>
{
    private readonly List<(string Name, Func<TRow, Cell> Value)> _columns = [];

    public CsvTable<TRow> Column(string name, Func<TRow, Cell> value)
    {
        _columns.Add((name, value));
        return this;
    }

    /// <summary>Three columns, whose names have x, y and z in the place of the pattern's asterisk.</summary>
    public CsvTable<TRow> Columns(string pattern, Func<TRow, Vec3> value) =>
        Column(pattern.Replace('*', 'x'), row => value(row).X)
            .Column(pattern.Replace('*', 'y'), row => value(row).Y)
            .Column(pattern.Replace('*', 'z'), row => value(row).Z);

    /// <summary>Writes the rows as they come, so there may be more than memory holds.</summary>
    public void Write(string path, IEnumerable<TRow> rows) => WholeFile.WriteText(path, writer =>
    {
        writer.WriteLine(string.Join(',', _columns.Select(column => ((Cell)column.Name).ToCsv())));
        foreach (TRow row in rows)
        {
            writer.WriteLine(string.Join(',', _columns.Select(column => column.Value(row).ToCsv())));
        }
    });
}
