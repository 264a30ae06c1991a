using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Files;

namespace Nrho.Ground.Astro.Spk;

/// <summary>
/// Open SPK files, of which the later one wins. A segment is read, and judged, only when a date needs it. It serves one
/// thread.
/// </summary>
internal sealed class SpkKernel : IDisposable
{
    private const int LongestChain = 16, MostListed = 12;

    private readonly List<DafFile> _files = [];
    private readonly Dictionary<int, SegmentSummary[]> _byBody;
    private readonly Dictionary<SegmentSummary, SpkSegment> _opened = [];

    public SpkKernel(params IReadOnlyList<string> paths)
    {
        try
        {
            _files.AddRange(paths.Select(DafFile.Open));
        }
        catch
        {
            Dispose();
            throw;
        }

        _byBody = _files.SelectMany(file => file.Summaries)
            .GroupBy(summary => summary.Body)
            .ToDictionary(body => body.Key, body => body.ToArray());
    }

    /// <summary>The files, for a message.</summary>
    public string Path => _files.Count > 3
        ? $"{_files[0].Path} and {_files.Count - 1} more"
        : string.Join(", ", _files.Select(file => file.Path));

    public IEnumerable<int> Bodies => _byBody.Keys;

    public void Dispose() => _files.ForEach(file => file.Dispose());

    public bool Holds(int body) => _byBody.ContainsKey(body);

    public bool Covers(int body, TdbTime time) => Find(body, time) is not null;

    /// <summary>A body's segments, in rising priority.</summary>
    public IReadOnlyList<SegmentSummary> SegmentsOf(int body) =>
        _byBody.GetValueOrDefault(body) ?? throw Lacks(body, "Name one of them, or use another file.");

    public SpkSegment Open(SegmentSummary summary)
    {
        if (!_opened.TryGetValue(summary, out SpkSegment? segment))
        {
            _opened[summary] = segment = SpkSegment.Open(summary);
        }

        return segment;
    }

    /// <summary>The motion of one body as seen from another, in J2000 axes.</summary>
    public Kinematics Motion(int body, int observer, TdbTime time)
    {
        // Stop at the first centre that both chains share: going on to the Sun would cost four digits.
        List<SegmentSummary> bodyChain = Chain(body, time), observerChain = Chain(observer, time);
        int bodyRoot = bodyChain.Count > 0 ? bodyChain[^1].Centre : body;
        int observerRoot = observerChain.Count > 0 ? observerChain[^1].Centre : observer;
        if (bodyRoot != observerRoot)
        {
            throw Unconnected(body, bodyRoot, observer, observerRoot, time);
        }

        return Sum(bodyChain.Except(observerChain)) - Sum(observerChain.Except(bodyChain));

        Kinematics Sum(IEnumerable<SegmentSummary> links) =>
            links.Aggregate(default(Kinematics), (sum, link) => sum + Open(link).At(time));
    }

    /// <summary>A body, its centre, that one's centre and so on, as far as this file goes at a time.</summary>
    public IEnumerable<int> Centres(int body, TdbTime time) =>
        Chain(body, time).Select(link => link.Centre).Prepend(body);

    /// <summary>The spans that a body's segments cover, for a message.</summary>
    public string Coverage(int body) => Timeline.Describe(
        SegmentsOf(body).Select(segment => (segment.FirstS, segment.LastS)), timeS => new TdbTime(timeS).ToString());

    /// <summary>The segment that gives a body's motion at a time: the last that covers it.</summary>
    private SegmentSummary? Find(int body, TdbTime time)
    {
        SegmentSummary[] segments = _byBody.GetValueOrDefault(body, []);
        for (int i = segments.Length - 1; i >= 0; i--)
        {
            if (segments[i].FirstS <= time.Seconds && time.Seconds <= segments[i].LastS)
            {
                return segments[i];
            }
        }

        return null;
    }

    private List<SegmentSummary> Chain(int body, TdbTime time)
    {
        List<SegmentSummary> chain = [];
        for (int link = body; Find(link, time) is { } segment; link = segment.Centre)
        {
            chain.Add(chain.Count < LongestChain
                ? segment
                : throw segment.File.Damaged($"the centres of {Naif.Body(body)} run in a circle"));
        }

        return chain;
    }

    private InputException Unconnected(int body, int bodyRoot, int observer, int observerRoot, TdbTime time)
    {
        foreach (int root in new[] { bodyRoot, observerRoot }.Where(Holds))
        {
            return new($"{Path}: {time} is outside the coverage of {Naif.Body(root)}, which is {Coverage(root)}. "
                + "Move the window, or use a kernel that covers it.");
        }

        // A chain that ends at the barycentre is whole, so the other one lacks a link.
        int lacking = bodyRoot == 0 || (observerRoot == observer && bodyRoot != body) ? observerRoot : bodyRoot;
        return Lacks(lacking, "Use a file that holds it, such as the planetary kernel de440s.bsp.");
    }

    private InputException Lacks(int body, string cure)
    {
        string held = _byBody.Count == 0 ? "none" : string.Join(", ", _byBody.Keys.Order().Take(MostListed));
        return new($"{Path}: there is no segment for {Naif.Body(body)}. The file's bodies are: {held}"
            + $"{(_byBody.Count > MostListed ? " and more" : "")}. {cure}");
    }
}
