using Nrho.Contracts.Model;
using Nrho.Ground.Products.Planning;
using Nrho.Ground.Products.Scenarios;

namespace Nrho.Ground.Products.Building;

/// <summary>What the ground's search for a plan found, in the scenario's terms.</summary>
public sealed class PlanReport
{
    internal PlanReport(Scenario scenario, PlanSearch search)
    {
        Search = search;
        Refusal = search.Obstacle is { } obstacle ? scenario.About(KeyOf(obstacle, scenario), obstacle.Message) : null;
        string?[] warnings =
        [
            Refusal,
            .. search.Warnings.Select(warning => scenario.About(Keys.Position, warning)),
            search.Swing is { } swing ? scenario.About(scenario.StepsKey(swing.Leg), swing.Warning) : null,
            search.Setbacks?.PromiseWarning is { } lost ? scenario.About(Keys.Risk, lost) : null,
            search.Setbacks?.ArrivalWarning is { } shortOf ? scenario.About(Keys.ArrivalWithin, shortOf) : null,
        ];
        Warnings = [.. warnings.OfType<string>()];
    }

    /// <summary>Whether a plan keeps every rule with its margins. Only a single window is built without one.</summary>
    public bool IsFeasible => Search.Obstacle is null;

    /// <summary>That plan's Δv. Null if there is none.</summary>
    public double? DeltaVMps => IsFeasible ? Search.Guarded.DeltaVMps : null;

    /// <summary>The least Δv without errors, which takes a search of its own. Null if that finds no plan.</summary>
    public double? LeastDeltaVMps => Search.Least.IsFeasible ? Search.Least.DeltaVMps : null;

    /// <summary>Whole messages.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Why there is no plan, as the first of the warnings. Null if there is one.</summary>
    internal string? Refusal { get; }

    internal PlanSearch Search { get; }

    private static ScenarioKey KeyOf(Obstacle obstacle, Scenario scenario)
    {
        if (!scenario.HasLegs())
        {
            return scenario.DurationKey();
        }

        (int index, FlightLeg leg) = scenario.FlightLegs().Index().First(leg => leg.Item.Name == obstacle.Leg);
        return scenario.KeyOf(index, leg.Rules.First(rule => rule.Name == obstacle.Rule));
    }
}
