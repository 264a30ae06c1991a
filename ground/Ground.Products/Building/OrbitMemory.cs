using System.Collections.Concurrent;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Orbits;

namespace Nrho.Ground.Products.Building;

/// <summary>Finds each orbit once for all the builds of a process, such as a survey's. Threads may share it.</summary>
internal static class OrbitMemory
{
    private const int MostOrbits = 1000;

    private static readonly ConcurrentDictionary<Request, Lazy<HaloOrbit>> Found = new();

    /// <exception cref="OrbitNotFoundException">No member of the family is the chosen one.</exception>
    public static HaloOrbit Find(HaloFamily family, OrbitChoice choice, EarthMoonSystem system)
    {
        if (Found.Count > MostOrbits)
        {
            Found.Clear();
        }

        Request request = new(family, choice.ByPeriod, choice.ValueSi, system);
        try
        {
            return Found.GetOrAdd(request, _ => new(() => HaloOrbits.Find(family, choice, system))).Value;
        }
        catch (OrbitNotFoundException)
        {
            // Its message is in the unit of this choice, which another with the same value may not share.
            Found.TryRemove(request, out _);
            throw;
        }
    }

    private sealed record Request(HaloFamily Family, bool ByPeriod, double ValueSi, EarthMoonSystem System);
}
