using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Files;
using Nrho.Ground.Astro.Oem;

namespace Nrho.Ground.Astro.Targets;

/// <summary>A target from the segments of text files, whatever their format.</summary>
internal static class TextTarget
{
    public static SourceTrajectory Read(IReadOnlyList<string> paths, TargetQuery query)
    {
        List<string> notes = [];
        Found[] all = [.. paths.SelectMany(path => TargetFormats.Read(path, notes).Select(s => new Found(path, s)))];
        SourceTrajectory source = all.All(found => found.Segment.IsOneState)
            ? FromNearestState(all, query, notes)
            : Follow(string.Join(", ", paths), all, query, notes);
        if (query.NaifId is not null)
        {
            notes.Add($"{paths[0]}: naif_id has no effect, since this is no SPK.");
        }

        source.Notes.InsertRange(0, notes);
        return source;
    }

    private static SourceTrajectory Follow(string name, Found[] given, TargetQuery query, List<string> notes)
    {
        EphemerisModel model = query.Model;
        Found[] all = [.. given.Where(found => !found.Segment.IsOneState)];
        (double, double)[] spans =
            [.. all.Select(f => (f.Segment.First.SecondsSince(model.Start), f.Segment.Last.SecondsSince(model.Start)))];
        (int Segment, double FromS, double ToS)[] pieces = query.Pieces(spans);

        // A wrong centre or frame comes first if no other window would cure it.
        if (all.All(found => Objection(found.Segment) is not null))
        {
            DemandUsable(all[pieces.FirstOrDefault().Segment]);
        }

        // One state is within the window if it could coast there, since it could then have been the target.
        Found[] present = [.. all.Where((_, index) => query.Overlaps(spans[index]))];
        Found[] single = [.. given.Where(found => found.Segment.IsOneState && IsWithinReach(found.Segment, query))];
        DemandOneObject([.. present, .. single]);
        query.DemandCover(name, spans, model.Date);

        // Some programs write a segment of one state at each manoeuvre, and that is part of their ephemeris.
        HashSet<string> ephemerides = [.. all.Select(found => found.Path)];
        if (single.FirstOrDefault(found => found.Segment.IsOpm || !ephemerides.Contains(found.Path)) is { } unused)
        {
            notes.Add($"{unused.Path}:{unused.Segment.Line}: this single state is passed over, with any manoeuvres "
                + "that it plans, since an ephemeris covers the window. To start from it, give it alone.");
        }

        if (Nameless(present) is { } nameless && query.HidesAny(spans))
        {
            notes.Add($"{nameless.Path}: it names no object, and the segments overlap. They are taken to be of one "
                + "object, and the later wins. Check that they are.");
        }

        Judge([.. pieces.Select(piece => all[piece.Segment])], query, notes);
        return SourceTrajectory.Follow(
            name, [.. pieces.Select(piece => Arc(all[piece.Segment].Segment, query, piece.FromS, piece.ToS))], query);
    }

    private static bool IsWithinReach(OemSegment state, TargetQuery query) =>
        Math.Abs(state.First.SecondsSince(query.Model.Start)) <= SingleState.MostDays * EarthMoonSystem.SecondsPerDay;

    private static SourceTrajectory FromNearestState(Found[] all, TargetQuery query, List<string> notes)
    {
        DemandOneObject(all);
        Found found = all.Reverse().MinBy(f => Math.Abs(f.Segment.First.SecondsSince(query.Model.Start)))!;
        Judge([found], query, notes);
        if (Nameless(all) is { } nameless)
        {
            notes.Add($"{nameless.Path}: it names no object. The states are taken to be of one, and that of "
                + $"{found.Path}:{found.Segment.Line} is the nearest to the window. Check that they are.");
        }

        OemSegment segment = found.Segment;
        OemState state = segment.States.Last(candidate => candidate.Epoch <= segment.First);
        return SingleState.Coast(
            found.Path,
            state with { State = Naming.AxesOf(segment.Frame, query.HasFrameBias).Turn(state.State) },
            Naming.CentreOf(segment.Centre)!.Value,
            segment.Burns,
            query);
    }

    private static void Judge(Found[] used, TargetQuery query, List<string> notes)
    {
        Array.ForEach(used, DemandUsable);
        if (query.HasFrameBias && !used.Any(found => Naming.IsJ2000(found.Segment.Frame)))
        {
            notes.Add($"{used[0].Path}: frame_bias has no effect, since the frame is not EME2000 or J2000.");
        }
    }

    /// <summary>A segment that loses every overlap counts too: it may be the one that was meant.</summary>
    private static void DemandOneObject(Found[] segments)
    {
        Demand([.. segments.Where(found => found.IsNamed)], "object", segment => segment.ObjectName);
        Demand(
            [.. segments.Where(found => Naming.KnownId(found.Segment.ObjectId) != "")],
            "object's id",
            segment => segment.ObjectId);

        static void Demand(Found[] segments, string what, Func<OemSegment, string> label)
        {
            foreach ((Found first, Found other) in segments.Zip(segments.Skip(1)))
            {
                (string one, string two) = (label(first.Segment), label(other.Segment));
                if (!one.Equals(two, StringComparison.OrdinalIgnoreCase))
                {
                    throw other.Refuse($"the {what} is {TextSource.Quote(two)} here, but {TextSource.Quote(one)} on "
                        + $"line {first.Segment.Line}{(first.Path == other.Path ? "" : $" of {first.Path}")}. "
                        + "Export the target alone.");
                }
            }
        }
    }

    /// <summary>A segment without a name, as in an STK file, beside one that may be of another object.</summary>
    private static Found? Nameless(Found[] segments) =>
        segments.Any(found => found.IsNamed || found.Path != segments[0].Path)
            ? segments.FirstOrDefault(found => !found.IsNamed)
            : null;

    private static void DemandUsable(Found found)
    {
        if (Objection(found.Segment) is { } why)
        {
            throw found.Refuse(why);
        }
    }

    private static string? Objection(OemSegment segment) =>
        Naming.CentreOf(segment.Centre) is null
            ? $"{segment.Keywords.Centre} is {TextSource.Quote(segment.Centre)}. Export the target about the MOON, "
                + "the EARTH, the SUN, or the barycentre of the Earth and Moon or of the solar system."
        : !Naming.IsInertial(segment.Frame)
            ? $"{segment.Keywords.Frame} is {TextSource.Quote(segment.Frame)}, but a rotating frame or one with other "
                + "axes cannot serve. Export the target in ICRF, GCRF, EME2000, J2000 or the ecliptic of J2000."
        : null;

    private static FileArc Arc(OemSegment segment, TargetQuery query, double fromS, double toS)
    {
        (int first, int count) = StateTable.Around(segment.States.Count, TimeOf, fromS, toS);
        int centre = Naming.CentreOf(segment.Centre)!.Value;
        return new(
            fromS,
            toS,
            [.. Enumerable.Range(first, count).Select(i => new TimedState(TimeOf(i), segment.States[i].State))],
            timeS => query.Model.Motion(centre, timeS).State)
        {
            Axes = Naming.AxesOf(segment.Frame, query.HasFrameBias),
        };

        double TimeOf(int index) => segment.States[index].Epoch.SecondsSince(query.Model.Start);
    }

    private sealed record Found(string Path, OemSegment Segment)
    {
        public bool IsNamed => Segment.ObjectName.Length > 0;

        public InputException Refuse(string why) => new($"{Path}:{Segment.Line}: {why}");
    }
}
