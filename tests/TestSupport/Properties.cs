using CsCheck;

namespace Nrho.TestSupport;

/// <summary>Property tests that meet the same cases in every run. CsCheck's own seed settles only its first.</summary>
public static class Properties
{
    /// <summary>The first so many values of a generator, from a fixed seed.</summary>
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(stream: 1, seed: 1);
        for (int i = 0; i < count; i++)
        {
            yield return generator.Generate(random, null, out _);
        }
    }
}
