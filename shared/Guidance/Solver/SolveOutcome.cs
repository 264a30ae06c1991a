namespace Nrho.Guidance.Solver;

/// <summary>Each way in which a solve can end.</summary>
internal enum SolveOutcome
{
    Optimal,

    /// <summary>Some hard rows contradict each other, and a certificate shows it.</summary>
    Infeasible,

    /// <summary>The active rows are too nearly dependent to be met, as happens on the edge of feasibility.</summary>
    IllConditioned,

    /// <summary>The solve used up its iterations, or its budget of work.</summary>
    IterationLimit,

    /// <summary>There are more rows than the workspace holds.</summary>
    WorkspaceFull,

    /// <summary>The program's numbers overflowed, or one of them is not a number.</summary>
    NotFinite,
}
