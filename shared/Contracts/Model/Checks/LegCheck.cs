using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Packaging;
using Nrho.Numerics;

namespace Nrho.Contracts.Model.Checks;

/// <summary>Holds the legs to the flight that they make up, and each rule to its limits and its place.</summary>
internal static class LegCheck
{
    public static void Run(FlightSection flight, Place at)
    {
        if (flight.Legs.Count > FlightLeg.MaxCount)
        {
            throw at.Refuse(PackageFault.WrongDimension, $"has more than {FlightLeg.MaxCount} entries");
        }

        HashSet<string> names = [];
        foreach ((int index, FlightLeg leg) in flight.Legs.Index())
        {
            at[index]["name"].Demand(Limits.IsName(leg.Name) && names.Add(leg.Name), "must be a name of its own");
            at[index]["duration_s"].Within(leg.DurationS, Limits.DurationS);
            at[index]["steps"].Within(leg.Steps, Limits.Steps);
            Rules(flight, leg, isLast: index == flight.Legs.Count - 1, at[index]["rules"]);
        }

        int steps = flight.Legs.Sum(leg => leg.Steps);
        if (steps != flight.Steps)
        {
            throw at.Refuse(PackageFault.WrongDimension, $"has {steps} steps in all, and the flight {flight.Steps}");
        }

        double meanS = flight.Legs.Sum(leg => leg.DurationS) / steps;
        at.Demand(
            Math.Abs(meanS / flight.StepDurationS - 1) <= SettingsCheck.Rounding,
            FormattableString.Invariant($"has a mean step of {meanS} s, and the flight {flight.StepDurationS} s"));
    }

    private static void Rules(FlightSection flight, FlightLeg leg, bool isLast, Place at)
    {
        HashSet<Type> types = [];
        foreach ((int index, FlightRule rule) in leg.Rules.Index())
        {
            at[index].Demand(types.Add(rule.GetType()), "is the leg's second rule of its type");
            Rule(flight.Corridor, rule, at[index]);
        }

        int endings = leg.Rules.Count(rule => rule is ContactRule or EndSpeedRule);
        at.Demand(
            endings == (isLast ? 1 : 0),
            isLast ? "must have either contact or end_speed" : "may have contact or end_speed only in the last leg");
        at.Demand(!types.Contains(typeof(ContactRule)) || types.Contains(typeof(CorridorRule)), "lacks the corridor");
    }

    private static void Rule(Corridor corridor, FlightRule rule, Place at)
    {
        at.Demand(rule is not ArrivalRule, $"is {rule.Name}, which is no rule of a leg");
        foreach ((string key, object value, Interval? limits) in rule.Settings)
        {
            switch (value, limits)
            {
                case (double real, Interval range):
                    at[key].Within(real, range);
                    break;
                case (Vec3 vector, Interval range):
                    at[key].Within(vector, range);
                    break;
                default:
                    at.Demand(value.Equals(corridor) || value.Equals(corridor.Axis), $"must have the flight's {key}");
                    break;
            }
        }
    }
}
