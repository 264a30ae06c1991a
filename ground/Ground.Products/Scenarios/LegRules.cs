using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using static System.FormattableString;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>The rules that span the legs. <see cref="LegConflicts"/> has those of their geometry.</summary>
internal static class LegRules
{
    /// <summary>This looks only at the keys that were given.</summary>
    public static IEnumerable<string> ChoiceFaults(Scenario scenario)
    {
        foreach (LegKeys leg in scenario.Legs.Where(leg => scenario.IsSet(leg.Dock)))
        {
            if (leg != scenario.Legs[^1])
            {
                yield return scenario.About(leg.Dock, "the flight ends at contact, so only the last leg can dock. "
                    + "Move dock to the last leg, or delete the legs after this one.");
            }
            else if (scenario.Has(leg.InCorridor) && !scenario.IsSet(leg.InCorridor))
            {
                yield return scenario.About(
                    leg.InCorridor, "a leg with dock is in the corridor. Write true, or leave the key out.");
            }
        }
    }

    /// <summary>This looks at the resolved scenario.</summary>
    public static IEnumerable<string> ValueFaults(Scenario scenario)
    {
        HashSet<string> names = [];
        foreach (LegKeys leg in scenario.Legs.Where(leg => !names.Add(scenario.Get(leg.Name))))
        {
            yield return scenario.About(leg.Name, $"an earlier leg is named {scenario.Get(leg.Name)} too. Rename one.");
        }

        if (!Limits.Steps.Contains(scenario.Steps()))
        {
            yield return scenario.About(
                scenario.Legs.MaxBy(leg => scenario.Get(leg.Steps))!.Steps,
                $"the legs have {scenario.Steps()} steps in all. Use at most {FlightSection.MaxSteps}.");
        }

        if (!Limits.DurationS.Contains(scenario.DurationS()))
        {
            yield return scenario.About(scenario.DurationKey(), Invariant(
                $"the legs take {scenario.DurationS()} s in all, and the limit is {Limits.DurationS.Max}. ")
                + "Shorten one.");
        }

        if (scenario.Docks() && scenario.Get(Keys.ContactClosing) is [double least, double most] && least >= most)
        {
            yield return scenario.About(Keys.ContactClosing, "no contact is that exact. "
                + $"Write the least closing speed and then a greater one, as in {Keys.ContactClosing.Default}.");
        }
    }

    /// <summary>A resolved scenario writes out these keys' defaults, so only another value is given in vain.</summary>
    public static IEnumerable<string> Warnings(Scenario scenario)
    {
        FlightRule[] rules = [.. scenario.FlightLegs().SelectMany(leg => leg.Rules)];
        ScenarioKey[] unflown = [Keys.TerminalWeight, Keys.ImpulseWeight, Keys.Probability, Keys.Forgetting];
        ScenarioKey[] unkept = rules.OfType<CorridorRule>().Any() ? []
            : rules.Any(rule => rule.Settings.Any(setting => setting.Key == RuleSetting.AxisKey))
                ? [Keys.HalfAngle, Keys.HalfWidth]
            : [Keys.HalfAngle, Keys.HalfWidth, Keys.Axis];
        return
        [
            .. InVain(unflown, "only guarded flies legs, and it does not use this key. Delete it."),
            .. InVain(unkept, "no leg is in the corridor. Give one in_corridor = true or dock = true, or delete it."),
        ];

        IEnumerable<string> InVain(ScenarioKey[] keys, string cause) => keys
            .Where(key => !scenario.IsDefault(key))
            .Select(key => scenario.About(key, "it has no effect: " + cause));
    }
}
