namespace Nrho.Guidance.Solver;

/// <summary>Each way in which a solve can end.</summary>
internal enum SolveOutcome
{
    Optimal,

    /// <summary>Some hard rows contradict each other.</summary>
    Infeasible,

    /// <summary>The active rows are too nearly dependent to be met, as happens on the edge of feasibility.</summary>
    IllConditioned,

    IterationLimit,

    /// <summary>More rows are active than the workspace holds.</summary>
    WorkspaceFull,

    /// <summary>The program's numbers overflowed.</summary>
    NotFinite,
}
