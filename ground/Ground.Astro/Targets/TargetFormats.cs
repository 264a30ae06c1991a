using System.Text.RegularExpressions;
using Nrho.Contracts;
using Nrho.Ground.Astro.Files;
using Nrho.Ground.Astro.Horizons;
using Nrho.Ground.Astro.Oem;
using Nrho.Ground.Astro.Stk;

namespace Nrho.Ground.Astro.Targets;

/// <summary>Knows a target's text file by its content, and says what it is if it cannot serve.</summary>
internal static partial class TargetFormats
{
    private const string Cure =
        "Export the target as an OEM, an OPM, an SPK, a Horizons vector table or an STK .e file.";

    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static IReadOnlyList<OemSegment> Read(string path, List<string> warnings)
    {
        FileSample sample = FileSample.Of(path);
        TextSource source = new(path);
        bool isCcsds = sample.StartsWith("CCSDS_") || sample.StartsWith("COMMENT") || sample.StartsWith("<");
        string? objection =
            sample.Wrapping ?? (sample.IsOtherKernel ? $"this is a SPICE kernel, but not of positions. {Cure}" : null);
        IReadOnlyList<OemSegment> segments =
            objection is not null ? throw new InputException($"{path}: {objection}")
            : isCcsds ? OemReader.Read(source)
            : sample.StartsWith("{") || sample.Has(@"\n$$SOE\n") ? HorizonsReader.Read(source, isJson: true)
            : StkStamp().IsMatch(sample.Text) && !sample.Has("$$SOE") ? new StkReader(source).Read()
            : IsHorizons(sample) ? HorizonsReader.Read(source, isJson: false)
            : sample.Text.Length == 0 && sample.Magic.Length > 0
                ? throw new InputException($"{path}: this is blank, or binary data other than an SPK. {Cure}")
            : sample.Text.Length == 0 || sample.Has("META_START") || sample.Has("CCSDS_O") ? OemReader.Read(source)
            : throw new InputException(TwoLineElements().IsMatch(sample.Text)
                ? $"{path}: these are two-line elements, which hold only for SGP4 near the Earth. {Cure}"
                : $"{path}: no known format begins with {TextSource.Quote(sample.Text)}. {Cure}");
        warnings.AddRange(source.Warnings.Take(10));
        return segments;
    }

    private static bool IsHorizons(FileSample sample) =>
        sample.Has("$$SOE") || sample.Has("Target body name") || sample.Has("JPL/HORIZONS")
        || sample.Has("JPL Horizons API") || HorizonsHeader.Row().IsMatch(sample.Text);

    [GeneratedRegex(@"(^|[\r\n])[ \t]*(stk\.v\.[0-9]|BEGIN\s+Ephemeris)", Options)]
    private static partial Regex StkStamp();

    [GeneratedRegex(@"(^|[\r\n])1 [ 0-9A-Z]{5}[UCS] .{50,}[\r\n]+2 [ 0-9A-Z]{5} ")]
    private static partial Regex TwoLineElements();
}
