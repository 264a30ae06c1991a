using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Nrho.Contracts.Model;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Onboard.Flight.Paper;

/// <summary>
/// The paper's margins m(j, f) = Σᵢ √(α a_f Φ(k+j, k+i) Σ Φ(k+j, k+i)ᵀ a_fᵀ). In the corridor's own axes the faces are
/// −x ± c y, −x ± c z and −x, so five entries of the position's covariance give all five.
/// </summary>
internal sealed class RobustMargins
{
    private const int State = 6;
    private const int BlockLength = 3 * State;

    private readonly int _steps;
    private readonly int _length;
    private readonly double _alpha;

    // The rows x, c y and c z of G_δ's blocks. For each source node they are grouped by four target nodes, entry by
    // entry, so that each SIMD lane has a target node.
    private readonly double[] _blocks;
    private readonly int _start;
    private readonly double[] _marginsM;
    private readonly Quad[] _covariance = new Quad[State * State];

    public RobustMargins(FlightSection flight)
    {
        _steps = flight.Steps;
        _length = Lanes.RoundUp(_steps + 1);
        _alpha = Tails.ChiSquared6Quantile(flight.Tuning.Probability);
        _marginsM = new double[Corridor.FaceCount * (_length + Lanes.Width)];
        _blocks = Lanes.NewAligned((2 * _steps + 1) * _length * BlockLength, out _start);

        CorridorFace[] faces = flight.Corridor.Faces();
        Vec3 axis = -faces[4].Normal;
        Mat3 toCorridor = new(axis, faces[0].Normal + axis, faces[2].Normal + axis);
        for (int target = 0; target <= 2 * _steps; target++)
        {
            FillBlocks(flight.Model.Transition, toCorridor, target);
        }
    }

    /// <summary>m(j, f) for j = 0..N, after the last <see cref="Update"/>.</summary>
    public ReadOnlySpan<double> OfFace(int face) => Sums(face, 0);

    public void Update(int node, ReadOnlySpan<double> covariance)
    {
        Array.Clear(_marginsM);
        for (int i = 0; i < _covariance.Length; i++)
        {
            _covariance[i] = Vector256.Create(_alpha * covariance[i]);
        }

        for (int i = 0; i <= _steps; i++)
        {
            int length = Lanes.RoundUp(_steps + 1 - i);
            int first = _start + (node + i) * _length * BlockLength;
            AddSource(Lanes.Of(_blocks.AsSpan(first, length * BlockLength)), i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Dot(ReadOnlySpan<Quad> a, ReadOnlySpan<Quad> b) =>
        Lanes.MultiplyAdd(a[2], b[2], Lanes.MultiplyAdd(a[1], b[1], a[0] * b[0]))
        + Lanes.MultiplyAdd(a[5], b[5], Lanes.MultiplyAdd(a[4], b[4], a[3] * b[3]));

    // Σ is singular in the first steps, where rounding can take a variance just below zero.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Root(Quad variance) => Vector256.Sqrt(Vector256.MaxNative(variance, Quad.Zero));

    private void AddSource(ReadOnlySpan<Quad> blocks, int source)
    {
        Span<Quad> plusY = Lanes.Of(Sums(0, source)), minusY = Lanes.Of(Sums(1, source));
        Span<Quad> plusZ = Lanes.Of(Sums(2, source)), minusZ = Lanes.Of(Sums(3, source));
        Span<Quad> back = Lanes.Of(Sums(4, source));
        for (int group = 0; group < blocks.Length / BlockLength; group++)
        {
            ReadOnlySpan<Quad> block = blocks.Slice(group * BlockLength, BlockLength);
            ReadOnlySpan<Quad> x = block[..State], y = block.Slice(State, State), z = block.Slice(2 * State, State);
            Quad xx = Quad.Zero, xy = Quad.Zero, xz = Quad.Zero, yy = Quad.Zero, zz = Quad.Zero;
            for (int i = 0; i < State; i++)
            {
                ReadOnlySpan<Quad> row = _covariance.AsSpan(i * State, State);
                Quad spread = Dot(row, x);
                xx = Lanes.MultiplyAdd(spread, x[i], xx);
                xy = Lanes.MultiplyAdd(spread, y[i], xy);
                xz = Lanes.MultiplyAdd(spread, z[i], xz);
                yy = Lanes.MultiplyAdd(Dot(row, y), y[i], yy);
                zz = Lanes.MultiplyAdd(Dot(row, z), z[i], zz);
            }

            plusY[group] += Root(xx + yy - (xy + xy));
            minusY[group] += Root(xx + yy + (xy + xy));
            plusZ[group] += Root(xx + zz - (xz + xz));
            minusZ[group] += Root(xx + zz + (xz + xz));
            back[group] += Root(xx);
        }
    }

    private Span<double> Sums(int face, int from) =>
        _marginsM.AsSpan(face * (_length + Lanes.Width) + from, _length + Lanes.Width - from);

    private void FillBlocks(BlockArray transition, in Mat3 toCorridor, int target)
    {
        Span<double> block = stackalloc double[BlockLength], earlier = stackalloc double[BlockLength];
        for (int row = 0; row < 3; row++)
        {
            toCorridor[row].CopyTo(block[(row * State)..]);
        }

        for (int ahead = 0; ahead <= Math.Min(_steps, target); ahead++)
        {
            int source = target - ahead;
            if (ahead > 0)
            {
                SmallMatrix.Multiply(block, transition[source], State, earlier);
                earlier.CopyTo(block);
            }

            int first = _start + (source * _length + Lanes.RoundDown(ahead)) * BlockLength + ahead % Lanes.Width;
            for (int i = 0; i < BlockLength; i++)
            {
                _blocks[first + i * Lanes.Width] = block[i];
            }
        }
    }
}
