using MathNet.Numerics.LinearAlgebra;
using Nrho.Guidance.Solver;
using Nrho.Guidance.Solver.Stages;
using Nrho.TestSupport.Dense;

namespace Nrho.Flight.Tests.Solver;

/// <summary>a·[x; u] ≤ b at one stage. A row with a softness gives way when the program is relaxed.</summary>
internal sealed record ListedRow(int Stage, Vector<double> A, double B, double Softness);

/// <summary>x' = T [x; u], and the weight of each of three inputs.</summary>
internal sealed record ListedStage(Matrix<double> T, double[] Weights);

/// <summary>
/// A staged program that is written out row by row, with no cost on the state. Beside what the solver needs, it can
/// judge a solution by plain algebra on the inputs.
/// </summary>
internal sealed class ListedProgram : StagedProgram, IStagedCost
{
    private static readonly StageShape Shape = new(0, 3);
    private static readonly VectorBuilder<double> V = Vector<double>.Build;

    private readonly Vector<double> _start;
    private readonly ListedStage[] _stages;
    private readonly double[][] _dynamics;
    private readonly double[][] _weights;
    private readonly double[][] _coefficients;

    public ListedProgram(Vector<double> start, ListedStage[] stages, ListedRow[] rows, double largestInputMps)
        : base(Shape, stages.Length, rows.Length)
    {
        (_start, _stages, List, LargestInputMps) = (start, stages, [.. rows.OrderBy(r => r.Stage)], largestInputMps);
        _dynamics = [.. stages.Select(stage => stage.T.Append(Matrix<double>.Build.Dense(6, 3)).ToRowMajorArray())];
        _weights = [.. stages.Select(stage => stage.Weights.Concat(new double[6]).ToArray())];
        _coefficients = [.. List.Select(row => row.A.ToArray())];
        Loop = new(Shape, stages.Length);
        new RiccatiRecursion(Shape).Factor(this, 0, Loop);
        start.ToArray().CopyTo(Plan);
    }

    public ListedRow[] List { get; }

    public override double LargestInputMps { get; }

    /// <summary>Those of the present plan.</summary>
    public Vector<double> Inputs => V.Dense(Unknowns, i => Plan[i / 3 * Shape.Size + 6 + i % 3]);

    /// <summary>Zero for an input that is absent.</summary>
    public Vector<double> InverseWeights => V.Dense(Unknowns, i => 1 / _weights[i / 3][i % 3]);

    protected override ClosedLoop Loop { get; }

    public ListedProgram With(IEnumerable<ListedRow> rows) => new(_start, _stages, [.. rows], LargestInputMps);

    /// <summary>Each stage's [x; u].</summary>
    public Vector<double>[] Fly(Vector<double> inputs)
    {
        Vector<double>[] plan = new Vector<double>[_stages.Length];
        Vector<double> state = _start;
        for (int k = 0; k < plan.Length; k++)
        {
            plan[k] = V.Dense([.. state, .. inputs.SubVector(3 * k, 3)]);
            state = _stages[k].T * plan[k];
        }

        return plan;
    }

    public Vector<double> Excesses(Vector<double> inputs)
    {
        Vector<double>[] plan = Fly(inputs);
        return V.Dense(Rows, i => List[i].A * plan[List[i].Stage] - List[i].B);
    }

    /// <summary>The gradient in the inputs of a sum of multiples of the rows.</summary>
    public Vector<double> Gradient(int[] rows, double[] multipliers)
    {
        ILookup<int, Vector<double>> terms =
            rows.Zip(multipliers).ToLookup(p => List[p.First].Stage, p => p.Second * List[p.First].A);
        Vector<double> gradient = V.Dense(Unknowns), costate = V.Dense(6);
        for (int k = _stages.Length - 1; k >= 0; k--)
        {
            Vector<double> sum = terms[k].Aggregate(costate * _stages[k].T, (a, b) => a + b);
            gradient.SetSubVector(3 * k, 3, sum.SubVector(6, 3));
            costate = sum.SubVector(0, 6);
        }

        return gradient.MapIndexed((i, value) => double.IsFinite(_weights[i / 3][i % 3]) ? value : 0);
    }

    /// <summary>The hard program in its inputs. No row holds an absent input, so its optimum is zero.</summary>
    public DenseQp Dense() => new(
        Matrix<double>.Build.DenseOfDiagonalVector(InverseWeights.Map(w => w > 0 ? 1 / w : 1, Zeros.Include)),
        V.Dense(Unknowns),
        Matrix<double>.Build.DenseOfRowVectors(Enumerable.Range(0, Rows).Select(row => Gradient([row], [1]))),
        V.Dense(Rows, double.NegativeInfinity),
        -Excesses(V.Dense(Unknowns)));

    public ReadOnlySpan<double> Dynamics(int stage) => _dynamics[stage];

    public ReadOnlySpan<double> Weights(int stage) => _weights[stage];

    public override int Guess(ReadOnlySpan<int> last, Span<int> guess)
    {
        last.CopyTo(guess);
        return last.Length;
    }

    public override void Start(Span<double> point)
    {
    }

    public override void MoveTo(ReadOnlySpan<double> point) => Loop.Forward(point, default, int.MaxValue, Plan);

    public override double Excess(int row)
    {
        double excess = -List[row].B;
        for (int c = 0; c < Shape.Size; c++)
        {
            excess += _coefficients[row][c] * Plan[List[row].Stage * Shape.Size + c];
        }

        return excess;
    }

    public override void Scan(ViolationList violations)
    {
        for (int row = 0; row < Rows; row++)
        {
            violations.Offer(List[row].Stage, row, Excess(row));
        }
    }

    protected override int Describe(int row, Span<double> coefficients)
    {
        _coefficients[row].CopyTo(coefficients);
        return List[row].Stage;
    }

    protected override double RelaxedSoftness(int row) => List[row].Softness;
}
