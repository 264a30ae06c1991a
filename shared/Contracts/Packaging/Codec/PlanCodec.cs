using Nrho.Contracts.Model;
using Nrho.Numerics;

namespace Nrho.Contracts.Packaging.Codec;

/// <summary>A plan, as an array with a row for each node for each of its parts.</summary>
internal static class PlanCodec
{
    private static readonly (string Key, Func<PlannedNode, Vec3> Row)[] Parts =
    [
        ("position_m", node => node.State.PositionM),
        ("velocity_mps", node => node.State.VelocityMps),
        ("impulse_mps", node => node.ImpulseMps),
        ("start_thrust_mps2", node => node.StartThrustMps2),
        ("end_thrust_mps2", node => node.EndThrustMps2),
    ];

    public static IEnumerable<string> Keys => Parts.Select(part => part.Key);

    public static Map Encode(FlightPlan plan) =>
        [.. Parts.Select(part => (part.Key, (object?)RealArray.Encode(plan.Nodes, part.Row)))];

    public static FlightPlan Decode(Node node, int steps)
    {
        Vec3[][] parts = [.. Keys.Select(key => RealArray.DecodeVectors(node[key], steps + 1))];
        return new([.. Enumerable.Range(0, steps + 1).Select(Row)]);

        PlannedNode Row(int k) => new(new(parts[0][k], parts[1][k]), parts[2][k], parts[3][k], parts[4][k]);
    }
}
