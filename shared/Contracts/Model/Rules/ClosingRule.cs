using Nrho.Contracts.Motion;
using Nrho.Numerics;
using static Nrho.Contracts.Model.SettingText;

namespace Nrho.Contracts.Model.Rules;

/// <summary>A bound on the speed against the corridor's axis.</summary>
public sealed record ClosingRule(Vec3 Axis, double MaxMps) : FlightRule
{
    public override string Name => "closing";

    public override RuleMoments Moments => RuleMoments.Tenths | RuleMoments.AfterImpulses;

    public override string Unit => "m/s";

    internal override RuleSetting[] Settings => [RuleSetting.Axis(Axis), new("max_mps", MaxMps, Limits.SpeedMps)];

    public override double Margin(in LvlhState state) => MaxMps + Axis.Dot(state.VelocityMps);

    internal static ClosingRule Read(IRuleFields fields) => new(fields.Axis, fields.Real("max_mps"));

    internal override string Demand() => $"close at up to {Text(MaxMps)} m/s";

    internal override FlightRule Tighter(double share) => this with { MaxMps = (1 - share) * MaxMps };
}
