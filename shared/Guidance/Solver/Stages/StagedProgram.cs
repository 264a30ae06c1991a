using Nrho.Numerics;

namespace Nrho.Guidance.Solver.Stages;

/// <summary>
/// A program whose unknowns are those of a <see cref="ClosedLoop"/>, and each of whose rows is a linear function of one
/// stage's [z; x']. Rows are in m/s: a distance counts as the speed that covers it in one step.
/// </summary>
internal abstract class StagedProgram(StageShape shape, int stages, int rows) : ILeastDistanceProgram
{
    private readonly double[] _plan = shape.NewPlan(stages);
    private readonly double[] _function = new double[shape.Size + StageShape.State];
    private readonly NormalSweep _sweep = new(shape);

    public int Unknowns => stages * shape.Inputs;

    public int Rows => rows;

    /// <summary>The stages' z at the last point. Its first state is an input.</summary>
    public Span<double> Plan => _plan;

    /// <summary>Whether the rules may give way. The thruster bounds never do.</summary>
    public bool IsRelaxed { get; set; }

    /// <summary>
    /// The most rows that the program has at one time, for which the interior-point method takes memory. That method
    /// reads every row whose <see cref="Excess"/> is not −∞, and needs them numbered in the order of their stages.
    /// </summary>
    public virtual int MostRowsAtOnce => rows;

    /// <summary>
    /// No input of a plan that meets the rows is larger. A proof of infeasibility rests on it, and comes the sooner the
    /// tighter it is. Without a better one, it is more than any vehicle has.
    /// </summary>
    public virtual double LargestInputMps => 1e4;

    public ClosedLoop ClosedLoop => Loop;

    protected abstract ClosedLoop Loop { get; }

    public double Softness(int row) => IsRelaxed ? RelaxedSoftness(row) : 0;

    public void Normals(ReadOnlySpan<int> wanted, RowTable normals, int first)
    {
        Span<int> theirStages = stackalloc int[Lanes.Width];
        for (int i = 0; i < wanted.Length; i++)
        {
            theirStages[i] = Describe(wanted[i], _sweep.NewFunction(i));
        }

        _sweep.Run(Loop, theirStages[..wanted.Length], normals, first);
    }

    /// <summary>Writes a row's coefficients on z alone, padded to the stride, and gives its stage.</summary>
    public int RowOnStage(int row, Span<double> coefficients)
    {
        Span<double> function = _function;
        function.Clear();
        int stage = Describe(row, function);
        function[..shape.Size].CopyTo(coefficients);
        coefficients[shape.Size..].Clear();
        if (!Lanes.IsZero(function[shape.Size..]))
        {
            Lanes.Accumulate(Loop.Cost.Dynamics(stage), function[shape.Size..], coefficients);
        }

        return stage;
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
