using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;

namespace Nrho.Contracts.Model;

/// <summary>A part of a flight, with equal steps and at most one rule of each type.</summary>
public sealed record FlightLeg(string Name, double DurationS, int Steps, IReadOnlyList<FlightRule> Rules)
{
    public const int MaxCount = 20;

    public double StepDurationS => DurationS / Steps;

    public T? Find<T>()
        where T : FlightRule => Rules.OfType<T>().FirstOrDefault();

    /// <summary>
    /// How far a state is within one of the leg's rules. A docking flies up to the corridor's base on purpose, so there
    /// the base would hide how near the chaser came to a wall.
    /// </summary>
    internal double Margin(FlightRule rule, in LvlhState state) =>
        rule is CorridorRule cone && Find<ContactRule>() is not null ? cone.WallMargin(state) : rule.Margin(state);
}
