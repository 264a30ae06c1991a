using Nrho.Contracts.Motion;
using static Nrho.Contracts.Model.SettingText;

namespace Nrho.Contracts.Model.Rules;

/// <summary>A single window ends near the target, and nearly at rest. The risk does not cover this rule.</summary>
public sealed record ArrivalRule(double WithinM, double SpeedMps) : FlightRule
{
    public static ArrivalRule Default { get; } = new(25, 0.05);

    public override string Name => "arrival";

    public override RuleMoments Moments => RuleMoments.FlightEnd;

    internal override RuleSetting[] Settings =>
        [new("within_m", WithinM, Limits.ExtentM), new("speed_mps", SpeedMps, Limits.SpeedMps)];

    /// <summary>That of the range. <see cref="Holds"/> judges the speed too.</summary>
    public override double Margin(in LvlhState state) => WithinM - state.PositionM.Length;

    public override bool Holds(in LvlhState state) => base.Holds(state) && state.VelocityMps.Length <= SpeedMps;

    internal static ArrivalRule Read(IRuleFields fields) => new(fields.Real("within_m"), fields.Real("speed_mps"));

    internal override string Demand() => $"end within {Text(WithinM)} m of the target, at up to {Text(SpeedMps)} m/s";

    internal override FlightRule Tighter(double share) =>
        new ArrivalRule((1 - share) * WithinM, (1 - share) * SpeedMps);
}
