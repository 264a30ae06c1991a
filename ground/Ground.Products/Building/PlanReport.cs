using Nrho.Ground.Products.Planning;
using Nrho.Ground.Products.Scenarios;

namespace Nrho.Ground.Products.Building;

/// <summary>What the ground's search for a plan found, in the scenario's terms.</summary>
public sealed class PlanReport
{
    internal PlanReport(Scenario scenario, PlanSearch search)
    {
        Search = search;
        string[] unreached = search.Obstacle is { } obstacle
            ? [scenario.About(scenario.DurationKey(), obstacle.Message)]
            : [];
        Warnings = [.. unreached, .. search.Warnings.Select(warning => scenario.About(Keys.Position, warning))];
    }

    /// <summary>Whether a plan keeps every rule with its margins. Only a single window is built without one.</summary>
    public bool IsFeasible => Search.Obstacle is null;

    /// <summary>That plan's Δv. Null if there is none.</summary>
    public double? DeltaVMps => IsFeasible ? Search.Guarded.DeltaVMps : null;

    /// <summary>The least Δv without errors, which takes a search of its own. Null if that finds no plan.</summary>
    public double? LeastDeltaVMps => Search.Least.IsFeasible ? Search.Least.DeltaVMps : null;

    /// <summary>Whole messages.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal PlanSearch Search { get; }
}
