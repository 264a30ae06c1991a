using MathNet.Numerics.RootFinding;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Onboard.Simulation.Plant;

/// <summary>
/// The true motion over one tenth of a step, in which events are found in continuous time. A place in it is a share,
/// from 0 to 1. It is so short that neither the range nor the distance to a plane turns round twice.
/// </summary>
internal sealed class Tenth(RelativeMotion motion, Vec3 disturbanceMps2)
{
    private const double ShareAccuracy = 1e-13;

    private int _step, _tenth;
    private AppliedThrust _thrust;

    public LvlhState From { get; private set; }

    public LvlhState To { get; private set; }

    /// <summary>Makes ready for a step's first tenth, from the state just after its impulse.</summary>
    public void StartStep(int step, in LvlhState state, in AppliedThrust thrust) =>
        (_step, _tenth, To, _thrust) = (step, -1, state, thrust);

    public void FlyNext()
    {
        (From, _tenth) = (To, _tenth + 1);
        To = _thrust.IsOn
            ? motion.Advance(_step, _tenth, From, _thrust, disturbanceMps2)
            : motion.Advance(_step, _tenth, From, default(NoThrust), disturbanceMps2);
    }

    public LvlhState At(double share) => share switch
    {
        0 => From,
        1 => To,
        _ => motion.AdvancePart(_step, _tenth, share, From, _thrust, disturbanceMps2),
    };

    /// <summary>Where it first meets the plane through the origin across an axis, if only to graze it.</summary>
    public double? FirstCrossing(Vec3 axis)
    {
        Vec3 side = axis.Dot(From.PositionM) < 0 ? -axis : axis;
        bool turnsAway = side.Dot(From.VelocityMps) < 0 && side.Dot(To.VelocityMps) > 0;
        double lowest = turnsAway ? Root(state => side.Dot(state.VelocityMps), 1) : 1;
        return side.Dot(From.PositionM) == 0 ? 0
            : side.Dot(At(lowest).PositionM) <= 0 ? Root(state => side.Dot(state.PositionM), lowest)
            : null;
    }

    /// <summary>Where, up to a share, the range is least. The start is the tenth before's to judge.</summary>
    public double Nearest(double until)
    {
        return Opening(From) < 0 && Opening(At(until)) > 0 ? Root(Opening, until) : until;

        static double Opening(LvlhState state) => state.PositionM.Dot(state.VelocityMps);
    }

    // The sign changes between 0 and the bound. The search fails only where rounding keeps it from getting nearer.
    private double Root(Func<LvlhState, double> function, double bound)
    {
        _ = Brent.TryFindRoot(
            share => function(At(Math.Clamp(share, 0, bound))), 0, bound, ShareAccuracy, 100, out double root);
        return Math.Clamp(root, 0, bound);
    }
}
