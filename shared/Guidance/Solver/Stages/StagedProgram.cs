namespace Nrho.Guidance.Solver.Stages;

/// <summary>
/// A program whose unknowns are those of a <see cref="ClosedLoop"/>, and each of whose rows is a linear function of one
/// stage's [z; x']. Rows are in m/s: a distance counts as the speed that covers it in one step.
/// </summary>
internal abstract class StagedProgram(StageShape shape, int stages, int rows) : ILeastDistanceProgram
{
    private readonly double[] _plan = shape.NewPlan(stages);
    private readonly double[] _function = new double[shape.Size + StageShape.State];

    public int Unknowns => stages * shape.Inputs;

    public int Rows => rows;

    /// <summary>The stages' z at the last point. Its first state is an input.</summary>
    public Span<double> Plan => _plan;

    /// <summary>Whether the corridor may give way. The thruster bounds never do.</summary>
    public bool IsRelaxed { get; set; }

    protected abstract ClosedLoop Loop { get; }

    public double Softness(int row) => IsRelaxed ? RelaxedSoftness(row) : 0;

    public Support Normal(int row, Span<double> normal)
    {
        Array.Clear(_function);
        return Loop.Backward(Describe(row, _function), _function, normal);
    }

    /// <summary>
    /// Guesses the active rows from the last program's, both in rising order, and gives their number.
    /// </summary>
    public abstract int Guess(ReadOnlySpan<int> last, Span<int> guess);

    public abstract void Start(Span<double> point);

    public abstract void MoveTo(ReadOnlySpan<double> point);

    public abstract double Excess(int row);

    public abstract void Scan(ViolationList violations);

    /// <summary>Writes a row's coefficients on [z; x'] into zeros, and gives its stage.</summary>
    protected abstract int Describe(int row, Span<double> coefficients);

    /// <summary>ρ of a row in the relaxed program: zero for a thruster bound.</summary>
    protected abstract double RelaxedSoftness(int row);
}
