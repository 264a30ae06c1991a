using System.Text.RegularExpressions;
using Nrho.Contracts;
using Nrho.Ground.Astro.Files;

namespace Nrho.Ground.Astro.Spk;

/// <summary>A SPICE meta-kernel: a text file that lists kernels, by NAIF's Kernel Required Reading.</summary>
internal sealed partial class MetaKernel(string path)
{
    private const int LimitMiB = 1, MostValues = 5000;
    private const string Kernels = "KERNELS_TO_LOAD", Symbols = "PATH_SYMBOLS", Values = "PATH_VALUES";

    // Leap seconds, constants, frames, instruments, clocks, orientation, shapes and events. These need not be there.
    private static readonly string[] OtherKinds =
        [".tls", ".tpc", ".tf", ".ti", ".tsc", ".bpc", ".bc", ".bds", ".bes", ".bdb", ".ten", ".tep", ".pc"];

    private readonly TextSource _source = new(path);
    private readonly Dictionary<string, List<string>> _variables = [];

    /// <summary>The SPK files that a meta-kernel lists, in rising priority. Any other file stands for itself.</summary>
    /// <exception cref="InputException">The meta-kernel is wrong, or a file that it lists is missing.</exception>
    public static IReadOnlyList<string> Expand(string path) =>
        FileSample.Of(path) is var sample
        && (sample.StartsWith("KPL/MK") || (sample.Has(@"\begindata") && sample.Has(Kernels)))
            ? new MetaKernel(path).Read()
            : [path];

    private string[] Read()
    {
        using StreamReader text = TextFile.Open(path, "meta-kernel", LimitMiB);
        bool inData = false;
        List<string>? open = null;
        foreach (string line in _source.Lines(text))
        {
            if (line.ToUpperInvariant() is @"\BEGINDATA" or @"\BEGINTEXT")
            {
                inData = line.EndsWith("data", StringComparison.OrdinalIgnoreCase);
            }
            else if (inData)
            {
                open = Take(line, open);
            }
        }

        (List<string> symbols, List<string> values) = (Joined(Symbols), Joined(Values));
        if (symbols.Count != values.Count)
        {
            throw Refuse($"{Symbols} has {symbols.Count} entries, but {Values} has {values.Count}. Pair them.");
        }

        // The longer symbol first, as $AB is not $A and then B.
        (string Symbol, string Value)[] pairs = [.. symbols.Zip(values).OrderByDescending(pair => pair.First.Length)];
        string[] files =
        [
            .. Joined(Kernels)
                .Select(name => pairs.Where(pair => name.StartsWith('$' + pair.Symbol, StringComparison.Ordinal))
                    .Select(pair => pair.Value + name[(pair.Symbol.Length + 1)..])
                    .FirstOrDefault(name))
                .Where(name => !OtherKinds.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase))
                .Select(Locate)
                .Where(file => !FileSample.Of(file).IsOtherKernel),
        ];
        return files.Length > 0 ? files : throw Refuse($@"no {Kernels} below \begindata names an SPK file. Add one.");
    }

    /// <returns>The variable that further values belong to.</returns>
    private List<string>? Take(string line, List<string>? open)
    {
        foreach (Match token in Token().Matches(line))
        {
            if (token.Groups["name"] is { Success: true } name)
            {
                string key = name.Value.ToUpperInvariant();
                open = _variables[key] = token.Groups["adds"].Success ? _variables.GetValueOrDefault(key, []) : [];
            }
            else if (token.Groups["text"] is { Success: true } value && open is { Count: < MostValues })
            {
                open.Add(value.Value.Replace("''", "'", StringComparison.Ordinal).Trim());
            }
            else if (open is null or { Count: >= MostValues }
                || new[] { Kernels, Symbols, Values }.Any(known => _variables.GetValueOrDefault(known) == open))
            {
                throw _source.Error($"{TextSource.Quote(line)} is not NAME = ( 'text' ... ), with at most "
                    + $"{MostValues} texts, each in single quotes on one line.");
            }
        }

        return open;
    }

    /// <summary>A variable's texts, of which one that ends in + goes on in the next.</summary>
    private List<string> Joined(string variable)
    {
        List<string> joined = [];
        foreach (string part in _variables.GetValueOrDefault(variable, []))
        {
            if (joined is [.., [.., '+']])
            {
                joined[^1] = joined[^1][..^1] + part;
            }
            else
            {
                joined.Add(part);
            }
        }

        return joined;
    }

    // SPICE starts from the working folder, and archives expect that to be the meta-kernel's.
    private string Locate(string name)
    {
        string given = name.Replace('\\', '/'), beside = Path.Combine(Path.GetDirectoryName(path) ?? "", given);
        return File.Exists(beside) ? beside
            : File.Exists(given) ? given
            : throw Refuse($"it lists {TextSource.Quote(given, 300)}, which is neither beside it nor in the working "
                + $"folder. Fetch that file, or correct {Values}.");
    }

    private InputException Refuse(string cause) => new($"{path}: {cause}");

    [GeneratedRegex(
        @"'(?<text>([^']|'')*)'|(?<name>[^\s=+(),']+)\s*(?<adds>\+)?=|[^\s(),]+", RegexOptions.ExplicitCapture)]
    private static partial Regex Token();
}
