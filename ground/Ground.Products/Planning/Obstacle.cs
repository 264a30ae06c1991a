using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Ground.Products.Scenarios;
using Nrho.Guidance.Planning;
using static System.FormattableString;

namespace Nrho.Ground.Products.Planning;

/// <summary>Why a flight has no plan.</summary>
/// <param name="Leg">The first leg that cannot be flown after those before it.</param>
/// <param name="Rule">The name of the rule that stands in the way.</param>
/// <param name="Message">The cause from a small letter, with the leg and the rule, and then what would help.</param>
internal sealed record Obstacle(string Leg, string Rule, string Message)
{
    public const string MarginCure = "More steps, smaller errors or a greater risk narrow the margins.";

    // Thrust is the obstacle if this many times as much would do.
    private static readonly int[] ThrustFactors = [2, 10, 100];

    /// <summary>Finds it by trial, planning the flight again with less asked of it.</summary>
    /// <param name="flight">One whose search with margins failed.</param>
    /// <param name="failed">Where that search ended.</param>
    public static Obstacle Of(FlightSection flight, FoundPlan failed)
    {
        IReadOnlyList<FlightLeg> legs = failed.Planner.Stages.Schedule.Legs;
        int leg = Enumerable.Range(0, legs.Count - 1)
            .FirstOrDefault(last => !CanFly(flight, UpTo(last)), legs.Count - 1);
        bool isForErrors = CanFly(flight, UpTo(leg) with { HasMargins = false });
        PlanningOptions asked = UpTo(leg) with { HasMargins = isForErrors };

        // If no single rule's removal is enough, each is an obstacle by itself or with the legs before.
        FlightRule[] rules = [.. legs[leg].Rules.OrderBy(Precedence)];
        FlightRule[] blocking = [.. rules.Where(rule => CanFly(flight, Keeping(other => other != rule)))];
        FlightRule culprit = blocking.FirstOrDefault()
            ?? rules.FirstOrDefault(rule => !CanFly(flight, Keeping(other => other == rule)))
            ?? rules[0];
        int thrust = ThrustFactors.FirstOrDefault(factor => CanFly(Stronger(flight, factor), asked));

        string others = string.Join(" and ", blocking.Select(rule => rule.Name).Distinct().Except([culprit.Name]));
        string cause = (flight.HasLegs ? $"no plan flies the leg \"{legs[leg].Name}\" within" : "no plan keeps")
            + $" the rule {culprit.Name}" + (others.Length > 0 ? $", together with {others}" : "")
            + (isForErrors
                ? ", with the margins that the errors and controller.risk call for. Without errors there is one"
                    + (leg < legs.Count - 1 ? " as far as that leg's end." : ".")
                : ", even without errors.");
        string[] cures =
        [
            .. thrust > 0 ? [Invariant($"{thrust} times the thrust would do.")] : Array.Empty<string>(),
            .. blocking.DefaultIfEmpty(culprit).Select(Cure),
            .. isForErrors ? [MarginCure] : Array.Empty<string>(),
        ];
        return new(legs[leg].Name, culprit.Name, string.Join(' ', [cause, .. cures]));

        PlanningOptions Keeping(Func<FlightRule, bool> isKept) =>
            asked with { Applies = (i, rule) => i < leg || (i == leg && isKept(rule)) };
    }

    // Room for news is never what stands in the way, since a plan may do without it.
    private static PlanningOptions UpTo(int lastLeg) => new() { RoomShare = 0, Applies = (leg, _) => leg <= lastLeg };

    private static bool CanFly(FlightSection flight, PlanningOptions options) =>
        SideSearch.Run(flight, options, firstWillDo: true).IsFeasible;

    // Where a leg's goal and a limit on the way contradict each other, the message leads with the goal.
    private static int Precedence(FlightRule rule) =>
        rule.Moments is RuleMoments.Contact or RuleMoments.LegEnd or RuleMoments.FlightEnd ? 0 : 1;

    private static FlightSection Stronger(FlightSection flight, int factor) => flight with
    {
        Impulsive = flight.Impulsive is { } impulsive
            ? impulsive with
            {
                MaxMps = factor * impulsive.MaxMps,
                AccelerationMps2 = factor * impulsive.AccelerationMps2,
            }
            : null,
        Electric = flight.Electric is { } electric ? electric with { MaxMps2 = factor * electric.MaxMps2 } : null,
    };

    private static string Cure(FlightRule rule) => rule is ArrivalRule
        ? "Lengthen the window, or start nearer."
        : LegKeys.Any.Sources.First(source => source.Type == rule.GetType()).Cure;
}
