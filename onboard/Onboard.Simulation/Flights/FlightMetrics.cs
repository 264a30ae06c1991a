using Nrho.Contracts.Model.Rules;
using Nrho.Numerics;
using Nrho.Onboard.Flight;

namespace Nrho.Onboard.Simulation.Flights;

/// <summary>How one flight went. Nothing here depends on the machine's speed.</summary>
public sealed record FlightMetrics
{
    public required ValueList<LegMetrics> Legs { get; init; }

    /// <summary>The lengths of the applied impulses, plus the integral of the applied thrust's length.</summary>
    public required double DeltaVMps { get; init; }

    /// <summary>The position where the flight ends: at the last node, or in a docking at contact.</summary>
    public required Vec3 ArrivalM { get; init; }

    /// <summary>The speed there, after the last impulse.</summary>
    public required double SpeedMps { get; init; }

    /// <summary>The speed there, before the last impulse. A journal of format 1 lacks it.</summary>
    public required double? SpeedBeforeImpulseMps { get; init; }

    /// <summary>A journal of format 1 lacks it.</summary>
    public required ClosestApproach? Closest { get; init; }

    /// <summary>Null unless the chaser reached the port's plane in a docking leg.</summary>
    public required Contact? Contact { get; init; }

    public required int RelaxedSteps { get; init; }

    public required int FallbackSteps { get; init; }

    /// <summary>All that the controller raised, at any step.</summary>
    public required Alerts Alerts { get; init; }

    public required Forewarning Forewarning { get; init; }

    /// <summary>The length of the bias that the impulsive thrusters drew.</summary>
    public required double ImpulseBiasMps { get; init; }

    /// <summary>The length of the bias that the electric thrusters drew.</summary>
    public required double ThrustBiasMps2 { get; init; }

    /// <summary>It kept every rule, and to arrive is one of them.</summary>
    public bool Success => Outcomes.All(outcome => outcome.Kept);

    /// <summary>The names of the rules that it broke, each once and in the order of the legs.</summary>
    public IEnumerable<string> Broken =>
        Outcomes.Where(outcome => !outcome.Kept).Select(outcome => outcome.Rule.Name).Distinct();

    public bool CorridorKept => InCorridor.All(outcome => outcome.Kept);

    public bool CorridorKeptAtNodes => InCorridor.All(outcome => outcome.KeptAtNodes);

    /// <summary>The least distance inside the corridor: below zero outside, and infinite if no leg is in it.</summary>
    public double LeastMarginM => Least(InCorridor);

    /// <summary>By how much the nearest free drift clears its sphere. It is infinite if no leg has one.</summary>
    public double LeastDriftMarginM =>
        Least(Outcomes.Where(outcome => outcome.Rule.Moments.HasFlag(RuleMoments.Drifts)));

    public double? PropellantKg => Legs[0].PropellantKg is null ? null : Legs.Sum(leg => leg.PropellantKg);

    public double MissM => ArrivalM.Length;

    /// <summary>At some step the controller said that it could not hold its risk.</summary>
    public bool PromiseLost => Alerts.HasFlag(Alerts.PromiseLost);

    private IEnumerable<RuleOutcome> Outcomes => Legs.SelectMany(leg => leg.Rules);

    private IEnumerable<RuleOutcome> InCorridor => Outcomes.Where(outcome => outcome.Rule is CorridorRule);

    private static double Least(IEnumerable<RuleOutcome> outcomes) =>
        outcomes.Aggregate(double.PositiveInfinity, (least, outcome) => Math.Min(least, outcome.LeastMargin));
}

/// <summary>Where the flown path comes nearest to the origin, in continuous time.</summary>
/// <param name="TimeS">From the flight's start.</param>
/// <param name="RangeM">The least range.</param>
/// <param name="SpeedMps">The whole speed there. At a node, it is that before the impulse.</param>
public readonly record struct ClosestApproach(double TimeS, double RangeM, double SpeedMps);

/// <summary>The first crossing of the port's plane, as <see cref="ContactRule"/> measures it.</summary>
public readonly record struct Contact(double TimeS, double ClosingMps, double LateralMps, double OffsetM);

/// <summary>Whether a controller saw it coming that a promised rule would break. Journals hold these numbers.</summary>
public enum Forewarning
{
    /// <summary>No such rule broke.</summary>
    NotNeeded = 0,

    /// <summary>It gave up its promise by the node that starts the step in which the first one broke.</summary>
    Given = 1,

    /// <summary>It did so later, or never.</summary>
    NotGiven = 2,

    /// <summary>It did so at some time, and a journal of format 1 does not say when.</summary>
    Unrecorded = 3,
}
