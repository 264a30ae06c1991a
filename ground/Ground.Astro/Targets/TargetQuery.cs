using Nrho.Contracts;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Files;

namespace Nrho.Ground.Astro.Targets;

/// <summary>What is asked of a target's files.</summary>
/// <param name="Model">The bodies, and the window's start.</param>
/// <param name="DurationS">The window's length.</param>
internal sealed record TargetQuery(EphemerisModel Model, double DurationS)
{
    /// <summary>A gap this short is bridged by a coast, without a word.</summary>
    public const double LeastGapS = 1;

    /// <summary>The target's number in an SPK. Null takes the only spacecraft there.</summary>
    public int? NaifId { get; init; }

    /// <summary>Whether EME2000 and J2000 in a text file differ from ICRF by the frame bias.</summary>
    public bool HasFrameBias { get; init; }

    /// <summary>
    /// Whether the start is found as release 1.0.0 found it, to rebuild its packages: never by an SPK's polynomial, and
    /// before an event however soon that follows.
    /// </summary>
    public bool StartsAsRelease1 { get; init; }

    /// <summary>An event this soon after the start counts as before it, as times are rounded to this.</summary>
    public double GraceS => StartsAsRelease1 ? 0 : 1e-3;

    public bool Overlaps((double FromS, double ToS) span) => span.ToS > GraceS && span.FromS < DurationS;

    /// <summary>The segments that rule within the window, and when.</summary>
    public (int Segment, double FromS, double ToS)[] Pieces(IReadOnlyList<(double FromS, double ToS)> spans) =>
    [
        .. Timeline.Resolve(spans)
            .Where(piece => Overlaps((piece.FromS, piece.ToS)))
            .Select(piece => (piece.Segment, Math.Max(piece.FromS, 0), Math.Min(piece.ToS, DurationS))),
    ];

    /// <summary>Whether segments overlap within the window by more than a seam, so that one hides another.</summary>
    public bool HidesAny(IReadOnlyList<(double FromS, double ToS)> spans)
    {
        ILookup<int, double> ruledS = Pieces(spans).ToLookup(piece => piece.Segment, piece => piece.ToS - piece.FromS);
        return spans.Index().Any(span =>
            Math.Min(span.Item.ToS, DurationS) - Math.Max(span.Item.FromS, 0) - ruledS[span.Index].Sum() > LeastGapS);
    }

    /// <param name="path">The files.</param>
    /// <param name="spans">Their segments.</param>
    /// <param name="date">Dates a time of the spans. Over years, seconds of TDB and TAI part by milliseconds.</param>
    /// <exception cref="InputException">The spans miss an end of the window.</exception>
    public void DemandCover(string path, IReadOnlyList<(double FromS, double ToS)> spans, Func<double, string> date)
    {
        if (Pieces(spans) is [{ FromS: < LeastGapS }, ..] pieces && pieces[^1].ToS > DurationS - LeastGapS)
        {
            return;
        }

        bool tooShort = spans.Max(span => span.ToS) - spans.Min(span => span.FromS) < DurationS;
        throw new InputException(
            $"{path}: the file {(tooShort ? "is too short for" : "does not cover")} the window, {Model.Date(0)} to "
            + $"{Model.Date(DurationS)}. It covers {Timeline.Describe(spans, date)}. "
            + "Move or shorten the window, or export a longer span.");
    }
}
