using Nrho.Contracts.Motion;

namespace Nrho.Contracts.Model.Rules;

/// <summary>A single window ends near the target, and nearly at rest. The risk does not cover this rule.</summary>
public sealed record ArrivalRule(double WithinM, double SpeedMps) : FlightRule
{
    public static ArrivalRule Default { get; } = new(25, 0.05);

    public override string Name => "arrival";

    public override RuleMoments Moments => RuleMoments.FlightEnd;

    /// <summary>That of the range. <see cref="Holds"/> judges the speed too.</summary>
    public override double Margin(in LvlhState state) => WithinM - state.PositionM.Length;

    public override bool Holds(in LvlhState state) => base.Holds(state) && state.VelocityMps.Length <= SpeedMps;
}
