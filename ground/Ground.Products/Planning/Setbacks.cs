using MathNet.Numerics.Random;
using static System.FormattableString;

namespace Nrho.Ground.Products.Planning;

/// <summary>
/// How a few rehearsals with random news went. A plan's margins cover each step's own errors, but do not show that
/// the thrusters can answer the news in time.
/// </summary>
/// <param name="Flights">How many were flown.</param>
/// <param name="LostAt">For each that lost the promise, the node.</param>
/// <param name="Short">How many did not arrive.</param>
internal sealed record Setbacks(int Flights, IReadOnlyList<int> LostAt, int Short)
{
    // These find a setback of every third flight nine times in ten, and one of every hundredth almost never.
    private const int UsualFlights = 10, Notable = 2;

    // A flight's work goes with the square of its steps, so longer ones are flown less often.
    private const int UsualSteps = 150, LeastFlights = 3;

    /// <summary>From a small letter. Null if there is nothing to say.</summary>
    public string? PromiseWarning => LostAt.Count < Notable
        ? null
        : Invariant($"guarded loses its promise in {LostAt.Count} of {Flights} rehearsals with random errors, ")
            + Invariant($"most often at node {LostAt.CountBy(node => node).MaxBy(node => node.Value).Key}. ")
            + Obstacle.MarginCure;

    /// <summary>Likewise.</summary>
    public string? ArrivalWarning => Short < Notable
        ? null
        : Invariant($"guarded does not arrive in {Short} of {Flights} rehearsals with random errors. ")
            + "More steps or smaller errors bring it closer.";

    public static Setbacks Of(Rehearser rehearser, int steps)
    {
        int flights = Math.Clamp(UsualFlights * UsualSteps * UsualSteps / (steps * steps), LeastFlights, UsualFlights);
        var random = new MersenneTwister(seed: 1, threadSafe: false);
        Rehearsal[] flown = [.. Enumerable.Range(0, flights).Select(_ => rehearser.Fly(random))];
        int[] lostAt = [.. flown.Select(one => one.LosesPromiseAt).OfType<int>()];
        return new(flights, lostAt, flown.Count(one => !one.Arrives));
    }
}
