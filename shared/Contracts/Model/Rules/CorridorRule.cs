using Nrho.Contracts.Motion;

namespace Nrho.Contracts.Model.Rules;

/// <summary>The chaser stays in the docking sensor's field of view.</summary>
public sealed record CorridorRule : FlightRule
{
    private readonly CorridorFace[] _faces;

    public CorridorRule(Corridor corridor) => (Corridor, _faces) = (corridor, corridor.Faces());

    public Corridor Corridor { get; }

    public override string Name => "corridor";

    public override RuleMoments Moments => RuleMoments.Tenths;

    internal override RuleSetting[] Settings => [RuleSetting.Corridor(Corridor)];

    /// <summary>The distance to the nearest face's plane.</summary>
    public override double Margin(in LvlhState state) => Least(_faces, state);

    public override bool Holds(in LvlhState state)
    {
        bool inside = true;
        foreach (CorridorFace face in _faces)
        {
            inside &= face.Holds(state.PositionM);
        }

        return inside;
    }

    public bool Equals(CorridorRule? other) => Corridor == other?.Corridor;

    public override int GetHashCode() => Corridor.GetHashCode();

    internal static CorridorRule Read(IRuleFields fields) => new(fields.Corridor);

    /// <summary>The same without the base, unless the state is behind it.</summary>
    internal double WallMargin(in LvlhState state) =>
        Least(_faces[^1].Holds(state.PositionM) ? _faces.AsSpan(..^1) : _faces, state);

    internal override string Demand() => "stay in the corridor";

    internal override FlightRule Tighter(double share) => new CorridorRule(Corridor with
    {
        HalfAngleYRad = (1 - share) * Corridor.HalfAngleYRad,
        HalfAngleZRad = (1 - share) * Corridor.HalfAngleZRad,
    });

    private static double Least(ReadOnlySpan<CorridorFace> faces, in LvlhState state)
    {
        double least = double.PositiveInfinity;
        foreach (CorridorFace face in faces)
        {
            least = Math.Min(least, face.MarginM(state.PositionM));
        }

        return least;
    }
}
