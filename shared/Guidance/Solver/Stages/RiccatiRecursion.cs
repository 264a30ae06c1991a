using System.Runtime.CompilerServices;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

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
    private readonly double[] _inverseRoots = new double[shape.Inputs];

    // Ones in the columns of s, and in that of each input's own unknown.
    private readonly double[] _isCarried = Ones(State, shape.Stride, (_, c) => c < shape.Carried);
    private readonly double[] _ownUnknown = Ones(shape.Inputs, shape.Stride, (i, c) => c == shape.Carried + i);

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

    // H = EᵀPE, where E stacks T on the shift of the memory, and P has the weights of x' too.
    private void FormHessian(ReadOnlySpan<double> dynamics, ReadOnlySpan<double> weights)
    {
        (int stride, int carried, int memory) = (_stride, shape.Carried, shape.Memory);
        Span<double> costToGo = _costToGo, weighted = _weighted, hessian = _hessian;
        weighted.Clear();
        hessian.Clear();
        for (int i = 0; i < State; i++)
        {
            costToGo[i * stride + i] += weights[shape.Inputs + i];
        }

        for (int i = 0; i < carried && memory > 0; i++)
        {
            costToGo.Slice(i * stride + State, memory).CopyTo(weighted[(i * stride + StageShape.NextMemory)..]);
        }

        StageProducts.Add(costToGo, dynamics[..(State * stride)], stride, carried, weighted);
        weighted[(State * stride)..].CopyTo(hessian[(StageShape.NextMemory * stride)..]);
        StageProducts.AddTransposed(1, dynamics, weighted[..(State * stride)], stride, shape.Size, hessian);
    }

    // Cholesky's elimination on the inputs' rows of H + diag(weights) leaves [Y Cᵀ] there, but for the diagonal.
    private void Whiten(ReadOnlySpan<double> weights)
    {
        for (int i = 0, column = shape.Carried; i < shape.Inputs; i++, column++)
        {
            Span<double> row = Row(_hessian, column);
            for (int earlier = 0; earlier < i; earlier++)
            {
                ReadOnlySpan<double> done = Row(_hessian, shape.Carried + earlier);
                Lanes.AddScaled(-done[column], done, row);
            }

            // No pivot is truly below its input's own weight, so rounding cannot make the factor fail.
            _inverseRoots[i] = 1 / Math.Sqrt(double.MaxNative(0, row[column]) + weights[i]);
            Lanes.ScaleInPlace(_inverseRoots[i], row);
        }
    }

    private void UpdateCostToGo()
    {
        (int stride, int carried) = (_stride, shape.Carried);
        Span<double> costToGo = _costToGo, hessian = _hessian, whitening = hessian[(carried * stride)..];
        StageProducts.AddTransposed(-1, whitening, whitening, stride, carried, hessian);
        for (int i = 0; i < carried; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                costToGo[i * stride + j] = costToGo[j * stride + i] = hessian[i * stride + j];
            }
        }
    }

    // Writes [u; x'] as a matrix on [s; w]: u = C⁻ᵀ(w − Ys), and x' = T [s; u].
    private void CloseLoop(ReadOnlySpan<double> dynamics, Span<double> rows)
    {
        (int stride, int carried, int inputs) = (_stride, shape.Carried, shape.Inputs);
        ReadOnlySpan<Quad> isCarried = Lanes.Of(_isCarried);
        for (int i = inputs - 1; i >= 0; i--)
        {
            Span<double> whitening = Row(_hessian, carried + i), row = Row(rows, i);
            Span<Quad> to = Lanes.Of(row);
            ReadOnlySpan<Quad> from = Lanes.Of(whitening), own = Lanes.Of(Row(_ownUnknown, i));
            double inverse = _inverseRoots[i];
            for (int q = 0; q < to.Length; q++)
            {
                to[q] = inverse * (own[q] - isCarried[q] * from[q]);
            }

            for (int later = i + 1; later < inputs; later++)
            {
                Lanes.AddScaled(-inverse * whitening[carried + later], Row(rows, later), row);
            }
        }

        Span<Quad> next = Lanes.Of(rows[(inputs * stride)..]);
        ReadOnlySpan<Quad> open = Lanes.Of(dynamics)[..next.Length];
        for (int q = 0; q < next.Length; q++)
        {
            next[q] = isCarried[q] * open[q];
        }

        StageProducts.Add(dynamics[carried..], rows[..(inputs * stride)], stride, State, rows[(inputs * stride)..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(Span<double> matrix, int row) => matrix.Slice(row * _stride, _stride);

    private static double[] Ones(int rows, int stride, Func<int, int, bool> where) =>
        [.. Enumerable.Range(0, rows * stride).Select(at => where(at / stride, at % stride) ? 1.0 : 0)];
}
