using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Contracts.Model.Rules;

/// <summary>
/// The flight ends where it first crosses the plane through the origin across the corridor's axis, within the limits
/// of a docking mechanism. It has no impulse at its last node.
/// </summary>
public sealed record ContactRule(
    Vec3 Axis,
    double MinClosingMps,
    double MaxClosingMps,
    double MaxLateralMps,
    double MaxOffsetM) : FlightRule
{
    /// <summary>How long a chaser that has not touched by its last node may coast on.</summary>
    public const double CoastS = 60;

    public override string Name => "contact";

    public override RuleMoments Moments => RuleMoments.Contact;

    public double ClosingMps(in LvlhState state) => -Axis.Dot(state.VelocityMps);

    public double LateralMps(in LvlhState state) => Axis.Cross(state.VelocityMps).Length;

    public double OffsetM(in LvlhState state) => Axis.Cross(state.PositionM).Length;

    /// <summary>That of the offset. <see cref="Holds"/> judges the speeds too.</summary>
    public override double Margin(in LvlhState state) => MaxOffsetM - OffsetM(state);

    public override bool Holds(in LvlhState state) => base.Holds(state)
        && ClosingMps(state) >= MinClosingMps
        && ClosingMps(state) <= MaxClosingMps
        && LateralMps(state) <= MaxLateralMps;
}
