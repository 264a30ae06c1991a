using Nrho.Onboard.Flight;

namespace Nrho.Onboard.Dense;

/// <summary>How far the two solvers' commands lie apart at one node.</summary>
/// <param name="Node">The node.</param>
/// <param name="Mps">The greatest difference on an axis of the impulse, or of ΔT times a control point.</param>
/// <param name="IsFeasible">Whether either solver found a plan that meets every constraint.</param>
public sealed record StepDifference(int Node, double Mps, bool IsFeasible)
{
    internal static StepDifference Of(int node, Command a, Command b, double stepS) => new(
        node,
        Enumerable.Range(0, a.Thrust.Count)
            .Select(l => stepS * (a.Thrust[l] - b.Thrust[l]))
            .Append(a.ImpulseMps - b.ImpulseMps)
            .Max(difference => difference.MaxAbs),
        a.Status == StepStatus.Optimal || b.Status == StepStatus.Optimal);
}

/// <summary>The two solvers over one flight. Only feasible steps are judged: the paper has no others.</summary>
public sealed record CrossCheck(IReadOnlyList<StepDifference> Steps)
{
    public const double ToleranceMps = 1e-6;

    public int FeasibleSteps => Steps.Count(step => step.IsFeasible);

    /// <summary>Among the feasible steps. Null if there is none.</summary>
    public StepDifference? Greatest => Steps.Where(step => step.IsFeasible).MaxBy(step => step.Mps);

    /// <summary>Among the others.</summary>
    public StepDifference? GreatestRelaxed => Steps.Where(step => !step.IsFeasible).MaxBy(step => step.Mps);

    public bool Fails => Greatest is { Mps: > ToleranceMps };
}
