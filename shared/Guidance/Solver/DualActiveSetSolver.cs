using Nrho.Numerics;

namespace Nrho.Guidance.Solver;

/// <summary>
/// A dual active-set method, after Goldfarb and Idnani (1983) and Arnström, Bemporad and Axehill (2022). Each round
/// adds violated rows and settles on the optimum that holds them. That raises the dual objective, so no active set
/// comes twice and the method ends at the exact optimum. All memory is taken in the constructor.
/// </summary>
internal sealed class DualActiveSetSolver
{
    // The excess that counts as none, in the rows' unit, while the point's length is below ten.
    private const double Tolerance = 1e-10;

    // Refinement aims for the tolerance, and settles for a multiple of it.
    private const int MaxRefinements = 3;
    private const double AcceptableResidual = 1e3;

    // The Gram matrix squares this share, which then is rounding noise.
    private const double Noise = 1e-7;
    private const int MaxRestarts = 4;

    private readonly ActiveSet _active;
    private readonly ViolationList _violations;
    private readonly DualIterate _iterate;
    private readonly int[] _restartRows;
    private readonly int _iterationLimit;
    private int _additions;

    public DualActiveSetSolver(int unknowns, int rows, int maxActive, int iterationLimit)
    {
        _active = new(unknowns, maxActive);
        _violations = new(rows);
        _iterate = new(unknowns, _active, _violations);
        _restartRows = new int[maxActive];
        _iterationLimit = iterationLimit;
    }

    /// <summary>How many times the last solve added or dropped a row, beyond taking in its guess.</summary>
    public int Iterations => _additions + _iterate.Drops;

    public ReadOnlySpan<int> ActiveRows => _active.Rows;

    /// <summary>λ, in the order of <see cref="ActiveRows"/>.</summary>
    public ReadOnlySpan<double> Multipliers => _iterate.Multipliers;

    /// <summary>Solves a program, and leaves it at its optimum.</summary>
    /// <param name="program">Its rows should be scaled alike, since one tolerance serves them all.</param>
    /// <param name="guess">Rows that are likely to be active, best in order of time. Any guess gives the same
    /// optimum.</param>
    public SolveOutcome Solve(ILeastDistanceProgram program, ReadOnlySpan<int> guess)
    {
        _additions = _iterate.Drops = 0;
        SolveOutcome outcome = SolveFrom(program, guess);

        // A factor keeps the errors of nearly dependent rows after they have left, so a fresh one often succeeds.
        for (int restart = 0; restart < MaxRestarts && outcome == SolveOutcome.IllConditioned; restart++)
        {
            Span<int> rows = _restartRows.AsSpan(0, _active.Count);
            _active.Rows.CopyTo(rows);
            rows.Sort();
            outcome = SolveFrom(program, rows);
        }

        return outcome;
    }

    private SolveOutcome SolveFrom(ILeastDistanceProgram program, ReadOnlySpan<int> guess)
    {
        TakeIn(program, guess);
        (int refinements, double lastObjective) = (0, 0);
        while (Iterations < _iterationLimit)
        {
            _iterate.Settle();
            if (Diagnose(ref lastObjective) is { } trouble)
            {
                return trouble;
            }

            ReadOnlySpan<Violation> violated = FindViolated(program);
            if (violated.IsEmpty)
            {
                double residual = _iterate.MeasureResiduals(program) / _violations.Tolerance;
                if (residual <= 1 || refinements++ == MaxRefinements)
                {
                    return residual <= AcceptableResidual ? SolveOutcome.Optimal : SolveOutcome.IllConditioned;
                }
            }
            else if (_active.IsFull)
            {
                return SolveOutcome.WorkspaceFull;
            }
            else if (!TryActivate(program, violated))
            {
                return SolveOutcome.Infeasible;
            }
        }

        return SolveOutcome.IterationLimit;
    }

    private void TakeIn(ILeastDistanceProgram program, ReadOnlySpan<int> guess)
    {
        _iterate.Reset(program);
        if (!guess.IsEmpty)
        {
            program.MoveTo(_iterate.Point);
        }

        // Later rows change least from one program to the next, and a row costs more to drop the sooner it was added.
        for (int i = guess.Length - 1; i >= 0; i--)
        {
            int row = guess[i];
            double excess = program.Excess(row);
            if (!_violations.IsExcluded(row) && !_active.IsFull && double.IsFinite(excess))
            {
                _iterate.TryAdd(program, row, excess);
            }
        }
    }

    // A falling objective means that the factor has gone bad. Multipliers that cancel are Farkas' proof of
    // infeasibility, which a long chain of rows can give although each keeps its distance from those before it.
    private SolveOutcome? Diagnose(ref double lastObjective)
    {
        (double objective, double terms) = _iterate.Objective();
        bool hasFallen = objective < 0.999 * lastObjective - Tolerance * Tolerance;
        lastObjective = objective;
        return !double.IsFinite(objective) ? SolveOutcome.NotFinite
            : hasFallen ? SolveOutcome.IllConditioned
            : terms > 1 && objective < Noise * Noise * terms ? SolveOutcome.Infeasible
            : null;
    }

    private ReadOnlySpan<Violation> FindViolated(ILeastDistanceProgram program)
    {
        ReadOnlySpan<double> point = _iterate.Point;
        program.MoveTo(point);
        _violations.BeginScan(Tolerance * Math.Max(1, Math.Sqrt(Lanes.Dot(point, point)) / 10));
        program.Scan(_violations);
        return _violations.Peaks();
    }

    private bool TryActivate(ILeastDistanceProgram program, ReadOnlySpan<Violation> violated)
    {
        _additions++;
        (_, int row, double excess) = violated[0];
        if (!_iterate.TryAdd(program, row, excess))
        {
            if (!IsImplied(program, excess))
            {
                return _iterate.TryExchange(program, row, excess);
            }

            _violations.MarkImplied(row);
        }

        foreach (Violation violation in violated[1..])
        {
            _additions += !_active.IsFull && _iterate.TryAdd(program, violation.Row, violation.Excess) ? 1 : 0;
        }

        return true;
    }

    // At a degenerate vertex, a dependent row may seem violated only because the active ones are met inexactly.
    private bool IsImplied(ILeastDistanceProgram program, double excess)
    {
        double noise = 1;
        for (int i = 0; i < _active.Count; i++)
        {
            excess -= _active.Combination[i] * _iterate.Residual(program, i);
            noise += Math.Abs(_active.Combination[i]);
        }

        return excess <= _violations.Tolerance * Math.Min(noise, AcceptableResidual);
    }
}
