using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Numerics;

namespace Nrho.Contracts.Packaging.Codec;

/// <summary>Legs and their rules. The corridor and its axis are the flight's, so no rule carries them.</summary>
internal static class LegCodec
{
    public static Map Encode(FlightLeg leg) =>
    [
        ("name", leg.Name),
        ("duration_s", leg.DurationS),
        ("steps", leg.Steps),
        ("rules", leg.Rules.Select(Encode).ToArray()),
    ];

    public static IReadOnlyList<FlightLeg> Decode(Node legs, Corridor corridor) =>
    [
        .. legs.Items.Select(leg => new FlightLeg(
            leg["name"].Name,
            leg["duration_s"].Real,
            (int)leg["steps"].IntegerIn(Limits.Steps),
            [.. leg["rules"].Items.Select(rule => Rule(rule, corridor))])),
    ];

    private static Map Encode(FlightRule rule) =>
    [
        ("type", rule.Kind),
        .. from setting in rule.Settings where setting.Limits is not null select (setting.Key, setting.Value),
    ];

    // A rule is there to be obeyed, so one of an unknown type is refused where an unknown field would be ignored.
    private static FlightRule Rule(Node node, Corridor corridor) =>
        RuleKinds.Read(node["type"].Text, new Fields(node, corridor))
        ?? throw node["type"].Refuse(PackageFault.OutOfRange, "is no rule that this release knows");

    private sealed class Fields(Node node, Corridor corridor) : IRuleFields
    {
        public Corridor Corridor => corridor;

        public Vec3 Axis => corridor.Axis;

        public double Real(string key) => node[key].Real;

        public Vec3 Vector(string key) => node[key].Vector;
    }
}
