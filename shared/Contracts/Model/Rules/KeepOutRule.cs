using Nrho.Contracts.Motion;
using static Nrho.Contracts.Model.SettingText;

namespace Nrho.Contracts.Model.Rules;

/// <summary>
/// Passive safety: were all thrust lost, the chaser would stay outside a sphere for <see cref="FlightSection.DriftS"/>.
/// </summary>
public sealed record KeepOutRule(double RadiusM) : FlightRule
{
    public override string Name => "keep_out";

    public override RuleMoments Moments => RuleMoments.Drifts;

    internal override RuleSetting[] Settings => [new("radius_m", RadiusM, Limits.ExtentM)];

    public override double Margin(in LvlhState state) => state.PositionM.Length - RadiusM;

    internal static KeepOutRule Read(IRuleFields fields) => new(fields.Real("radius_m"));

    internal override string Demand() => $"drift no nearer than {Text(RadiusM)} m";

    internal override FlightRule Tighter(double share) => new KeepOutRule((1 + share) * RadiusM);
}
