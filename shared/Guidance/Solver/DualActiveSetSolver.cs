using Nrho.Numerics;

namespace Nrho.Guidance.Solver;

/// <summary>
/// A dual active-set method, after Goldfarb and Idnani (1983) and Arnström, Bemporad and Axehill (2022). Each round
/// adds violated rows and settles on the optimum that holds them. That raises the dual objective, so no active set
/// comes twice and the method ends at the exact optimum. All memory is taken in the constructor.
/// </summary>
internal sealed class DualActiveSetSolver
{
    // Refinement aims for the tolerance, and settles for a multiple of it.
    private const int MaxRefinements = 3;
    private const double AcceptableResidual = Accuracy.Promised / Accuracy.Aim;

    // The Gram matrix squares this share, which then is rounding noise.
    private const double Noise = 1e-7;

    // The dual objective can only rise. Rounding takes less than a thousandth off it while the factor is sound.
    private const double SoundShare = 0.999;

    // Each restart takes in the whole active set again, and after these the interior-point method is the cheaper.
    private const int MaxRestarts = 4;

    private readonly ActiveSet _active;
    private readonly ViolationList _violations;
    private readonly DualIterate _iterate;
    private readonly int[] _restartRows;
    private readonly int _iterationLimit;
    private readonly long _scanWork;
    private long _workLimit;
    private int _additions;

    // The row that could not be brought in, if that is how the last solve ended.
    private int? _refused;

    public DualActiveSetSolver(int unknowns, int rows, int maxActive, int iterationLimit)
    {
        _active = new(unknowns, maxActive);
        _violations = new(rows);
        _iterate = new(unknowns, _active, _violations);
        _restartRows = new int[maxActive];
        _iterationLimit = iterationLimit;
        _scanWork = Work.OfScanning(unknowns, rows);
    }

    /// <summary>The <see cref="Work"/> that a solve may spend on taking in its guess, and after that.</summary>
    public (long Intake, long Changes) Budget { get; set; } = (long.MaxValue / 2, long.MaxValue / 2);

    /// <summary>How many times the last solve added or dropped a row, beyond taking in its guess.</summary>
    public int Iterations => _additions + _iterate.Drops;

    /// <summary>
    /// Solves a program, and leaves it at its optimum. "Infeasible" rests on the Gram matrix, which squares the rows'
    /// condition, so it is only a claim.
    /// </summary>
    /// <param name="program">Its rows should be scaled alike, since one tolerance serves them all.</param>
    /// <param name="guess">Rows that are likely to be active, best in order of time. Any guess gives the same
    /// optimum.</param>
    public SolveOutcome Solve(ILeastDistanceProgram program, ReadOnlySpan<int> guess)
    {
        (_additions, _iterate.Drops, _active.WorkDone, _workLimit) = (0, 0, 0, Budget.Intake);
        TakeIn(program, guess);
        _workLimit = _active.WorkDone > _workLimit ? 0 : _active.WorkDone + Budget.Changes;
        SolveOutcome outcome = Search(program);

        // A factor keeps the errors of nearly dependent rows after they have left, so a fresh one often succeeds.
        for (int restart = 0; restart < MaxRestarts && outcome == SolveOutcome.IllConditioned; restart++)
        {
            Span<int> rows = _restartRows.AsSpan(0, _active.Count);
            _active.Rows.CopyTo(rows);
            rows.Sort();
            TakeIn(program, rows);
            outcome = Search(program);
        }

        return outcome;
    }

    /// <summary>The last solve's multipliers: those of its optimum, or those that are to show it infeasible.</summary>
    public void Report(WeightedRows result)
    {
        result.Clear();
        for (int i = 0; i < _active.Count; i++)
        {
            result.Add(_active.Rows[i], _refused is null ? _iterate.Multipliers[i] : -_active.Combination[i]);
        }

        if (_refused is { } row)
        {
            result.Add(row, 1);
        }
    }

    private SolveOutcome Search(ILeastDistanceProgram program)
    {
        (int refinements, double lastObjective, _refused) = (0, 0, null);
        while (Iterations < _iterationLimit && _iterate.Settle(_workLimit))
        {
            if (Diagnose(ref lastObjective) is { } trouble)
            {
                return trouble;
            }

            ReadOnlySpan<Violation> violated = FindViolated(program);
            if (_violations.HasNaN)
            {
                return SolveOutcome.NotFinite;
            }

            if (violated.IsEmpty)
            {
                double residual = _iterate.MeasureResiduals(program) / _violations.Tolerance;
                if (residual <= 1 || refinements++ == MaxRefinements)
                {
                    residual = Math.Max(residual, _violations.WorstImplied(program) / _violations.Tolerance);
                    return residual <= AcceptableResidual ? SolveOutcome.Optimal : SolveOutcome.IllConditioned;
                }
            }
            else if (_active.IsFull)
            {
                return SolveOutcome.WorkspaceFull;
            }
            else if (!TryActivate(program, violated))
            {
                _refused = violated[0].Row;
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
        Span<int> rows = stackalloc int[Lanes.Width];
        Span<double> excesses = stackalloc double[Lanes.Width];
        for (int next = guess.Length - 1; next >= 0 && !_active.IsFull && _active.WorkDone <= _workLimit;)
        {
            int count = 0;
            for (int room = Math.Min(rows.Length, _active.Room); next >= 0 && count < room; next--)
            {
                int row = guess[next];
                bool isNew = !_violations.IsExcluded(row) && !rows[..count].Contains(row);
                (rows[count], excesses[count]) = (row, program.Excess(row));
                count += isNew && double.IsFinite(excesses[count]) ? 1 : 0;
            }

            _active.Prepare(program, rows[..count]);
            for (int i = 0; i < count; i++)
            {
                _iterate.TryAdd(program, rows[i], excesses[i]);
            }
        }
    }

    // A falling objective means that the factor has gone bad. Multipliers that cancel are a sign of
    // infeasibility, which a long chain of rows can give although each keeps its distance from those before it.
    private SolveOutcome? Diagnose(ref double lastObjective)
    {
        (double objective, double terms) = _iterate.Objective();
        bool hasFallen = objective < SoundShare * lastObjective - Accuracy.Aim * Accuracy.Aim;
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
        _active.WorkDone += _scanWork;
        _violations.BeginScan(Accuracy.Aim * Accuracy.ScaleAt(point));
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
            bool hasRoom = !_active.IsFull && _active.WorkDone <= _workLimit;
            _additions += hasRoom && _iterate.TryAdd(program, violation.Row, violation.Excess) ? 1 : 0;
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
