using Nrho.Guidance.Solver;
using Nrho.Guidance.Solver.Stages;

namespace Nrho.Guidance.Planning;

/// <summary>Solves one pass's program with as much of its margins as can be had, or else relaxed.</summary>
internal sealed class LadderSolver(Planner planner, PlanProgram program, StagedSolver solver, MarginLadder ladder)
{
    // A pass may step down this many rungs besides those of one whole leg, which bounds its solves.
    private const int SpareRungs = 4;

    // Margins are dear if a percent less of them would save this many percent of the burns. A calm plan has about 0.1.
    private const double DearElasticity = 0.5;

    private readonly double[] _blame = new double[planner.Stages.Schedule.Legs.Count];

    /// <summary>How the last solve with all rows hard ended.</summary>
    public SolveOutcome HardOutcome { get; private set; }

    /// <summary>Whether the program's plan is now a solution.</summary>
    public bool TrySolve(int node, Effort effort)
    {
        for (int rungs = ladder.Depth + SpareRungs; ; rungs--)
        {
            HardOutcome = solver.Solve(relaxed: false);
            rungs = planner.IsSpent(effort) ? Math.Min(rungs, 1) : rungs;
            if (HardOutcome == SolveOutcome.Optimal)
            {
                // With one try left, a dear plan is still not flown for the sake of its room.
                Descent sparing = rungs == 1 ? Descent.AllRoom : effort.Sparing;
                if (rungs == 0 || !IsDear(node, effort) || !TryDescend(node, sparing))
                {
                    return true;
                }
            }
            else
            {
                // Without a proof, all legs are to blame. The last try before relaxing is on the bottom rung.
                Blame(HardOutcome == SolveOutcome.Infeasible ? solver.Certificate : null);
                if (rungs == 0 || !TryDescend(node, rungs == 1 ? Descent.ToBottom : Descent.OneRung))
                {
                    return solver.Solve(relaxed: true) == SolveOutcome.Optimal;
                }
            }

            planner.Margins.Update(planner.Plan, planner.Estimate.DisturbanceMps2);
        }
    }

    /// <summary>Whether some leg has given up more of its margins than their caution.</summary>
    public bool IsThin(int node)
    {
        for (int stage = node; stage <= planner.Rows.LastStage && ladder.HasMargins; stage++)
        {
            if (ladder[planner.Stages.Schedule.LegOf(stage)].Margin * Math.Sqrt(planner.Uncertainty.Caution(stage)) < 1)
            {
                return true;
            }
        }

        return false;
    }

    private bool TryDescend(int node, Descent descent) =>
        node <= planner.Rows.LastStage && ladder.TryDescend(planner.Stages.Schedule.LegOf(node), _blame, descent);

    // Just before margins become impossible they become very dear, and the larger burns then widen them further. The
    // multipliers tell that from a plan that has grown because of bad news.
    private bool IsDear(int node, Effort effort) =>
        planner.Cost.DeltaVMps(node, program.Plan) - planner.Cost.DeltaVMps(node, planner.Plan) > effort.DearMps
        && planner.Errors.Levels.TypicalQuantile * Blame(solver.Active)
            > DearElasticity * planner.Cost.WeightedSquares(node, program.Plan);

    // Finds what one σ of each leg's margins adds to a weighted sum of rows, and gives the total.
    private double Blame(WeightedRows? rows)
    {
        Array.Clear(_blame);
        double total = 0;
        for (int i = 0; i < rows?.Count; i++)
        {
            if (program.Locate(rows.Rows[i]) is (int stage, >= 0 and int row))
            {
                double sigmaMps = planner.Uncertainty.Sigmas(stage)[row] * planner.Rows[stage].Scales[row];
                _blame[planner.Rows[stage].FaceOf(row).Leg] += rows.Multipliers[i] * sigmaMps;
                total += rows.Multipliers[i] * sigmaMps;
            }
        }

        return total;
    }
}
