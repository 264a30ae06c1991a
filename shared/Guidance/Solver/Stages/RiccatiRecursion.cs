using Nrho.Numerics;

namespace Nrho.Guidance.Solver.Stages;

/// <summary>
/// Factors the Hessian of a staged cost in time proportional to the number of stages. Going backwards, the cost to go
/// from a stage is ½ zᵀHz with z = [s; u]. With H_uu = CCᵀ and Y = C⁻¹H_us that is ½|Cᵀu + Ys|² + ½ sᵀ(H_ss − YᵀY)s.
/// The first term defines the stage's unknowns w = Cᵀu + Ys, and the second is the cost to go P for the stage before.
/// </summary>
internal sealed class RiccatiRecursion(StageShape shape)
{
    private const int State = StageShape.State;

    // Matrices have padded rows of one length, whatever their width.
    private readonly int _stride = shape.Stride;
    private readonly double[] _costToGo = new double[shape.Carried * shape.Stride];
    private readonly double[] _weighted = new double[shape.Carried * shape.Stride];
    private readonly double[] _hessian = new double[shape.Size * shape.Stride];
    private readonly double[] _whitening = new double[shape.Inputs * shape.Stride];
    private readonly double[] _inverseRoots = new double[shape.Inputs];
    private readonly double[] _factors = new double[shape.Size];

    public void Factor(IStagedCost cost, int firstStage, ClosedLoop result)
    {
        Array.Clear(_costToGo);
        (result.Cost, result.FirstStage) = (cost, firstStage);
        for (int stage = result.Stages - 1; stage >= firstStage; stage--)
        {
            ReadOnlySpan<double> dynamics = cost.Dynamics(stage), weights = cost.Weights(stage);
            FormHessian(dynamics, weights);
            Whiten(weights);
            UpdateCostToGo();
            CloseLoop(dynamics, result.Rows(stage));
            result.Complete(stage);
        }
    }

    // H = EᵀPE + diag(weights), where E stacks T on the shift of the memory.
    private void FormHessian(ReadOnlySpan<double> dynamics, ReadOnlySpan<double> weights)
    {
        for (int i = 0; i < shape.Carried; i++)
        {
            Span<double> costToGo = Row(_costToGo, i), weighted = Row(_weighted, i);
            costToGo[i] += i < State ? weights[shape.Inputs + i] : 0;
            Lanes.CombineSix(dynamics, costToGo, weighted);
            for (int m = 0; m < shape.Memory; m++)
            {
                weighted[StageShape.NextMemory + m] += costToGo[State + m];
            }
        }

        for (int i = 0; i < shape.Size; i++)
        {
            Span<double> row = Row(_hessian, i);
            Lanes.CombineSix(_weighted, Column(dynamics, i, State, 1), row);
            int m = i - StageShape.NextMemory;
            if (m >= 0 && m < shape.Memory)
            {
                Lanes.Accumulate(Row(_weighted, State + m), [1], row);
            }

            row[i] += i < shape.Carried || IStagedCost.IsAbsent(weights[i - shape.Carried])
                ? 0
                : weights[i - shape.Carried];
        }
    }

    // Cholesky's elimination on the inputs' rows of H, which turns them into [Y Cᵀ].
    private void Whiten(ReadOnlySpan<double> weights)
    {
        for (int i = 0; i < shape.Inputs; i++)
        {
            int column = shape.Carried + i;
            Span<double> row = Row(_hessian, column), whitening = Row(_whitening, i);
            Lanes.Accumulate(_whitening, Column(_whitening, column, i, -1), row);

            // No pivot is truly below its input's own weight, so rounding cannot make the factor fail.
            _inverseRoots[i] = 1 / Math.Sqrt(Math.Max(row[column], weights[i]));
            Lanes.Combine(row, [_inverseRoots[i]], whitening);
        }
    }

    private void UpdateCostToGo()
    {
        for (int i = 0; i < shape.Carried; i++)
        {
            Span<double> row = Row(_hessian, i);
            Lanes.Accumulate(_whitening, Column(_whitening, i, shape.Inputs, -1), row);
            for (int j = 0; j <= i; j++)
            {
                _costToGo[i * _stride + j] = _costToGo[j * _stride + i] = row[j];
            }
        }
    }

    // Writes [u; x'] as a matrix on [s; w]: u = C⁻ᵀ(w − Ys), and x' = T [s; u].
    private void CloseLoop(ReadOnlySpan<double> dynamics, Span<double> rows)
    {
        for (int i = shape.Inputs - 1; i >= 0; i--)
        {
            int column = shape.Carried + i;
            Span<double> whitening = Row(_whitening, i), row = Row(rows, i);
            double inverse = _inverseRoots[i];
            Lanes.Combine(whitening, [-inverse], row);
            row[shape.Carried..shape.Size].Clear();
            row[column] = inverse;
            for (int later = i + 1; later < shape.Inputs; later++)
            {
                Lanes.Accumulate(Row(rows, later), [-inverse * whitening[shape.Carried + later]], row);
            }
        }

        for (int i = 0; i < State; i++)
        {
            ReadOnlySpan<double> open = dynamics.Slice(i * _stride, _stride);
            Span<double> row = Row(rows, shape.Inputs + i);
            Lanes.Combine(rows, open[shape.Carried..shape.Size], row);
            for (int j = 0; j < shape.Carried; j++)
            {
                row[j] += open[j];
            }
        }
    }

    private Span<double> Row(Span<double> matrix, int row) => matrix.Slice(row * _stride, _stride);

    private ReadOnlySpan<double> Column(ReadOnlySpan<double> matrix, int column, int count, double sign)
    {
        Span<double> factors = _factors.AsSpan(0, count);
        for (int i = 0; i < factors.Length; i++)
        {
            factors[i] = sign * matrix[i * _stride + column];
        }

        return factors;
    }
}
