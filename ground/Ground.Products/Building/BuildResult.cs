using Nrho.Contracts.Model;

namespace Nrho.Ground.Products.Building;

/// <summary>A package, with what its maker should be told.</summary>
/// <param name="Package">Its content, not yet encoded.</param>
/// <param name="Facts">What the build found out about the target.</param>
/// <param name="Warnings">Whole messages, the scenario's own included.</param>
public sealed record BuildResult(UplinkPackage Package, IReadOnlyList<BuildFact> Facts, IReadOnlyList<string> Warnings)
{
    /// <summary>
    /// The search for a plan, with warnings of its own. A single window uplinks no plan, so its search runs only when
    /// this is read.
    /// </summary>
    public required Lazy<PlanReport> Plan { get; init; }
}

/// <summary>A figure that a build found, for scripts and for readers.</summary>
/// <param name="Name">Its name in JSON, which ends in its unit.</param>
/// <param name="Value">The figure, in that unit.</param>
/// <param name="Label">A word or two for a summary.</param>
/// <param name="Text">The figure as a summary gives it.</param>
public sealed record BuildFact(string Name, double Value, string Label, string Text);
