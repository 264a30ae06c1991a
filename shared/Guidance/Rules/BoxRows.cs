using Nrho.Contracts.Model.Rules;
using Nrho.Numerics;

namespace Nrho.Guidance.Rules;

/// <summary>A box of positions or of velocities is six faces.</summary>
internal static class BoxRows
{
    private static readonly Vec3[] Sides = [Vec3.UnitX, -Vec3.UnitX, Vec3.UnitY, -Vec3.UnitY, Vec3.UnitZ, -Vec3.UnitZ];

    public static void Add(BoxRule rule, LegRows rows)
    {
        foreach (Moments moments in rule.Moments == RuleMoments.Tenths ? rows.Steps.Select(LegRows.Tenths) : [rows.End])
        {
            foreach (Vec3 side in Sides)
            {
                rows.Add(moments, new(side, Vec3.Zero, side.Dot(rule.CentreM) + Math.Abs(side.Dot(rule.WithinM))));
            }
        }
    }

    public static void Add(EndSpeedRule rule, LegRows rows)
    {
        foreach (Vec3 side in Sides)
        {
            rows.Add(rows.AfterImpulse(rows.Stages.Steps), new(Vec3.Zero, side, rule.MaxMps));
        }
    }
}
