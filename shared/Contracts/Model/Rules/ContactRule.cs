using Nrho.Contracts.Motion;
using Nrho.Numerics;
using static Nrho.Contracts.Model.SettingText;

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

    internal override RuleSetting[] Settings =>
    [
        RuleSetting.Axis(Axis),
        new("min_closing_mps", MinClosingMps, new(0, MaxClosingMps)),
        new("max_closing_mps", MaxClosingMps, Limits.SpeedMps),
        new("max_lateral_mps", MaxLateralMps, Limits.SpeedMps),
        new("max_offset_m", MaxOffsetM, Limits.ExtentM),
    ];

    public double ClosingMps(in LvlhState state) => -Axis.Dot(state.VelocityMps);

    public double LateralMps(in LvlhState state) => Axis.Cross(state.VelocityMps).Length;

    public double OffsetM(in LvlhState state) => Axis.Cross(state.PositionM).Length;

    /// <summary>That of the offset. <see cref="Holds"/> judges the speeds too.</summary>
    public override double Margin(in LvlhState state) => MaxOffsetM - OffsetM(state);

    public override bool Holds(in LvlhState state) => base.Holds(state)
        && ClosingMps(state) >= MinClosingMps
        && ClosingMps(state) <= MaxClosingMps
        && LateralMps(state) <= MaxLateralMps;

    internal static ContactRule Read(IRuleFields fields) => new(
        fields.Axis,
        fields.Real("min_closing_mps"),
        fields.Real("max_closing_mps"),
        fields.Real("max_lateral_mps"),
        fields.Real("max_offset_m"));

    internal override string Demand() => $"touch at {Text(MinClosingMps)} to {Text(MaxClosingMps)} m/s, "
        + $"with up to {Text(MaxLateralMps)} m/s across, within {Text(MaxOffsetM)} m of the axis";

    internal override FlightRule Tighter(double share) => new ContactRule(
        Axis,
        double.Lerp(MaxClosingMps, MinClosingMps, 1 - share),
        double.Lerp(MinClosingMps, MaxClosingMps, 1 - share),
        (1 - share) * MaxLateralMps,
        (1 - share) * MaxOffsetM);
}
