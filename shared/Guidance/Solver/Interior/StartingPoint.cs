using Nrho.Numerics;

namespace Nrho.Guidance.Solver.Interior;

/// <summary>The slacks and multipliers from which the interior-point method starts. Each way gives its μ.</summary>
internal static class StartingPoint
{
    // The least slacks of a rule and of a bound, as shares of the worst violation. That counts as at least a µm/s.
    private const double RuleSlack = 0.1;
    private const double BoundSlack = 1e-6;
    private const double LeastViolationMps = 1e-6;

    // The multipliers of soft rows are known from their violations, and those of hard ones are not. There μ starts
    // this many times too large, since it falls fast and rises slowly.
    private const double HardGapFactor = 100;

    // A row that starts again with less than this share of μ would block the first steps.
    private const double LeastGapShare = 0.1;

    /// <summary>For the plan that coasts, which lies amid the thruster bounds. All rows get the same sλ.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="excesses">Theirs, when coasting.</param>
    /// <param name="cost">Twice what coasting costs more than the optimum without constraints.</param>
    /// <param name="weight">That of the cheapest input.</param>
    /// <param name="iterate">Has the rows' softness, and gets the rest.</param>
    public static double Cold(
        ReadOnlySpan<ProgramRows.Entry> rows,
        ReadOnlySpan<double> excesses,
        double cost,
        double weight,
        RowIterate iterate)
    {
        double worst = LeastViolationMps, penalty = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            (double excess, double softness) = (excesses[i], iterate.Softness[i]);
            worst = Math.Max(worst, rows[i].Violation(excess));
            penalty += softness > 0 && excess > 0 ? excess * excess / softness : 0;
        }

        cost += weight * worst * worst;
        double gap = (penalty > 0 ? cost + penalty : HardGapFactor * cost) / Math.Max(1, rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            double slack = Math.Max(Math.Abs(excesses[i]), (rows[i].IsBound ? BoundSlack : RuleSlack) * worst);
            (iterate.Slacks[i], iterate.Multipliers[i]) = rows[i].IsEquality ? (0, 0) : (slack, gap / slack);
            iterate.Measure(i, excesses[i]);
        }

        return gap;
    }

    /// <summary>From where the last solve ended, for rows whose bounds have moved since.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="changes">What the last plan adds to the excesses that they were read with.</param>
    /// <param name="iterate">The last solve's.</param>
    public static double Resumed(ReadOnlySpan<ProgramRows.Entry> rows, ReadOnlySpan<double> changes, RowIterate iterate)
    {
        double gap = Lanes.Dot(iterate.Slacks[..rows.Length], iterate.Multipliers) / rows.Length;
        for (int i = 0; i < rows.Length; i++)
        {
            double excess = rows[i].Excess + changes[i], slack = Math.Max(iterate.Slacks[i], Accuracy.Aim);
            slack = Math.Max(Math.Max(slack, -excess), excess + slack);
            (iterate.Slacks[i], iterate.Multipliers[i]) = rows[i].IsEquality
                ? (0, iterate.Multipliers[i])
                : (slack, Math.Max(iterate.Multipliers[i], LeastGapShare * gap / slack));
            iterate.Measure(i, excess);
        }

        return gap;
    }
}
