using Nrho.Contracts.Motion;

namespace Nrho.Contracts.Model.Rules;

/// <summary>A flight in legs that does not dock ends nearly at rest.</summary>
/// <param name="MaxMps">The bound on each axis of the velocity.</param>
public sealed record EndSpeedRule(double MaxMps) : FlightRule
{
    public override string Name => "end";

    public override RuleMoments Moments => RuleMoments.FlightEnd;

    public override string Unit => "m/s";

    public override double Margin(in LvlhState state) => MaxMps - state.VelocityMps.MaxAbs;
}
