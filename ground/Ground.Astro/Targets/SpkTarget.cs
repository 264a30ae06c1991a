using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Spk;

namespace Nrho.Ground.Astro.Targets;

/// <summary>A target from SPK files.</summary>
internal static class SpkTarget
{
    private const int MostListed = 12;

    public static SourceTrajectory Read(IReadOnlyList<string> paths, TargetQuery query)
    {
        EphemerisModel model = query.Model;
        using SpkKernel file = new(paths);
        IReadOnlyList<SegmentSummary> segments = file.SegmentsOf(query.NaifId ?? OnlySpacecraft(file, query));
        (double, double)[] spans = [.. segments.Select(segment => SpanOf(segment, model))];
        (int Segment, double FromS, double ToS)[] pieces = query.Pieces(spans);

        // A wrong type or frame comes first if no other window would cure it. Opening the segment names it.
        if (!segments.Any(SpkSegment.CanRead))
        {
            _ = file.Open(segments[pieces.FirstOrDefault().Segment]);
        }

        query.DemandCover(file.Path, spans, timeS => model.Origin.Plus(timeS).ToString());
        FileArc[] arcs = [.. pieces.Select(piece => Arc(segments[piece.Segment], piece.FromS, piece.ToS))];
        SourceTrajectory source = SourceTrajectory.Follow(file.Path, arcs, query);
        if (query.HasFrameBias)
        {
            source.Notes.Add($"{file.Path}: frame_bias has no effect, since SPICE's J2000 is ICRF.");
        }

        return source;

        FileArc Arc(SegmentSummary summary, double fromS, double toS)
        {
            SpkSegment segment = file.Open(summary);
            return new(fromS, toS, segment.States(model.Origin, fromS, toS), timeS => CentreAt(summary.Centre, timeS))
            {
                Interpolate = query.StartsAsRelease1 ? null : timeS => segment.At(model.Origin.Plus(timeS)).State,
            };
        }

        // The target's own file leads from centre to centre, until the planetary kernel knows one.
        InertialState CentreAt(int centre, double timeS)
        {
            TdbTime time = model.Origin.Plus(timeS);
            int[] chain = [.. file.Centres(centre, time)];
            int known = chain.FirstOrDefault(model.Kernel.Holds, chain[^1]);
            return file.Motion(centre, known, time).State + model.Motion(known, timeS).State;
        }
    }

    private static (double FromS, double ToS) SpanOf(SegmentSummary segment, EphemerisModel model) =>
        (model.Origin.Until(segment.FirstS), model.Origin.Until(segment.LastS));

    /// <summary>NAIF numbers the planets, their moons and the barycentres from 0 to 999.</summary>
    private static int OnlySpacecraft(SpkKernel file, TargetQuery query)
    {
        int[] all = [.. file.Bodies.Where(body => body is < 0 or > 999).Order()];
        int[] present =
            [.. all.Where(body => file.SegmentsOf(body).Any(segment => query.Overlaps(SpanOf(segment, query.Model))))];
        int[] choices = present.Length > 0 ? present : all;
        return choices is [int only] ? only : throw new InputException(choices.Length == 0
            ? $"{file.Path}: this SPK holds no spacecraft, only planets and moons. Name it as environment.kernel."
            : $"{file.Path}: it holds {choices.Length} objects: {string.Join(", ", choices.Take(MostListed))}"
            + $"{(choices.Length > MostListed ? " and more" : "")}. Name the target with target.naif_id.");
    }
}
