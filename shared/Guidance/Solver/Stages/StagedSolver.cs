using Nrho.Guidance.Solver.Interior;

namespace Nrho.Guidance.Solver.Stages;

/// <summary>
/// Solves a controller's program, hard or relaxed. The active set goes first, warm from the last solve, since it is far
/// the quicker while few rows change. When it has used its budget of work, or its rows are too nearly dependent, the
/// interior-point method takes over. "Infeasible" is said only with a certificate that has passed its check.
/// </summary>
internal sealed class StagedSolver
{
    private const long UsualActiveSetBytes = 8 << 20;

    // Against a caller's own limit, an interior-point iteration counts as this many changes of the active set.
    private const int ChangesPerIteration = 10;

    // A proof that holds for inputs this many times too large has next to no weight on rows that do not matter.
    private const double Sharpness = 1e4;

    private readonly StagedProgram _program;
    private readonly DualActiveSetSolver _activeSet;
    private readonly InteriorPointSolver _interior;
    private readonly FarkasCheck _check;
    private readonly int _maxActive;
    private readonly RowGuess _guess;
    private readonly int[] _revised;
    private readonly WeightedRows _found;

    // A relaxed active set holds many rows that contradict each other, which is no start for a program where all are
    // hard. The few with which the active set last showed that are.
    private readonly RowGuess _contradiction;
    private bool _guessIsRelaxed;

    // Whether the last solve failed, and was too much for the active set. The next of the same pose is much like it.
    private bool _isTroubled;
    private bool _certificateIsFresh;

    /// <param name="program">The program, which its controller changes between solves.</param>
    /// <param name="softRows">How many rows can be active besides one for each unknown, when it is relaxed.</param>
    /// <param name="iterationLimit">Changes of the active set in a solve. Null for the solver's own bounds.</param>
    /// <param name="activeSetBytes">What the active set may hold. More rows go to the interior-point method.</param>
    public StagedSolver(
        StagedProgram program, int softRows, int? iterationLimit, long activeSetBytes = UsualActiveSetBytes)
    {
        (_program, _check) = (program, new(program));

        // m rows take m (n + m) numbers.
        double n = program.Unknowns, fitting = (Math.Sqrt(n * n + activeSetBytes / 2.0) - n) / 2;
        _maxActive = Math.Min(program.Unknowns + softRows, (int)fitting);
        int rows = program.MostRowsAtOnce, limit = (iterationLimit ?? int.MaxValue) / ChangesPerIteration;
        _interior = new(program, rows) { IterationLimit = Math.Min(limit, InteriorPointSolver.MostIterations) };
        _activeSet = new(program.Unknowns, program.Rows, _maxActive, iterationLimit ?? int.MaxValue)
        {
            Budget = Work.BudgetOfActiveSet(program.ClosedLoop.Stages, program.Unknowns),
        };

        int most = Math.Max(_maxActive + 1, _interior.Capacity);
        (_found, Active, Certificate) = (new(most), new(most), new(most));
        (_guess, _contradiction, _revised) = (new(most), new(_maxActive), new int[program.Rows]);
    }

    /// <summary>The rows that were active in the last solve that succeeded, in order of time.</summary>
    public ReadOnlySpan<int> Guess => _guess.Rows;

    /// <summary>
    /// The active rows of the last optimum. A multiplier is what the cost would gain for each unit of its row's bound.
    /// </summary>
    public WeightedRows Active { get; }

    /// <summary>
    /// Why the last solve that ended <see cref="SolveOutcome.Infeasible"/> did: with these multipliers, the sum of
    /// these rows' excesses is above zero for every plan. It may have many rows of little weight: see
    /// <see cref="NarrowCertificate"/>.
    /// </summary>
    public WeightedRows Certificate { get; }

    /// <summary>
    /// Changes of the active set and interior-point iterations. It counts up over all solves, and its owner sets it to
    /// zero.
    /// </summary>
    public int Iterations { get; set; }

    /// <summary>
    /// The interior-point iterations alone, each of which costs about a calm step. It counts up likewise, so that an
    /// owner that solves many times in a step can bound their sum.
    /// </summary>
    public int InteriorIterations { get; set; }

    /// <summary>Forgets all earlier solves, and takes a first guess.</summary>
    public void Reset(ReadOnlySpan<int> guess)
    {
        _guess.Set(guess);
        _contradiction.Set([]);
        _guessIsRelaxed = _isTroubled = _certificateIsFresh = false;
    }

    /// <summary>Turns the last active set into a guess for the program as it is posed now.</summary>
    public void ReviseGuess()
    {
        _guess.Set(_revised.AsSpan(0, _program.Guess(Guess, _revised)));
        _contradiction.Set(_revised.AsSpan(0, _guessIsRelaxed ? _program.Guess(_contradiction.Rows, _revised) : 0));
        _isTroubled = _certificateIsFresh = false;
    }

    /// <summary>If the outcome is optimal, the program's plan is now the solution.</summary>
    public SolveOutcome Solve(bool relaxed)
    {
        _program.IsRelaxed = relaxed;

        // After a small change of the bounds, the last proof often stands.
        if (!relaxed && _certificateIsFresh && _check.Proves(Certificate))
        {
            return SolveOutcome.Infeasible;
        }

        ReadOnlySpan<int> guess = relaxed || !_guessIsRelaxed ? Guess : _contradiction.Rows;
        SolveOutcome outcome = SolveOutcome.WorkspaceFull;
        if (!_isTroubled && guess.Length <= _maxActive)
        {
            outcome = _activeSet.Solve(_program, guess);
            Iterations += _activeSet.Iterations;
            _activeSet.Report(_found);
            outcome = Checked(outcome);
            if (!relaxed)
            {
                _contradiction.SetSorted(outcome == SolveOutcome.Infeasible ? _found.Rows : []);
            }
        }

        if (outcome is not (SolveOutcome.Optimal or SolveOutcome.Infeasible))
        {
            outcome = Checked(_interior.Solve(_found, resume: !relaxed && _isTroubled && _certificateIsFresh));
            Iterations += _interior.Iterations;
            InteriorIterations += _interior.Iterations;
            _isTroubled = outcome != SolveOutcome.Optimal;
        }

        _certificateIsFresh = outcome == SolveOutcome.Infeasible;
        if (outcome == SolveOutcome.Optimal)
        {
            _found.CopyTo(Active);
            _guess.SetSorted(_found.Rows);
            _guessIsRelaxed = relaxed;
        }

        return outcome;
    }

    /// <summary>
    /// After a solve that ended <see cref="SolveOutcome.Infeasible"/>, and before the program changes: finds the first
    /// stage by which the rows contradict each other, and then the last stage from which they do. The certificate is
    /// left with the rows of that window, and with thruster bounds. This takes up to twenty solves.
    /// </summary>
    public (int First, int Last) NarrowCertificate()
    {
        (int first, int last) = (_program.ClosedLoop.FirstStage, _program.ClosedLoop.Stages - 1);
        if (!_certificateIsFresh)
        {
            return (first, last);
        }

        for (int possible = first - 1; possible + 1 < last;)
        {
            int middle = (possible + last) / 2;
            (possible, last) = Contradicts((first, middle), 1) ? (possible, middle) : (middle, last);
        }

        for (int possible = last + 1; first + 1 < possible;)
        {
            int middle = (first + possible) / 2;
            (first, possible) = Contradicts((middle, last), 1) ? (middle, possible) : (first, middle);
        }

        _isTroubled = false;
        _ = Contradicts((first, last), Sharpness) || Contradicts((first, last), 1);
        return (first, last);
    }

    private bool Contradicts((int First, int Last) window, double sharpness) =>
        Checked(_interior.Solve(_found, resume: false, window, sharpness * _program.LargestInputMps))
            == SolveOutcome.Infeasible;

    private SolveOutcome Checked(SolveOutcome outcome)
    {
        if (outcome != SolveOutcome.Infeasible)
        {
            return outcome;
        }

        if (!_check.Proves(_found))
        {
            return SolveOutcome.IllConditioned;
        }

        _found.CopyTo(Certificate);
        return outcome;
    }
}
