namespace Nrho.Guidance.Solver.Stages;

/// <summary>Linear dynamics in stages, with the cost ½ Σ weight · output² over each stage's outputs [u; x'].</summary>
internal interface IStagedCost
{
    /// <summary>T, as six padded rows.</summary>
    ReadOnlySpan<double> Dynamics(int stage);

    /// <summary>One weight for each output. Those of the inputs are above zero.</summary>
    ReadOnlySpan<double> Weights(int stage);
}
