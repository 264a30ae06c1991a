using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Files;
using Nrho.Numerics;

namespace Nrho.Ground.Astro.Spk;

/// <summary>
/// One body's motion about one centre, over one span. The layouts are those of NAIF's SPK Required Reading. A segment
/// keeps the last record that it read, so it serves one thread.
/// </summary>
internal abstract class SpkSegment(SegmentSummary summary)
{
    protected const double MetresPerKm = 1000;

    protected DafFile File => summary.File;

    protected SegmentSummary Summary => summary;

    protected long Length => summary.LastAddress - summary.FirstAddress + 1L;

    /// <summary>From the segment's axes to J2000, if they differ.</summary>
    protected Mat3? Rotation => summary.Frame == Naif.EclipticFrame ? Axes.Ecliptic : null;

    public static bool CanRead(SegmentSummary summary) =>
        summary is { Frame: Naif.J2000Frame or Naif.EclipticFrame, Type: 2 or 3 or 8 or 9 or 12 or 13 };

    public static SpkSegment Open(SegmentSummary summary)
    {
        if (CanRead(summary))
        {
            return summary.Type is 2 or 3 ? new ChebyshevSegment(summary) : new TabulatedSegment(summary);
        }

        string objection = summary.Frame is not (Naif.J2000Frame or Naif.EclipticFrame)
            ? $"is in frame {Naif.Frame(summary.Frame)}. Only J2000 and ECLIPJ2000 are read: export it in one"
            : $"is of SPK type {summary.Type}. Only types 2, 3, 8, 9, 12 and 13 are read: export it as one of them";
        throw new InputException($"{summary.File.Path}: the segment for {Naif.Body(summary.Body)} from "
            + $"{new TdbTime(summary.FirstS)} to {new TdbTime(summary.LastS)} {objection}.");
    }

    /// <summary>The body's motion about the centre, in J2000 axes.</summary>
    public Kinematics At(TdbTime time)
    {
        Kinematics motion = Evaluate(time);
        if (Rotation is { } turn)
        {
            motion = new(turn * motion.PositionM, turn * motion.VelocityMps, turn * motion.AccelerationMps2);
        }

        return motion.State.IsPlausible() && motion.AccelerationMps2.IsFinite
            ? motion
            : throw Damaged($"gives an impossible state at {time}");
    }

    /// <summary>
    /// States that show the motion between two times, which count from <paramref name="origin"/> as theirs do. They
    /// reach both times, or pass them.
    /// </summary>
    public abstract IReadOnlyList<TimedState> States(TdbTime origin, double fromS, double toS);

    protected abstract Kinematics Evaluate(TdbTime time);

    /// <summary>Reads the numbers at the segment's end, which describe its layout.</summary>
    protected void ReadTrailer(Span<double> trailer)
    {
        if (Length <= trailer.Length)
        {
            throw Damaged("holds no data");
        }

        File.Read(summary.LastAddress - trailer.Length + 1, trailer);
    }

    protected InputException Damaged(string cause) =>
        File.Damaged($"the segment for {Naif.Body(summary.Body)} {cause}");
}
