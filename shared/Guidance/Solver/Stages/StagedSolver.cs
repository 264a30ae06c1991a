namespace Nrho.Guidance.Solver.Stages;

/// <summary>Solves a controller's program, hard or relaxed, warm from its last active set.</summary>
internal sealed class StagedSolver
{
    // Enough for every row that can be active at 400 steps without relaxing, bar two thruster types all saturated.
    private const int LargestActiveSet = 2800;

    private readonly StagedProgram _program;
    private readonly DualActiveSetSolver _solver;
    private readonly int[] _guess;
    private readonly int[] _revised;
    private int _guessCount;

    // A relaxed active set holds rows that contradict each other, which is no start for a program where all are hard.
    private bool _guessIsRelaxed;

    /// <param name="program">The program, which its controller changes between solves.</param>
    /// <param name="softRows">How many rows can be active besides one for each unknown, when it is relaxed.</param>
    /// <param name="iterationLimit">For each solve. Null for a bound that grows with the program.</param>
    public StagedSolver(StagedProgram program, int softRows, int? iterationLimit)
    {
        int maxActive = Math.Min(program.Unknowns + softRows, LargestActiveSet);
        _program = program;
        _solver = new(program.Unknowns, program.Rows, maxActive, iterationLimit ?? 500 + 20 * maxActive);
        _guess = new int[maxActive];
        _revised = new int[program.Rows];
    }

    /// <summary>The rows that were active in the last solve that succeeded, in order of time.</summary>
    public ReadOnlySpan<int> Guess => _guess.AsSpan(0, _guessCount);

    /// <summary>Counts up over all solves. Its owner sets it to zero.</summary>
    public int Iterations { get; set; }

    /// <summary>Forgets all earlier solves, and takes a first guess.</summary>
    public void Reset(ReadOnlySpan<int> guess)
    {
        SetGuess(guess);
        _guessIsRelaxed = false;
    }

    /// <summary>Turns the last active set into a guess for the program as it is posed now.</summary>
    public void ReviseGuess() => SetGuess(_revised.AsSpan(0, Math.Min(_program.Guess(Guess, _revised), _guess.Length)));

    /// <summary>If the outcome is optimal, the program's plan is now the solution.</summary>
    public SolveOutcome Solve(bool relaxed)
    {
        _program.IsRelaxed = relaxed;
        SolveOutcome outcome = _solver.Solve(_program, relaxed || !_guessIsRelaxed ? Guess : []);
        Iterations += _solver.Iterations;
        if (outcome == SolveOutcome.Optimal)
        {
            SetGuess(_solver.ActiveRows);
            _guess.AsSpan(0, _guessCount).Sort();
            _guessIsRelaxed = relaxed;
        }

        return outcome;
    }

    private void SetGuess(ReadOnlySpan<int> rows)
    {
        rows.CopyTo(_guess);
        _guessCount = rows.Length;
    }
}
