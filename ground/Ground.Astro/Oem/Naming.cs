using Nrho.Ground.Astro.Files;
using Nrho.Ground.Astro.Spk;
using Nrho.Numerics;

namespace Nrho.Ground.Astro.Oem;

/// <summary>The names by which text files call the centres and the frames that can serve.</summary>
internal static class Naming
{
    /// <summary>NAIF's number for a centre.</summary>
    public static int? CentreOf(string name) => Letters(name) switch
    {
        _ when name.StartsWith('-') => null,
        "EARTH" or "399" => Naif.Earth,
        "MOON" or "LUNA" or "301" => Naif.Moon,
        "EARTHBARYCENTER" or "EARTHMOONBARYCENTER" or "EMB" or "3" => Naif.EarthMoonBarycentre,
        "SUN" or "10" => Naif.Sun,
        "SOLARSYSTEMBARYCENTER" or "SSB" or "0" => Naif.SolarSystemBarycentre,
        _ => null,
    };

    /// <summary>An OBJECT_ID, or empty where the standard's word says that there is none.</summary>
    public static string KnownId(string id) => id.Equals("UNKNOWN", StringComparison.OrdinalIgnoreCase) ? "" : id;

    /// <summary>Whether producers disagree on the frame's bias.</summary>
    public static bool IsJ2000(string frame) => Letters(frame) is "EME2000" or "J2000" or "MJ2000EQ";

    public static bool IsInertial(string frame) =>
        IsJ2000(frame) || IsEcliptic(frame) || Letters(frame) is "GCRF" or "ICRF" or "ICRF1" or "ICRF2" or "ICRF3";

    /// <summary>The rotation from an inertial frame to ICRF, or null for none.</summary>
    public static Mat3? AxesOf(string frame, bool hasFrameBias) =>
        IsEcliptic(frame) ? Axes.Ecliptic : hasFrameBias && IsJ2000(frame) ? Axes.BiasedJ2000 : null;

    private static bool IsEcliptic(string frame) =>
        Letters(frame) is "ECLIPJ2000" or "ECLIPTICJ2000" or "J2000ECLIPTIC" or "MJ2000EC";

    private static string Letters(string name) =>
        string.Concat(name.Where(c => c is not (' ' or '\t' or '_' or '-'))).ToUpperInvariant()
            .Replace("CENTRE", "CENTER", StringComparison.Ordinal);
}
