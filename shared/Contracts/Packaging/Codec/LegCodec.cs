using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;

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

    private static Map Encode(FlightRule rule) => rule switch
    {
        BoxRule box => [("type", box.Name), ("centre_m", box.CentreM), ("within_m", box.WithinM)],
        KeepOutRule sphere => [("type", "keep_out"), ("radius_m", sphere.RadiusM)],
        ClosingRule closing => [("type", "closing"), ("max_mps", closing.MaxMps)],
        EndSpeedRule speed => [("type", "end_speed"), ("max_mps", speed.MaxMps)],
        ContactRule contact =>
        [
            ("type", "contact"),
            ("min_closing_mps", contact.MinClosingMps),
            ("max_closing_mps", contact.MaxClosingMps),
            ("max_lateral_mps", contact.MaxLateralMps),
            ("max_offset_m", contact.MaxOffsetM),
        ],
        _ => [("type", rule.Name)],
    };

    // A rule is there to be obeyed, so one of an unknown type is refused where an unknown field would be ignored.
    private static FlightRule Rule(Node node, Corridor corridor) => node["type"].Text switch
    {
        "end" => new EndRule(node["centre_m"].Vector, node["within_m"].Vector),
        "hold" => new HoldRule(node["centre_m"].Vector, node["within_m"].Vector),
        "keep_out" => new KeepOutRule(node["radius_m"].Real),
        "corridor" => new CorridorRule(corridor),
        "closing" => new ClosingRule(corridor.Axis, node["max_mps"].Real),
        "end_speed" => new EndSpeedRule(node["max_mps"].Real),
        "contact" => new ContactRule(
            corridor.Axis,
            node["min_closing_mps"].Real,
            node["max_closing_mps"].Real,
            node["max_lateral_mps"].Real,
            node["max_offset_m"].Real),
        _ => throw node["type"].Refuse(PackageFault.OutOfRange, "is no rule that this release knows"),
    };
}
