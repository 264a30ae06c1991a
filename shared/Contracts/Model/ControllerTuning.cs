namespace Nrho.Contracts.Model;

/// <summary>The controllers' settings. The first four are the paper's; the risk is for guarded.</summary>
/// <param name="TerminalWeight">γ, nondimensional and above zero.</param>
/// <param name="ImpulseWeight">β in [0, 1]: above 0 with impulsive thrusters, and below 1 with electric ones.</param>
/// <param name="Probability">p in (0, 1), with which a disturbance lies within robust's margins.</param>
/// <param name="Forgetting">λ ≥ 0 of the disturbance estimator.</param>
/// <param name="Risk">The greatest chance, in (0, 1), that a guarded flight breaks a rule.</param>
public sealed record ControllerTuning(
    double TerminalWeight,
    double ImpulseWeight,
    double Probability,
    double Forgetting,
    double Risk);
