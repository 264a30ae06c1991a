namespace Nrho.Ground.Astro.Spk;

/// <summary>NAIF's numbers for bodies and frames, and their names for messages.</summary>
internal static class Naif
{
    public const int SolarSystemBarycentre = 0, EarthMoonBarycentre = 3, Sun = 10, Moon = 301, Earth = 399;

    public const int J2000Frame = 1, EclipticFrame = 17;

    public static string Body(int id) => id switch
    {
        SolarSystemBarycentre => "the solar system's barycentre (0)",
        EarthMoonBarycentre => "the Earth-Moon barycentre (3)",
        4 => "the barycentre of Mars (4)",
        Sun => "the Sun (10)",
        Moon => "the Moon (301)",
        Earth => "the Earth (399)",
        499 => "Mars (499)",
        _ => $"body {id}",
    };

    public static string Frame(int id) => id switch
    {
        2 => "B1950 (2)",
        3 => "FK4 (3)",
        13 => "GALACTIC (13)",
        18 => "ECLIPB1950 (18)",
        10013 => "IAU_EARTH (10013)",
        10020 => "IAU_MOON (10020)",
        13000 => "ITRF93 (13000)",
        _ => $"{id}",
    };
}
