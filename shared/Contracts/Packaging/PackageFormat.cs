using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;

namespace Nrho.Contracts.Packaging;

/// <summary>The constants of docs/package-format.md.</summary>
public static class PackageFormat
{
    /// <summary>The first version, which this library writes whenever it can say everything.</summary>
    public const int Version = 1;

    public const string Extension = ".uplink";

    public const int MaxBytes = 256 << 20;

    /// <summary>The most MessagePack values in a package, keys included. An array of reals is a single `bin`.</summary>
    internal const int MaxValues = 1 << 16;

    internal const int MaxDepth = 16;

    internal const int MaxKeyBytes = 64;

    internal const int MaxTextBytes = 2 << 20;

    internal const int MaxTrackSamples = 100_000;

    internal const int MaxBodies = 8;

    /// <summary>The newest version that this library reads and writes. It is no constant, since it will rise.</summary>
    public static int NewestVersion => 2;

    /// <summary>The oldest version that can say all of a package that a reader must obey.</summary>
    public static int VersionFor(UplinkPackage package) =>
        package.Simulation.Frame.IsLvlh() && package.Flight is
        {
            HasLegs: false,
            Plan: null,
            DisturbanceSigmaMps2: 0,
            Scatter: (0, 0),
            Impulsive: null or { ScaleSigma: 0, AccelerationMps2: null },
            Electric: null or { ScaleSigma: 0 },
            Navigation: { ScaleSigma: 0, BearingBiasSigmaRad: 0 },
        }
            ? Version
            : NewestVersion;
}

/// <summary>How a package carries the stacked prediction matrices. Both forms fly identically.</summary>
public enum StackForm
{
    /// <summary>The one-step factors, and each distinct block of every step's stacks. Legs have none.</summary>
    Full,

    /// <summary>The one-step factors alone.</summary>
    Factored,
}
