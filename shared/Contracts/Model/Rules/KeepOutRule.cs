using Nrho.Contracts.Motion;

namespace Nrho.Contracts.Model.Rules;

/// <summary>
/// Passive safety: were all thrust lost, the chaser would stay outside a sphere for <see cref="FlightSection.DriftS"/>.
/// </summary>
public sealed record KeepOutRule(double RadiusM) : FlightRule
{
    public override string Name => "keep_out";

    public override RuleMoments Moments => RuleMoments.Drifts;

    public override double Margin(in LvlhState state) => state.PositionM.Length - RadiusM;
}
