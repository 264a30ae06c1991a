using Nrho.Contracts.Model.Rules;

namespace Nrho.Onboard.Simulation.Flights;

/// <summary>How one leg of a flight went. It pays for the impulse at its first node.</summary>
/// <param name="DeltaVMps">Its share of <see cref="FlightMetrics.DeltaVMps"/>.</param>
/// <param name="PropellantKg">Null unless the package states the mass and each specific impulse.</param>
/// <param name="Rules">One for each of the leg's rules, in order.</param>
public sealed record LegMetrics(double DeltaVMps, double? PropellantKg, ValueList<RuleOutcome> Rules);

/// <summary>How one rule of one leg fared.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Kept">It held at each of its moments.</param>
/// <param name="KeptAtNodes">It held at those of them that do not lie within a step.</param>
/// <param name="LeastMargin">In the rule's unit. It is infinite if no such moment came.</param>
public readonly record struct RuleOutcome(FlightRule Rule, bool Kept, bool KeptAtNodes, double LeastMargin);

public static class PromisedRules
{
    /// <summary>Whether <c>controller.risk</c> bounds the chance of breaking a rule.</summary>
    public static bool IsPromised(this FlightRule rule) => rule is not ArrivalRule;
}
