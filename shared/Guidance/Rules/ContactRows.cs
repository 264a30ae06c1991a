using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Numerics;

namespace Nrho.Guidance.Rules;

/// <summary>
/// Contact, as faces on the state at the last node. The corridor's base keeps the chaser in front of the port until
/// then, and the cost draws it close, so what remains is a short straight coast.
/// </summary>
internal sealed class ContactRows(ContactRule rule, Face[] faces, double turnRadps) : IPlanFollower
{
    // A circular limit stands as the polygon within it. An octagon gives up 8% of the radius.
    private const int Sides = 8;
    private static readonly double Inscribed = Math.Cos(Math.PI / Sides);

    // A plan that does not close yet has no time of contact, and is taken to close at this share of the limit.
    private const double LeastClosingShare = 0.1;

    private readonly Vec3[] _outwards = Outwards(rule.Axis);

    public Face[] Faces => faces;

    public static void Add(ContactRule rule, LegRows rows)
    {
        Moments end = rows.End;
        rows.Goal = Goal.Port;
        rows.Add(end, HalfSpace.OfVelocity(-rule.Axis, rule.MaxClosingMps));
        rows.Add(end, HalfSpace.OfVelocity(rule.Axis, -rule.MinClosingMps));
        rows.Add(end, new(rule.Axis, ContactRule.CoastS * rule.Axis, 0));
        foreach (Vec3 outward in Outwards(rule.Axis))
        {
            rows.Add(end, HalfSpace.OfVelocity(outward, Inscribed * rule.MaxLateralMps));
        }

        FlightStages stages = rows.Stages;
        Vec3 turned = stages.Coast(end.Stage, new(Vec3.Zero, rule.Axis)).VelocityMps;
        double turnRadps = (turned - rule.Axis).Length / stages.Schedule.StepDurationS(end.Stage);
        rows.Followers.Add(new ContactRows(rule, rows.AddFollowing(end, Sides), turnRadps));
    }

    // The offset along m is m·(ρ + τ ρ̇), after the time τ = h/c to close the height h at the speed c. About the plan's
    // τ̄ and c̄, τ changes by (h − τ̄ c)/c̄.
    public void Follow(in Expectation expected)
    {
        LvlhState state = expected.State;
        double closingMps = Math.Max(rule.ClosingMps(state), LeastClosingShare * rule.MaxClosingMps);
        double coastS = Math.Clamp(rule.Axis.Dot(state.PositionM) / closingMps, 0, ContactRule.CoastS);
        double bendM = turnRadps * closingMps * coastS * coastS / 2;
        for (int side = 0; side < Sides; side++)
        {
            Vec3 normal = _outwards[side] + _outwards[side].Dot(state.VelocityMps) / closingMps * rule.Axis;
            faces[side].Limit = new(normal, coastS * normal, Inscribed * rule.MaxOffsetM, Vec3.Zero, bendM);
        }
    }

    private static Vec3[] Outwards(Vec3 axis)
    {
        Vec3 first = axis.AnyPerpendicular(), second = axis.Cross(first);
        return
        [
            .. from side in Enumerable.Range(0, Sides)
               let angle = 2 * Math.PI * side / Sides
               select Math.Cos(angle) * first + Math.Sin(angle) * second,
        ];
    }
}
