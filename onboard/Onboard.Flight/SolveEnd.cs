using Nrho.Guidance.Solver;

namespace Nrho.Onboard.Flight;

/// <summary>Each way in which a solve can end.</summary>
public enum SolveEnd
{
    /// <summary>There was no solve.</summary>
    None,

    Optimal,

    /// <summary>No plan meets the constraints, as a certificate that was checked against them shows.</summary>
    Infeasible,

    /// <summary>Rounding hid both a plan and a certificate, as it can on the very edge of feasibility.</summary>
    IllConditioned,

    /// <summary>The solver used up its iterations.</summary>
    IterationLimit,

    /// <summary>The program's numbers overflowed.</summary>
    NotFinite,

    /// <summary>The program had more constraints than the solver has memory for.</summary>
    WorkspaceFull,
}

internal static class SolveEnds
{
    public static SolveEnd ToSolveEnd(this SolveOutcome outcome) => outcome switch
    {
        SolveOutcome.Optimal => SolveEnd.Optimal,
        SolveOutcome.Infeasible => SolveEnd.Infeasible,
        SolveOutcome.IllConditioned => SolveEnd.IllConditioned,
        SolveOutcome.IterationLimit => SolveEnd.IterationLimit,
        SolveOutcome.NotFinite => SolveEnd.NotFinite,
        SolveOutcome.WorkspaceFull => SolveEnd.WorkspaceFull,
        _ => throw new ArgumentOutOfRangeException(nameof(outcome)),
    };
}
