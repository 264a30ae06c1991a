namespace Nrho.Guidance.Solver.Stages;

/// <summary>Linear dynamics in stages, with the cost ½ Σ weight · output² over each stage's outputs [u; x'].</summary>
internal interface IStagedCost
{
    /// <summary>T, as six padded rows.</summary>
    ReadOnlySpan<double> Dynamics(int stage);

    /// <summary>
    /// One weight for each output. Those of the inputs are above zero. An infinite one holds its input at exactly zero,
    /// which takes it out of the program: that is how to say that an axis has no thruster.
    /// </summary>
    ReadOnlySpan<double> Weights(int stage);

    static bool IsAbsent(double weight) => weight > double.MaxValue;
}
