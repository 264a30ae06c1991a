using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;

namespace Nrho.Onboard.Simulation.Campaigns;

/// <summary>
/// Reads a flight of format 1. Its verdict follows from what it holds. What does not follow stays unknown.
/// </summary>
internal static class Format1Flight
{
    private const byte Kept = 1, KeptAtNodes = 2, PromiseLost = 4, HasPath = 8;

    public static FlightResult Read(BinaryReader reader, byte flags, int run, IReadOnlyList<FlightLeg> legs)
    {
        if (legs is not [{ Rules: [CorridorRule corridor, ArrivalRule arrival] }])
        {
            throw new FormatException("A flight of format 1 is a single window.");
        }

        (bool kept, bool promiseLost) = ((flags & Kept) != 0, (flags & PromiseLost) != 0);
        (int relaxed, int fallback) = (reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt());
        (double marginM, double deltaVMps, double speedMps) =
            (reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
        (double impulseBiasMps, double thrustBiasMps2) = (reader.ReadDouble(), reader.ReadDouble());
        var end = new LvlhState(reader.ReadVector(), speedMps * Vec3.UnitX);
        RuleOutcome[] outcomes =
        [
            new(corridor, kept, (flags & KeptAtNodes) != 0, marginM),
            new(arrival, arrival.Holds(end), arrival.Holds(end), arrival.Margin(end)),
        ];
        var metrics = new FlightMetrics
        {
            Legs = new([new(deltaVMps, null, new(outcomes))]),
            DeltaVMps = deltaVMps,
            ArrivalM = end.PositionM,
            SpeedMps = speedMps,
            SpeedBeforeImpulseMps = null,
            Closest = null,
            Contact = null,
            RelaxedSteps = relaxed,
            FallbackSteps = fallback,
            Alerts = promiseLost ? Alerts.PromiseLost : Alerts.None,
            Forewarning = kept ? Forewarning.NotNeeded : promiseLost ? Forewarning.Unrecorded : Forewarning.NotGiven,
            ImpulseBiasMps = impulseBiasMps,
            ThrustBiasMps2 = thrustBiasMps2,
        };
        return new(run, metrics, (flags & HasPath) == 0 ? null : [ReadPath(reader, kept)]);
    }

    private static LegPath ReadPath(BinaryReader reader, bool kept)
    {
        List<LvlhState> states = reader.ReadList(() => new LvlhState(reader.ReadVector(), Vec3.All(double.NaN)));
        Vec3 tightestM = reader.ReadVector();
        return new(states, kept ? [] : [tightestM], [], []);
    }
}
