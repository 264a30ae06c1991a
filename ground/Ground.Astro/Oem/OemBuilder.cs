using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Files;

namespace Nrho.Ground.Astro.Oem;

/// <summary>
/// The meaning of an OEM or an OPM, which KVN and XML share. A reader of either syntax feeds it in the file's order.
/// </summary>
internal sealed class OemBuilder(TextSource source)
{
    private const int MostKeywords = 100, MostUnusable = 100;

    private readonly List<OemSegment> _segments = [];
    private readonly Dictionary<string, (string Value, int Line)> _metadata = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<UnusableMessage> _unusable = [];
    private StateList? _states;
    private int _line;
    private TimeScale _scale;

    public void Version(string version)
    {
        if (version is not ("1.0" or "2.0" or "3.0" or "1" or "2" or "3"))
        {
            throw source.Error(
                $"version {TextSource.Quote(version)} is not known. Export the file as version 1.0, 2.0 or 3.0.");
        }
    }

    public void BeginMetadata()
    {
        CloseSegment();
        _metadata.Clear();
    }

    public void Metadata(string keyword, string value)
    {
        // The standard's spelling is the rarer one, and a limit that went unnoticed would let bad states in.
        keyword = keyword.Replace("USABLE", "USEABLE", StringComparison.OrdinalIgnoreCase);
        if (_metadata.Count >= MostKeywords)
        {
            throw source.Error($"the metadata have over {MostKeywords} keywords. Check that they end.");
        }

        if (value.Length > 0 && !_metadata.TryAdd(keyword, (value, source.Line)))
        {
            throw source.Error(
                $"{TextSource.Quote(keyword)} is given twice, first on line {_metadata[keyword].Line}. Keep one.");
        }
    }

    public void EndMetadata()
    {
        (string scale, int line) = Required("TIME_SYSTEM");
        _scale = EpochParser.ScaleNamed(scale) ?? throw source.Error(
            $"TIME_SYSTEM {TextSource.Quote(scale)} is not read. Export the file in UTC, TAI, TT, TDB or GPS.", line);
        _ = (Required("CENTER_NAME"), Required("REF_FRAME"));
        (_states, _line) = (new(source), source.Line);
    }

    /// <summary>Adds a state: its epoch, and the position and velocity in km and km/s.</summary>
    public void State(string epochText, ReadOnlySpan<double> values) =>
        (_states ?? throw source.Error("a state comes before its segment's metadata. Put the metadata first."))
        .Add(epochText, Date(epochText, source.Line), StateTable.FromKilometres(values));

    // In CCSDS time codes a final Z only ends the text. It does not mean UTC.
    public Epoch Date(string text, int line) => source.Date(text.TrimEnd('Z', 'z'), _scale, line);

    /// <param name="burns">An OPM's manoeuvres, or null for a segment of an OEM.</param>
    public void CloseSegment(IReadOnlyList<PlannedBurn>? burns = null)
    {
        if (_states is null)
        {
            return;
        }

        OemSegment segment =
            _states.ToSegment(_line, Text("OBJECT_NAME"), Text("CENTER_NAME"), Text("REF_FRAME"));

        // A backward propagation may give its start and its stop in its own order.
        (Epoch? start, Epoch? stop) = (
            Bound("USEABLE_START_TIME") ?? Bound("START_TIME"), Bound("USEABLE_STOP_TIME") ?? Bound("STOP_TIME"));
        (start, stop) = _states.IsBackward && start > stop ? (stop, start) : (start, stop);
        Epoch first = start > segment.First ? start.Value : segment.First;
        Epoch last = stop < segment.Last ? stop.Value : segment.Last;
        segment = segment with { ObjectId = Text("OBJECT_ID"), IsOpm = burns is not null, Burns = burns ?? [] };
        _segments.Add(first <= last
            ? segment with { First = first, Last = last }
            : throw source.Error("no state lies between this segment's start and stop times. Correct them.", _line));
        _states = null;
    }

    public void DropSegment() => _states = null;

    public void PassOver(UnusableMessage message) =>
        _unusable.Add(_unusable.Count < MostUnusable ? message : throw message.Refusal(source));

    public IReadOnlyList<OemSegment> Finish()
    {
        CloseSegment();
        if (_segments.Count == 0)
        {
            throw _unusable.FirstOrDefault()?.Refusal(source) ?? source.CutShort("its first segment");
        }

        _unusable.ForEach(message => message.JudgeBeside(_segments, source));
        return _segments;
    }

    private (string Value, int Line) Required(string keyword) => _metadata.TryGetValue(keyword, out var entry)
        ? entry
        : throw source.Error($"the metadata lack {keyword}. Add it, or check its spelling.");

    private string Text(string keyword) => _metadata.GetValueOrDefault(keyword).Value ?? "";

    private Epoch? Bound(string keyword) =>
        _metadata.TryGetValue(keyword, out var entry) ? Date(entry.Value, entry.Line) : null;
}
