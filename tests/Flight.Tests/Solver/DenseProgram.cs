using MathNet.Numerics.LinearAlgebra;
using Nrho.Guidance.Solver;
using Nrho.TestSupport.Dense;

namespace Nrho.Flight.Tests.Solver;

/// <summary>Presents any dense QP to the flight solver, with rows of unit length.</summary>
internal sealed class DenseProgram : ILeastDistanceProgram
{
    private readonly Matrix<double> _unwhiten;
    private readonly Matrix<double> _normals;
    private readonly Vector<double> _bounds;
    private readonly Vector<double> _lengths;
    private readonly Vector<double> _start;
    private Vector<double> _point;

    public DenseProgram(DenseQp program)
    {
        _unwhiten = program.H.Cholesky().Factor.Inverse().Transpose();
        _point = _start = -_unwhiten.TransposeThisAndMultiply(program.F);
        (Matrix<double> rows, Vector<double> bounds) = program.OneSided();
        _normals = rows * _unwhiten;
        _lengths = _normals.RowNorms(2).Map(length => length > 0 ? length : 1, Zeros.Include);
        _normals.MapIndexedInplace((i, _, value) => value / _lengths[i]);
        _bounds = bounds.PointwiseDivide(_lengths);
    }

    public Vector<double> Solution => _unwhiten * _point;

    /// <summary>One for each row of <see cref="DenseQp.OneSided"/>.</summary>
    public Vector<double> Multipliers { get; private set; } = Vector<double>.Build.Dense(1);

    public SolveOutcome Solve(int[]? guess = null, int iterationLimit = 10_000, int? maxActive = null)
    {
        DualActiveSetSolver solver = new(_start.Count, _bounds.Count, maxActive ?? _start.Count + 1, iterationLimit);
        SolveOutcome outcome = solver.Solve(this, guess);
        Multipliers = Vector<double>.Build.Dense(_bounds.Count);
        WeightedRows found = new(_bounds.Count + 1);
        solver.Report(found);
        for (int i = 0; i < found.Count; i++)
        {
            Multipliers[found.Rows[i]] = found.Multipliers[i] / _lengths[found.Rows[i]];
        }

        return outcome;
    }

    public void Start(Span<double> point) => _start.ToArray().CopyTo(point);

    public void MoveTo(ReadOnlySpan<double> point) =>
        _point = Vector<double>.Build.Dense(point[.._start.Count].ToArray());

    public double Excess(int row) => _normals.Row(row) * _point - _bounds[row];

    public void Scan(ViolationList violations)
    {
        foreach ((int row, double excess) in (_normals * _point - _bounds).EnumerateIndexed())
        {
            violations.Offer(row, row, excess);
        }
    }

    public void Normals(ReadOnlySpan<int> wanted, RowTable normals, int first)
    {
        for (int i = 0; i < wanted.Length; i++)
        {
            Span<double> normal = normals[first + i];
            _normals.Row(wanted[i]).ToArray().CopyTo(normal);
            int start = Math.Max(0, normal.IndexOfAnyExcept(0));
            normals.SetSupport(first + i, Support.Covering(start, normal.LastIndexOfAnyExcept(0) + 1));
        }
    }

    public double Softness(int row) => 0;
}
