using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Spk;
using Nrho.Numerics;

namespace Nrho.Ground.Astro.Ephemerides;

/// <summary>
/// The Moon, the Earth and the Sun as point masses, where a planetary kernel puts them. Times count from a start.
/// </summary>
public sealed class EphemerisModel : IDisposable
{
    // The gravitational parameters of DE440.
    public const double MoonMuM3ps2 = 4_902.800118457550e9;
    public const double EarthMuM3ps2 = 398_600.4355070226e9;
    public const double SunMuM3ps2 = 132_712_440_041.27942e9;

    // Quintics over an hour follow the Earth to a micrometre.
    private const double SampleSpacingS = 3600;

    /// <summary>From an SPK, or a meta-kernel that lists some.</summary>
    /// <exception cref="InputException">The kernel is missing or damaged.</exception>
    public EphemerisModel(string kernelPath, Epoch start)
        : this(MetaKernel.Expand(kernelPath), start)
    {
    }

    internal EphemerisModel(IReadOnlyList<string> spkPaths, Epoch start) =>
        (Kernel, Start, Origin) = (new(spkPaths), start, TdbTime.Of(start));

    public Epoch Start { get; }

    internal SpkKernel Kernel { get; }

    internal TdbTime Origin { get; }

    public void Dispose() => Kernel.Dispose();

    /// <summary>The forces over a span. They are read into memory, and outlive the model.</summary>
    /// <param name="fromS">The span's start.</param>
    /// <param name="toS">Its end.</param>
    /// <param name="purpose">Who needs the span, for the message if the kernel lacks it.</param>
    /// <exception cref="InputException">The kernel cannot give the Earth and the Sun over the span.</exception>
    public ForceModel Forces(double fromS, double toS, string purpose)
    {
        int pieces = (int)Math.Ceiling((toS - fromS) / SampleSpacingS);
        try
        {
            // The far end first, so that a span of centuries is refused before it is sampled.
            _ = Motion(Naif.Earth, toS);
            double[] timesS =
                [.. Enumerable.Range(0, pieces + 1).Select(i => double.Lerp(fromS, toS, (double)i / pieces))];
            return new(
                MoonMuM3ps2,
                [Sample("Earth", Naif.Earth, EarthMuM3ps2, timesS), Sample("Sun", Naif.Sun, SunMuM3ps2, timesS)]);
        }
        catch (InputException error)
        {
            throw new InputException($"{error.Message} {purpose} needs {Date(fromS)} to {Date(toS)}.", error);
        }
    }

    /// <summary>A time as UTC, to the millisecond.</summary>
    public string Date(double timeS) => Start.AddSeconds(timeS).RoundToMilliseconds().ToString();

    /// <summary>A time as UTC, rounded up to the millisecond unless it is within 1 µs of one.</summary>
    internal string DateFrom(double timeS) => Date(timeS + 0.499e-3);

    internal bool Covers(double timeS) =>
        Kernel.Covers(Naif.Moon, Origin.Plus(timeS)) && Kernel.Covers(Naif.Sun, Origin.Plus(timeS));

    /// <summary>A body's motion about the Moon.</summary>
    internal Kinematics Motion(int body, double timeS) => Kernel.Motion(body, Naif.Moon, Origin.Plus(timeS));

    private SampledBody Sample(string name, int body, double muM3ps2, double[] timesS) =>
        new(name, muM3ps2, new(timesS, [.. timesS.Select(timeS => Motion(body, timeS))]));

    private sealed record SampledBody(string Name, double MuM3ps2, Track Track) : IThirdBody
    {
        public Kinematics MotionAt(double timeS) => Track.At(timeS);

        public Vec3 PositionAt(double timeS) => Track.At(timeS).PositionM;
    }
}
