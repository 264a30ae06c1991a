using Nrho.Contracts;
using Nrho.Ground.Astro.Files;

namespace Nrho.Ground.Astro.Oem;

/// <summary>The syntax of OEMs and OPMs in keyword-value notation. One message may follow another.</summary>
internal sealed class OemKvn(TextSource source, OemBuilder builder)
{
    private Section _section;
    private (OpmContent Content, int Line)? _opm;

    private enum Section
    {
        Start,
        Header,
        Metadata,
        States,
        Covariance,
        Parameters,
    }

    public void Read(TextReader text)
    {
        foreach (string line in source.Lines(text).Where(line => !Starts(line, "COMMENT")))
        {
            _section = Take(line);
        }

        _opm?.Content.End(_opm.Value.Line);
        if (_section is Section.Metadata or Section.Covariance)
        {
            throw source.CutShort(_section == Section.Metadata ? "META_STOP" : "COVARIANCE_STOP");
        }
    }

    private static bool Is(string line, string marker) => line.Equals(marker, StringComparison.OrdinalIgnoreCase);

    private static bool Starts(string line, string word) => line.StartsWith(word, StringComparison.OrdinalIgnoreCase);

    private static (string Keyword, string Value)? Pair(string line) =>
        line.Split('=', 2, StringSplitOptions.TrimEntries) is [string keyword, string value] ? (keyword, value) : null;

    private Section Take(string line)
    {
        switch (_section)
        {
            case Section.Start:
            case Section.Header or Section.States or Section.Parameters when Starts(line, "CCSDS_"):
                return BeginMessage(line);
            case Section.Header or Section.Metadata when Starts(line, "MEAN_ELEMENT_THEORY"):
                throw new UnusableMessage(source.Line, "OMM").Refusal(source);
            case Section.Parameters:
                ReadParameter(line);
                return Section.Parameters;
            case Section.Header or Section.States when Is(line, "META_START"):
                builder.BeginMetadata();
                return Section.Metadata;
            case Section.Header:
                return Pair(line) is null ? throw Expected("META_START", line) : Section.Header;
            case Section.Metadata when Is(line, "META_STOP"):
                builder.EndMetadata();
                return Section.States;
            case Section.Metadata:
                (string key, string value) = Pair(line) ?? throw Expected("META_STOP", line);
                builder.Metadata(key, value);
                return Section.Metadata;
            case Section.States when Is(line, "COVARIANCE_START"):
                return Section.Covariance;
            case Section.States:
                ReadState(line);
                return Section.States;
            case Section.Covariance when Is(line, "META_START"):
                throw source.Error("a segment begins inside a covariance block. Put COVARIANCE_STOP before it.");
            default:
                return Is(line, "COVARIANCE_STOP") ? Section.States : Section.Covariance;
        }
    }

    private Section BeginMessage(string line)
    {
        _opm?.Content.End(_opm.Value.Line);
        _opm = null;
        (string keyword, string version) = Pair(line) ?? ("", "");
        switch (keyword.ToUpperInvariant())
        {
            case "CCSDS_OPM_VERS":
                builder.BeginMetadata();
                _opm = (new(source, builder), source.Line);
                break;
            case "CCSDS_OMM_VERS":
                // Nyx 2.0 to 2.3 heads its OEMs so. A true OMM does not pass for one, since it has no states.
                source.Warn("the header says OMM, but states follow, so the file is read as an OEM.");
                break;
            case not "CCSDS_OEM_VERS":
                throw source.Error(
                    $"a message begins with CCSDS_OEM_VERS or CCSDS_OPM_VERS, not with {TextSource.Quote(line)}. "
                    + "Put that line first, or export the target as an OEM.");
        }

        builder.Version(version);
        return _opm is null ? Section.Header : Section.Parameters;
    }

    private void ReadParameter(string line)
    {
        // The standard has no such markers in an OPM, but some programs write them.
        if (Is(line, "META_START") || Is(line, "META_STOP"))
        {
            return;
        }

        (string keyword, string value) = Pair(line)
            ?? throw source.Error($"found {TextSource.Quote(line)}. Each line of an OPM is KEYWORD = value.");
        int bracket = value.EndsWith(']') && !Starts(keyword, "OBJECT") ? value.LastIndexOf('[') : -1;
        _opm!.Value.Content.Take(
            keyword.ToUpperInvariant(),
            bracket < 0 ? value : value[..bracket].TrimEnd(),
            bracket < 0 ? null : value[(bracket + 1)..^1]);
    }

    private void ReadState(string line)
    {
        string[] fields = TextSource.Words(line);

        // No number has a colon, so a field with one is the time of an epoch that was written with spaces.
        int numbersFrom = Math.Max(Array.FindLastIndex(fields, field => field.Contains(':')), 0) + 1;
        Span<double> values = stackalloc double[9];
        int count = fields.Length - numbersFrom;
        for (int i = 0; char.IsAsciiDigit(line[0]) && i < Math.Min(count, values.Length); i++)
        {
            values[i] = source.Number(fields[numbersFrom + i]);
        }

        if (!char.IsAsciiDigit(line[0]) || count is not (6 or 9))
        {
            throw source.Error(
                $"{TextSource.Quote(line)} is not a state. Write an epoch, then 6 or 9 numbers with spaces between.");
        }

        builder.State(string.Join(' ', fields, 0, numbersFrom), values);
    }

    private InputException Expected(string marker, string line) =>
        source.Error($"found {TextSource.Quote(line)}. Write KEYWORD = value or {marker} here.");
}
