using Nrho.Onboard.Flight;

namespace Nrho.Onboard.Dense;

/// <summary>How far the two solvers' commands lie apart at one node.</summary>
/// <param name="Node">The node.</param>
/// <param name="Mps">The greatest difference on an axis of the impulse, or of ΔT times a control point.
/// It is not a number if any part of either command is not.</param>
/// <param name="IsFeasible">Whether either solver found a plan that meets every constraint.</param>
public sealed record StepDifference(int Node, double Mps, bool IsFeasible)
{
    internal static StepDifference Of(int node, Command a, Command b, double stepS) => new(
        node,
        Enumerable.Range(0, a.Thrust.Count)
            .Select(l => stepS * (a.Thrust[l] - b.Thrust[l]))
            .Append(a.ImpulseMps - b.ImpulseMps)
            .Aggregate(0.0, (most, difference) => Math.Max(most, difference.MaxAbs)),
        a.Status == StepStatus.Optimal || b.Status == StepStatus.Optimal);
}

/// <summary>The two solvers over one flight. Only feasible steps are judged: the paper has no others.</summary>
public sealed record CrossCheck(IReadOnlyList<StepDifference> Steps)
{
    public const double ToleranceMps = 1e-6;

    public int FeasibleSteps => Steps.Count(step => step.IsFeasible);

    /// <summary>Among the feasible steps. Null if there is none.</summary>
    public StepDifference? Greatest => Worst(isFeasible: true);

    /// <summary>Among the others.</summary>
    public StepDifference? GreatestRelaxed => Worst(isFeasible: false);

    /// <summary>A check that compared nothing fails too.</summary>
    public bool Fails => Greatest is not { Mps: <= ToleranceMps };

    // MaxBy alone takes NaN for the least of all.
    private StepDifference? Worst(bool isFeasible) =>
        Steps.Where(step => step.IsFeasible == isFeasible).MaxBy(step => (double.IsNaN(step.Mps), step.Mps));
}
