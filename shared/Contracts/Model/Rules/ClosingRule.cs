using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Contracts.Model.Rules;

/// <summary>A bound on the speed against the corridor's axis.</summary>
public sealed record ClosingRule(Vec3 Axis, double MaxMps) : FlightRule
{
    public override string Name => "closing";

    public override RuleMoments Moments => RuleMoments.Tenths | RuleMoments.AfterImpulses;

    public override string Unit => "m/s";

    public override double Margin(in LvlhState state) => MaxMps + Axis.Dot(state.VelocityMps);
}
