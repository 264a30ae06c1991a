using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;

namespace Nrho.Onboard.Simulation.Campaigns;

/// <summary>One flight in a journal. Its first byte tells its format, so a journal can hold both formats.</summary>
internal static class FlightCodec
{
    private const byte HasPath = 8, IsFormat2 = 16, HasPropellant = 32, HasContact = 64;
    private const byte Kept = 1, KeptAtNodes = 2;

    public static void Write(BinaryWriter writer, in FlightResult flight)
    {
        FlightMetrics metrics = flight.Metrics;
        writer.Write((byte)(
            IsFormat2 | (flight.Path is null ? 0 : HasPath) | (metrics.PropellantKg is null ? 0 : HasPropellant) |
            (metrics.Contact is null ? 0 : HasContact)));
        writer.Write7BitEncodedInt(metrics.RelaxedSteps);
        writer.Write7BitEncodedInt(metrics.FallbackSteps);
        writer.Write7BitEncodedInt((int)metrics.Alerts);
        writer.Write7BitEncodedInt((int)metrics.Forewarning);
        writer.WriteNumbers(metrics.DeltaVMps, metrics.SpeedMps, metrics.SpeedBeforeImpulseMps!.Value);
        writer.WriteNumbers(metrics.ImpulseBiasMps, metrics.ThrustBiasMps2);
        writer.WriteVector(metrics.ArrivalM);
        ClosestApproach closest = metrics.Closest!.Value;
        writer.WriteNumbers(closest.TimeS, closest.RangeM, closest.SpeedMps);
        if (metrics.Contact is { } contact)
        {
            writer.WriteNumbers(contact.TimeS, contact.ClosingMps, contact.LateralMps, contact.OffsetM);
        }

        foreach (LegMetrics leg in metrics.Legs)
        {
            WriteLeg(writer, leg);
        }

        foreach (LegPath leg in flight.Path ?? [])
        {
            WritePath(writer, leg);
        }
    }

    /// <exception cref="FormatException">The flight cannot be one of these legs.</exception>
    public static FlightResult Read(BinaryReader reader, int run, IReadOnlyList<FlightLeg> legs)
    {
        byte flags = reader.ReadByte();
        if ((flags & IsFormat2) == 0)
        {
            return Format1Flight.Read(reader, flags, run, legs);
        }

        var metrics = new FlightMetrics
        {
            RelaxedSteps = reader.Read7BitEncodedInt(),
            FallbackSteps = reader.Read7BitEncodedInt(),
            Alerts = (Alerts)reader.Read7BitEncodedInt(),
            Forewarning = (Forewarning)reader.Read7BitEncodedInt(),
            DeltaVMps = reader.ReadDouble(),
            SpeedMps = reader.ReadDouble(),
            SpeedBeforeImpulseMps = reader.ReadDouble(),
            ImpulseBiasMps = reader.ReadDouble(),
            ThrustBiasMps2 = reader.ReadDouble(),
            ArrivalM = reader.ReadVector(),
            Closest = new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble()),
            Contact = (flags & HasContact) == 0
                ? null
                : new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble()),
            Legs = new(legs.Select(leg => new LegMetrics(
                reader.ReadDouble(),
                (flags & HasPropellant) == 0 ? null : reader.ReadDouble(),
                new(leg.Rules.Select(rule => ReadOutcome(reader, rule)))))),
        };
        return new(run, metrics, (flags & HasPath) == 0 ? null : [.. legs.Select(_ => ReadPath(reader))]);
    }

    private static void WriteLeg(BinaryWriter writer, LegMetrics leg)
    {
        writer.Write(leg.DeltaVMps);
        if (leg.PropellantKg is { } propellantKg)
        {
            writer.Write(propellantKg);
        }

        foreach (RuleOutcome outcome in leg.Rules)
        {
            writer.Write((byte)((outcome.Kept ? Kept : 0) | (outcome.KeptAtNodes ? KeptAtNodes : 0)));
            writer.Write(outcome.LeastMargin);
        }
    }

    private static RuleOutcome ReadOutcome(BinaryReader reader, FlightRule rule)
    {
        byte flags = reader.ReadByte();
        return new(rule, (flags & Kept) != 0, (flags & KeptAtNodes) != 0, reader.ReadDouble());
    }

    private static void WritePath(BinaryWriter writer, LegPath path)
    {
        writer.WriteList(path.States, state =>
        {
            writer.WriteVector(state.PositionM);
            writer.WriteVector(state.VelocityMps);
        });
        writer.WriteList(path.BreachesM, writer.WriteVector);
        writer.WriteList(path.DriftRangesM, writer.Write);
        writer.WriteList(path.DriftsM, drift => writer.WriteList(drift, writer.WriteVector));
    }

    private static LegPath ReadPath(BinaryReader reader) => new(
        reader.ReadList(() => new LvlhState(reader.ReadVector(), reader.ReadVector())),
        reader.ReadList(reader.ReadVector),
        reader.ReadList(reader.ReadDouble),
        reader.ReadList<IReadOnlyList<Vec3>>(() => reader.ReadList(reader.ReadVector)));
}
