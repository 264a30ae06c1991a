using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Onboard.Simulation.Flights;

/// <summary>One leg of a flight, for drawing.</summary>
/// <param name="States">In order, on both sides of each impulse. A journal of format 1 has no velocities.</param>
/// <param name="BreachesM">Where each broken rule was broken by most.</param>
/// <param name="DriftRangesM">The least range of the free drift from each of its nodes, if it has a sphere.</param>
/// <param name="DriftsM">Those drifts, or the nearest of them alone.</param>
public sealed record LegPath(
    IReadOnlyList<LvlhState> States,
    IReadOnlyList<Vec3> BreachesM,
    IReadOnlyList<double> DriftRangesM,
    IReadOnlyList<IReadOnlyList<Vec3>> DriftsM)
{
    private const int Tenths = LinearModel.SamplesPerStep, ThinnedSamples = 200, DriftIntervals = 144;

    /// <summary>Each leg with all its states and drifts.</summary>
    public static LegPath[] InFull(Simulator simulator, FlightRecord flight) =>
        [.. simulator.Schedule.Legs.Select((_, leg) => Of(simulator, flight, leg, isThinned: false))];

    /// <summary>Each leg with its nodes, a few hundred states between, and its nearest drift.</summary>
    internal static LegPath[] Thinned(Simulator simulator, FlightRecord flight) =>
        [.. simulator.Schedule.Legs.Select((_, leg) => Of(simulator, flight, leg, isThinned: true))];

    private static LegPath Of(Simulator simulator, FlightRecord flight, int leg, bool isThinned)
    {
        int[] nodes =
            [.. Enumerable.Range(0, flight.Steps.Length).Where(node => simulator.Schedule.LegOf(node) == leg)];
        LvlhState[] breaches =
            [.. flight.Breaches.Where(breach => breach.Leg == leg).Select(breach => breach.Worst).OfType<LvlhState>()];
        (int Node, double RangeM)[] drifts =
        [
            .. from node in nodes
               where flight.Steps[node].Drift is not null
               select (node, flight.Steps[node].Drift!.Value.RangeM),
        ];
        int stride = isThinned ? (nodes.Length * Tenths + ThinnedSamples - 1) / ThinnedSamples : 1;
        return new(
            [.. nodes.SelectMany(node => StatesFrom(flight, node, stride, breaches, node == nodes[^1]))],
            [.. breaches.Select(state => state.PositionM)],
            [.. drifts.Select(drift => drift.RangeM)],
            [
                .. drifts.OrderBy(drift => drift.RangeM)
                    .Take(isThinned ? 1 : drifts.Length)
                    .Select(drift => simulator.DriftPath(flight, drift.Node, DriftIntervals)
                        .Select(point => point.State.PositionM)
                        .ToArray()),
            ]);
    }

    // The closest approach and the breaches stay in, since they may lie far off the line between their neighbours.
    private static IEnumerable<LvlhState> StatesFrom(
        FlightRecord flight, int node, int stride, LvlhState[] breaches, bool endsLeg)
    {
        int first = node * Tenths, last = Math.Min(first + Tenths, flight.States.Length - 1);
        double closestS = flight.Metrics.Closest!.Value.TimeS;
        yield return flight.States[first];
        if (flight.Steps[node].AppliedImpulseMps != Vec3.Zero)
        {
            yield return flight.AfterImpulse(node);
        }

        for (int sample = first + 1; sample <= last; sample++)
        {
            if (flight.TimesS[sample - 1] < closestS && closestS < flight.TimesS[sample])
            {
                yield return flight.ClosestState;
            }

            if (sample == last ? endsLeg : sample % stride == 0 || breaches.Contains(flight.States[sample]))
            {
                yield return flight.States[sample];
            }
        }
    }
}
