using Nrho.Contracts.Model.Rules;

namespace Nrho.Guidance.Planning;

/// <summary>What a <see cref="Planner"/> is asked for. The defaults are the chaser's.</summary>
internal sealed record PlanningOptions
{
    /// <summary>False to plan as if nothing erred.</summary>
    public bool HasMargins { get; init; } = true;

    /// <summary>How much of the room for news the plan is to keep.</summary>
    public double RoomShare { get; init; } = 1;

    /// <summary>Given a leg's index and one of its rules, whether the plan must keep it. Null for all.</summary>
    public Func<int, FlightRule, bool>? Applies { get; init; }

    /// <summary>For each solve. Null for the solver's own.</summary>
    public int? IterationLimit { get; init; }
}

/// <summary>How much of what was asked a plan keeps.</summary>
internal enum PlanQuality
{
    /// <summary>Every margin, but perhaps not its caution.</summary>
    Whole,

    /// <summary>Every row, with less than its margin.</summary>
    Thin,

    /// <summary>No plan keeps the rows, and this one falls short by the least.</summary>
    Relaxed,

    /// <summary>The solver failed, and the last plan stands.</summary>
    None,
}

/// <summary>Passes go on, up to a number, while the last one moved more than a share of the plan's Δv.</summary>
internal readonly record struct Effort(int Passes, double SettledShare)
{
    // An interior-point iteration takes about as long as a whole calm step. Two more solves may follow this many.
    private const int StepBudget = 30;

    public static Effort OnePass => new(1, 0);

    /// <summary>Loading has time to converge.</summary>
    public static Effort OnLoading => new(100, 1e-3);

    /// <summary>The first measurement brings the most news.</summary>
    public static Effort AtStart => new(6, 0.25) { InteriorIterations = StepBudget };

    /// <summary>A further pass pays only if the last moved a good part of the plan.</summary>
    public static Effort InFlight => new(3, 0.25) { InteriorIterations = StepBudget };

    /// <summary>Once a node's solves have taken more, the planner takes the shortest way to a plan.</summary>
    public int InteriorIterations { get; init; } = int.MaxValue;

    /// <summary>A pass that adds more Δv than this for its margins' sake tries less of them.</summary>
    public double DearMps { get; init; } = double.PositiveInfinity;

    /// <summary>What such a pass may give up.</summary>
    public Descent Sparing { get; init; } = Descent.RoomOnly;
}
