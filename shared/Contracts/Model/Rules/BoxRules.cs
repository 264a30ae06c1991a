using Nrho.Contracts.Motion;
using Nrho.Numerics;
using static Nrho.Contracts.Model.SettingText;

namespace Nrho.Contracts.Model.Rules;

/// <summary>The chaser is in a box along the frame's axes.</summary>
/// <param name="CentreM">The box's centre.</param>
/// <param name="WithinM">Half its size on each axis.</param>
public abstract record BoxRule(Vec3 CentreM, Vec3 WithinM) : FlightRule
{
    internal override RuleSetting[] Settings =>
        [new("centre_m", CentreM, Limits.PositionM), new("within_m", WithinM, Limits.ExtentM)];

    public override double Margin(in LvlhState state)
    {
        (double x, double y, double z) = state.PositionM - CentreM;
        return Math.Min(WithinM.X - Math.Abs(x), Math.Min(WithinM.Y - Math.Abs(y), WithinM.Z - Math.Abs(z)));
    }

    internal override FlightRule Tighter(double share) => this with { WithinM = (1 - share) * WithinM };
}

/// <summary>The leg ends in a box, at any velocity.</summary>
public sealed record EndRule(Vec3 CentreM, Vec3 WithinM) : BoxRule(CentreM, WithinM)
{
    public override string Name => "end";

    public override RuleMoments Moments => RuleMoments.LegEnd;

    internal static EndRule Read(IRuleFields fields) => new(fields.Vector("centre_m"), fields.Vector("within_m"));

    internal override string Demand() => $"end within ±{Axes(WithinM)} m of {Text(CentreM)} m";
}

/// <summary>The chaser stays in a box for the whole leg.</summary>
public sealed record HoldRule(Vec3 CentreM, Vec3 WithinM) : BoxRule(CentreM, WithinM)
{
    public override string Name => "hold";

    public override RuleMoments Moments => RuleMoments.Tenths;

    internal static HoldRule Read(IRuleFields fields) => new(fields.Vector("centre_m"), fields.Vector("within_m"));

    internal override string Demand() => $"stay within ±{Axes(WithinM)} m of {Text(CentreM)} m";
}
