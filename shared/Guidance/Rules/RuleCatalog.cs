using Nrho.Contracts.Model.Rules;
using Nrho.Numerics;

namespace Nrho.Guidance.Rules;

/// <summary>
/// The one place in the guidance that knows the rules by name. One that is a set of half-spaces gives them here. One
/// whose faces must follow the plan has a file of its own.
/// </summary>
internal static class RuleCatalog
{
    private static readonly Vec3[] Sides = [Vec3.UnitX, -Vec3.UnitX, Vec3.UnitY, -Vec3.UnitY, Vec3.UnitZ, -Vec3.UnitZ];

    public static void AddRows(FlightRule rule, LegRows rows)
    {
        switch (rule)
        {
            case CorridorRule cone:
                rows.Keep(cone.Corridor.Faces().Select(face => HalfSpace.OfPosition(face.Normal, face.OffsetM)));
                break;
            case BoxRule box:
                rows.Keep(Sides.Select(side =>
                    HalfSpace.OfPosition(side, side.Dot(box.CentreM) + Math.Abs(side.Dot(box.WithinM)))));
                break;
            case EndSpeedRule speed:
                rows.Keep(Sides.Select(side => HalfSpace.OfVelocity(side, speed.MaxMps)));
                break;
            case ClosingRule closing:
                rows.Keep(HalfSpace.OfVelocity(-closing.Axis, closing.MaxMps));
                break;
            case KeepOutRule keepOut:
                KeepOutRows.Add(keepOut, rows);
                break;
            case ContactRule contact:
                ContactRows.Add(contact, rows);
                break;
            case ArrivalRule:
                // It is not promised, so it has no rows.
                rows.Goal = Goal.RestAtPort;
                break;
            default:
                throw new ArgumentException($"The planner has no rows for the rule {rule.Name}.", nameof(rule));
        }
    }
}
