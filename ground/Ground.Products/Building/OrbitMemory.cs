using System.Collections.Concurrent;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Orbits;

namespace Nrho.Ground.Products.Building;

/// <summary>Finds each orbit once for all the builds of a process, such as a survey's. Threads may share it.</summary>
internal static class OrbitMemory
{
    private const int MostOrbits = 200;

    private static readonly ConcurrentDictionary<object, Lazy<object>> Found = new();

    /// <exception cref="OrbitNotFoundException">No member of the family is the chosen one.</exception>
    public static HaloOrbit Find(HaloFamily family, OrbitChoice choice, EarthMoonSystem system) =>
        Recall((family, choice.ByPeriod, choice.ValueSi, system), () => HaloOrbits.Find(family, choice, system));

    /// <summary>The orbit on a date. Its times count from the perilune, so windows near it share one.</summary>
    /// <exception cref="OrbitNotFoundException">No coast near the orbit was found.</exception>
    public static DatedHalo Correct(HaloOrbit orbit, ScenarioFiles files, Epoch perilune, (int, int) revolutions) =>
        Recall((orbit, string.Join(' ', files.Sources.Select(file => file.Sha256)), perilune, revolutions), () =>
        {
            using EphemerisModel model = new(files.Kernels, perilune);
            return DatedHalo.Correct(orbit, model, periluneS: 0, revolutions);
        });

    private static T Recall<T>(object request, Func<T> find)
        where T : class
    {
        if (Found.Count > MostOrbits)
        {
            Found.Clear();
        }

        try
        {
            return (T)Found.GetOrAdd(request, _ => new(find)).Value;
        }
        catch
        {
            // Its message has this caller's units and paths, which another with the same request may not share.
            Found.TryRemove(request, out _);
            throw;
        }
    }
}
