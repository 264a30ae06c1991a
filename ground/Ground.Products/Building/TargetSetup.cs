using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Dynamics;

namespace Nrho.Ground.Products.Building;

/// <summary>All that differs between the models: where the bodies are, and where the target starts.</summary>
/// <param name="Forces">The gravity, with t = 0 at the window's start. It must hold for the whole span.</param>
/// <param name="Start">The target's Moon-centred state at t = 0.</param>
internal sealed record TargetSetup(ForceModel Forces, InertialState Start)
{
    /// <summary>The date of t = 0, if the model has dates.</summary>
    public Epoch? StartEpoch { get; init; }

    public IReadOnlyList<SourceFile> Sources { get; init; } = [];

    public IReadOnlyList<BuildFact> Facts { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
