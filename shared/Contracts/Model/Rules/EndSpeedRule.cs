using Nrho.Contracts.Motion;
using static Nrho.Contracts.Model.SettingText;

namespace Nrho.Contracts.Model.Rules;

/// <summary>A flight in legs that does not dock ends nearly at rest.</summary>
/// <param name="MaxMps">The bound on each axis of the velocity.</param>
public sealed record EndSpeedRule(double MaxMps) : FlightRule
{
    public override string Name => "end";

    public override RuleMoments Moments => RuleMoments.FlightEnd;

    public override string Unit => "m/s";

    internal override string Kind => "end_speed";

    internal override RuleSetting[] Settings => [new("max_mps", MaxMps, Limits.SpeedMps)];

    public override double Margin(in LvlhState state) => MaxMps - state.VelocityMps.MaxAbs;

    internal static EndSpeedRule Read(IRuleFields fields) => new(fields.Real("max_mps"));

    internal override string Demand() => $"end at up to {Text(MaxMps)} m/s on each axis";

    internal override FlightRule Tighter(double share) => new EndSpeedRule((1 - share) * MaxMps);
}
