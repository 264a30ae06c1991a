using Nrho.Contracts;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Files;
using Nrho.Ground.Astro.Spk;

namespace Nrho.Ground.Astro.Targets;

/// <summary>Takes a target's motion over a window from its file, or says why the file cannot serve.</summary>
public static class TargetFile
{
    /// <summary>
    /// Reads an OEM, an OPM, a Horizons vector table, an STK .e file, or an SPK or meta-kernel of one spacecraft. The
    /// content says which.
    /// </summary>
    /// <exception cref="InputException">The file is wrong, or does not suit the window.</exception>
    public static SourceTrajectory Read(string path, EphemerisModel model, double durationS) =>
        Read(MetaKernel.Expand(path), new(model, durationS));

    /// <exception cref="InputException">The file is wrong, or does not suit the window.</exception>
    public static SourceTrajectory ReadOem(string path, EphemerisModel model, double durationS) =>
        TextTarget.Read([path], new(model, durationS));

    /// <exception cref="InputException">The file is wrong, or does not suit the window.</exception>
    public static SourceTrajectory ReadSpk(string path, int naifId, EphemerisModel model, double durationS) =>
        SpkTarget.Read(MetaKernel.Expand(path), new(model, durationS) { NaifId = naifId });

    /// <summary>Reads several files as one, in which the later file's segments come later.</summary>
    internal static SourceTrajectory Read(IReadOnlyList<string> paths, TargetQuery query)
    {
        ILookup<bool, string> bySpk = paths.ToLookup(path => FileSample.Of(path).IsSpk);
        return (bySpk[true].FirstOrDefault(), bySpk[false].FirstOrDefault()) switch
        {
            (null, _) => TextTarget.Read(paths, query),
            (_, null) => SpkTarget.Read(paths, query),
            var (spk, other) => throw new InputException(
                $"{other}: this is no SPK, but {spk} is. List only SPKs as the target's files, or only text files."),
        };
    }
}
