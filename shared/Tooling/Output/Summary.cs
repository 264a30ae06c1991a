using System.Text;

namespace Nrho.Tooling.Output;

/// <summary>A command's readable result. It is built from top to bottom, and ends with the next command.</summary>
public sealed class Summary
{
    private readonly List<List<string[]>> _blocks = [];

    public int LineCount => _blocks.Sum(block => block.Count);

    /// <summary>A line that starts at the margin. It ends the block of aligned rows above it.</summary>
    public Summary Line(string text = "")
    {
        _blocks.Add([[text]]);
        _blocks.Add([]);
        return this;
    }

    /// <summary>An indented row, such as a label and a value, whose cells line up with its neighbours'.</summary>
    public Summary Row(params string[] cells)
    {
        if (_blocks.Count == 0)
        {
            _blocks.Add([]);
        }

        _blocks[^1].Add(["", .. cells]);
        return this;
    }

    /// <summary>The natural next command. Pass paths through <see cref="Terminal.Quote"/>.</summary>
    public Summary Next(string commandLine) => Line().Line("Next: " + commandLine);

    /// <summary>The same for one that lacks what only the user knows. A line after "Next:" runs as it is.</summary>
    public Summary NextToFillIn(string commandLine) => Line().Line("Next, with the capitals filled in: " + commandLine);

    public override string ToString()
    {
        var text = new StringBuilder();
        foreach (List<string[]> block in _blocks)
        {
            foreach (string[] row in block)
            {
                IEnumerable<string> cells = row.Select((cell, column) => cell.PadRight(Width(block, column)));
                text.Append(string.Join("  ", cells).TrimEnd()).Append('\n');
            }
        }

        return Terminal.Printable(text.ToString());
    }

    // A row's last cell pushes nothing aside, so it may be as long as it likes.
    private static int Width(List<string[]> block, int column) =>
        block.Max(row => column < row.Length - 1 ? row[column].Length : 0);
}
