using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Numerics;

namespace Nrho.Guidance.Rules;

/// <summary>
/// Passive safety for one node. A face is the sphere's tangent plane towards a point of the free drift, carried back to
/// the node (Breger and How, "Safe trajectories for autonomous rendezvous of spacecraft", 2008). The points are the
/// drift's start, its end, and the two dips between at which it is likeliest to enter: where the range less the margin
/// is least. On a slow drift, whose errors grow faster than its range, that is not where it comes nearest.
/// </summary>
internal sealed class KeepOutRows : IPlanFollower
{
    private const int Dips = 2;

    // The range is flat at its least, so a rough time is enough, and regula falsi is exact on a straight line.
    private const int RootSteps = 5;

    // A dip below the start by less than this share of the start's margin, a tenth of a σ, is left to the start's face.
    // It comes so soon that only a violent impulse could move it.
    private const double ShallowShare = 0.025;

    // A lean moves a point that is within this many radii aside by as much, which outweighs the side that it had.
    private const double LeanRadii = 1.5;

    private readonly double _radiusM;
    private readonly PredictedDrift _drift;
    private readonly DriftSpread _spread;

    private KeepOutRows(double radiusM, Face[] faces, PredictedDrift drift) =>
        (_radiusM, Faces, _drift, _spread) = (radiusM, faces, drift, new(drift));

    public Face[] Faces { get; }

    // No impulse moves the start, so its face belongs to the step before, and follows a drift of no length.
    public static void Add(KeepOutRule rule, LegRows rows)
    {
        Schedule schedule = rows.Stages.Schedule;
        foreach ((int entry, int node) in schedule.DriftNodes.Index().Where(drift => rows.Nodes.Contains(drift.Item)))
        {
            Follow(LegRows.Reaching(node), 1, 0);
            Follow(rows.AfterImpulse(node), 1 + Dips, rows.Flight.DriftS);

            void Follow(Moments moment, int faces, double durationS) => rows.Followers.Add(new KeepOutRows(
                rule.RadiusM,
                rows.AddFollowing(moment, faces),
                new(rows.Flight.Model.Drift!, entry, schedule.TimeS(node), durationS)));
        }
    }

    public void Follow(in Expectation expected)
    {
        _drift.Fly(expected.State, expected.DisturbanceMps2);
        _spread.Update(expected.Spread);
        HalfSpace end = Tangent(_drift.End, expected.Lean);
        if (Faces.Length == 1)
        {
            Faces[0].Limit = end with { OnVelocity = Vec3.Zero, OnDisturbance = Vec3.Zero };
            return;
        }

        (Dip nearest, Dip second) = FindDips(expected.Spread.PositionM);
        Faces[0].Limit = end;
        Faces[1].Limit = nearest == Dip.None ? HalfSpace.Everywhere : Tangent(nearest.Time, expected.Lean);
        Faces[2].Limit = second == Dip.None ? HalfSpace.Everywhere : Tangent(second.Time, expected.Lean);
    }

    private (Dip Nearest, Dip Second) FindDips(double startMarginM)
    {
        (Dip nearest, Dip second) = (Dip.None, Dip.None);
        DriftTime early = _drift.Start;
        double before = Opening(early), shallowM = DipAt(early).ClearanceM - ShallowShare * startMarginM;
        for (int interval = 0; interval <= _drift.End.Interval; interval++)
        {
            DriftTime late = interval == _drift.End.Interval ? _drift.End : new(interval, 1);
            double after = Opening(late);
            if (before < 0 && after >= 0)
            {
                DriftTime time = Turning(early, before, late, after);
                Dip dip = DipAt(time);
                bool isShallow = interval == 0 && dip.ClearanceM > shallowM;
                (nearest, second) = isShallow ? (nearest, second)
                    : dip.ClearanceM < nearest.ClearanceM ? (dip, nearest)
                    : (nearest, dip.ClearanceM < second.ClearanceM ? dip : second);
            }

            (early, before) = (new(interval + 1, 0), after);
        }

        return (nearest, second);
    }

    private Dip DipAt(DriftTime time) => new(time, _drift.At(time).PositionM.Length - _spread.At(time).MarginM);

    // The range times the rate of the range less the margin.
    private double Opening(DriftTime time)
    {
        (Vec3 position, Vec3 velocity) = _drift.At(time);
        return position.Dot(velocity) - _spread.At(time).RateMps * position.Length;
    }

    private DriftTime Turning(DriftTime early, double before, DriftTime late, double after)
    {
        DriftTime time = early;
        for (int i = 0; i < RootSteps && before < after; i++)
        {
            double advance = (late.Fraction - early.Fraction) * before / (before - after);
            time = early with { Fraction = early.Fraction + advance };
            double opening = Opening(time);
            (early, before, late, after) = opening < 0 ? (time, opening, late, after) : (early, before, time, opening);
        }

        return time;
    }

    private HalfSpace Tangent(DriftTime time, Vec3 lean)
    {
        (Vec3 position, Vec3 velocity) = _drift.At(time);
        if (lean != Vec3.Zero && position.Length < LeanRadii * _radiusM + _spread.At(time).MarginM)
        {
            Vec3 across = velocity == Vec3.Zero ? lean : lean - lean.Dot(velocity) / velocity.LengthSquared * velocity;
            position += across == Vec3.Zero ? across : LeanRadii * _radiusM * across.Normalized();
        }

        // A drift through the very centre has no side.
        Vec3 outward = position.Length > FlightRule.ToleranceM ? position.Normalized() : velocity.AnyPerpendicular();
        (LvlhState onState, Vec3 onDisturbance, double bendM, double errorM) = _drift.Along(-outward, time);
        return new(onState.PositionM, onState.VelocityMps, -_radiusM - bendM, onDisturbance, errorM);
    }

    private readonly record struct Dip(DriftTime Time, double ClearanceM)
    {
        public static Dip None => new(default, double.PositiveInfinity);
    }
}
