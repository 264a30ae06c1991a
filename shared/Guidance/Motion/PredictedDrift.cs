using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace Nrho.Guidance.Motion;

/// <summary>A time within a drift: so far through an interval of the package's grid.</summary>
internal readonly record struct DriftTime(int Interval, double Fraction);

/// <summary>
/// The free drift from one node, in inertial axes, on the package's linear model and the Moon's second-order pull.
/// A day's drift can pass perilune tens of kilometres from the target, where the linear model alone errs by so much
/// that a margin for it would drive the plan further out still.
/// </summary>
internal sealed class PredictedDrift
{
    private const int State = 6;
    private const int Columns = State + 3;

    // The package's grid is spaced so that its cubics are good to about this share of a drift's size.
    private const double InterpolationShare = 1e-5;

    // The share of the Moon's second-order pull that its sum over the grid may miss, with the third order to 50 km.
    private const double UnsummedShare = 0.02;

    private readonly DriftModel _model;
    private readonly int _entry;
    private readonly double[] _lengthsS;
    private readonly InertialState[] _states;

    // For each interval: the Moon's curvature in its middle, and a bound on the curvature that is still left out.
    private readonly Vec3[] _moon;
    private readonly double[] _unmodelled;
    private LvlhState _start;
    private Vec3 _accelerationMps2;

    /// <param name="model">The package's.</param>
    /// <param name="entry">Which of the nodes with a sphere this is.</param>
    /// <param name="startS">The node's time.</param>
    /// <param name="durationS">The drift's length.</param>
    public PredictedDrift(DriftModel model, int entry, double startS, double durationS)
    {
        (_model, _entry, First) = (model, entry, model.IntervalOf(startS));
        int last = model.IntervalOf(startS + durationS);
        _lengthsS = [.. Enumerable.Range(First, last - First + 1).Select(j => model.TimesS[j + 1] - model.TimesS[j])];
        _states = new InertialState[_lengthsS.Length + 1];
        _moon = [.. model.MoonCurvature.Skip(First).Take(_lengthsS.Length)];
        _unmodelled = [.. _moon.Select((moon, j) => model.OtherCurvature[First + j] + UnsummedShare * moon.Length)];
        Start = new(0, (startS - model.TimesS[First]) / _lengthsS[0]);
        End = new(last - First, (startS + durationS - model.TimesS[last]) / _lengthsS[^1]);
    }

    /// <summary>Intervals count from the one in which the drift starts.</summary>
    public DriftTime Start { get; }

    public DriftTime End { get; }

    /// <summary>The last flight's state at the start of each interval, and at the end of the last.</summary>
    public ReadOnlySpan<InertialState> States => _states;

    private int First { get; }

    /// <summary>Flies from the state just after the node's impulse, under a constant acceleration.</summary>
    public void Fly(in LvlhState state, Vec3 accelerationMps2, bool isLinear = false)
    {
        (_start, _accelerationMps2) = (state, accelerationMps2);
        _states[0] = Apply(_model.Entry[_entry], new(state.PositionM, state.VelocityMps), accelerationMps2);
        bool bends = !isLinear && Start != End;
        for (int j = 0; j < _lengthsS.Length; j++)
        {
            (Vec3 r0, Vec3 v0) = _states[j];
            (Vec3 r1, Vec3 v1) = _states[j + 1] = Apply(_model.Transition[First + j], _states[j], accelerationMps2);
            if (bends)
            {
                // The pull is that in the middle of the part flown, which only in the first interval is not all of it.
                double spanS = (j == 0 ? 1 - Start.Fraction : 1) * _lengthsS[j];
                Vec3 middleM = j == 0
                    ? At(new(0, (1 + Start.Fraction) / 2)).PositionM
                    : 0.5 * (r0 + r1) + spanS / 8 * (v0 - v1);
                Vec3 pull = Pull(_moon[j], middleM);
                _states[j + 1] = new(r1 + spanS * spanS / 2 * pull, v1 + spanS * pull);
            }
        }
    }

    /// <summary>The last flight's state, on Hermite's cubic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InertialState At(DriftTime time)
    {
        (int j, double f) = time;
        (Vec3 r0, Vec3 v0) = _states[j];
        (Vec3 r1, Vec3 v1) = _states[j + 1];
        double h = _lengthsS[j];
        Vec3 mean = 1 / h * (r1 - r0), square = 3 * mean - 2 * v0 - v1, cube = v0 + v1 - 2 * mean;
        return new(r0 + h * f * (v0 + f * (square + f * cube)), v0 + f * (2 * square + 3 * f * cube));
    }

    /// <summary>
    /// The drift's offset along a direction at some time: a linear function of its start and its acceleration, plus the
    /// bend that the last flight had. The error is the σ of what is still missed: half of the bound.
    /// </summary>
    public (LvlhState OnState, Vec3 OnAcceleration, double BendM, double ErrorM) Along(Vec3 direction, DriftTime time)
    {
        (int last, double f) = time;
        double h = _lengthsS[last], toEnd = f * f * (3 - 2 * f), errorM = 0, sizeM = 0;
        InertialState weights = new(toEnd * direction, h * f * f * (f - 1) * direction);
        Vec3 onAcceleration = Vec3.Zero;
        for (int j = last; j >= 0; j--)
        {
            weights = ApplyTransposed(_model.Transition[First + j], weights, ref onAcceleration);
            if (j == last)
            {
                weights += new InertialState((1 - toEnd) * direction, h * f * (1 - f) * (1 - f) * direction);
            }

            double share = (j == last ? f : 1) - (j == 0 ? Start.Fraction : 0);
            double squareM2 = Math.Max(_states[j].PositionM.LengthSquared, _states[j + 1].PositionM.LengthSquared);
            errorM += weights.VelocityMps.Length * _unmodelled[j] * squareM2 * share * _lengthsS[j];
            sizeM = Math.Max(sizeM, squareM2);
        }

        weights = ApplyTransposed(_model.Entry[_entry], weights, ref onAcceleration);
        errorM = errorM / 2 + InterpolationShare * Math.Sqrt(sizeM);
        double bendM = direction.Dot(At(time).PositionM) - weights.PositionM.Dot(_start.PositionM)
            - weights.VelocityMps.Dot(_start.VelocityMps) - onAcceleration.Dot(_accelerationMps2);
        return (new(weights.PositionM, weights.VelocityMps), onAcceleration, bendM, errorM);
    }

    // The term of −μ (d + r)/|d + r|³ that is quadratic in r, for the curvature k = 3μ d/|d|⁵.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vec3 Pull(Vec3 k, Vec3 r)
    {
        double along = k.Dot(r);
        return k == Vec3.Zero ? k : (r.LengthSquared - 5 / k.LengthSquared * along * along) / 2 * k + along * r;
    }

    // A row's nine entries are taken as four, four and one.
    private static InertialState Apply(ReadOnlySpan<double> block, in InertialState state, Vec3 a)
    {
        (Vec3 r, Vec3 v) = state;
        Quad first = Vector256.Create(r.X, r.Y, r.Z, v.X), second = Vector256.Create(v.Y, v.Z, a.X, a.Y);
        block = block[..(State * Columns)];
        Quad top = Lanes.Sums(
            Terms(block, 0, first, second),
            Terms(block, 1, first, second),
            Terms(block, 2, first, second),
            Terms(block, 3, first, second));
        Quad rest = Lanes.Sums(Terms(block, 4, first, second), Terms(block, 5, first, second), default, default);
        return new(
            new Vec3(top[0], top[1], top[2]) + a.Z * new Vec3(Last(block, 0), Last(block, 1), Last(block, 2)),
            new Vec3(top[3], rest[0], rest[1]) + a.Z * new Vec3(Last(block, 3), Last(block, 4), Last(block, 5)));
    }

    private static InertialState ApplyTransposed(ReadOnlySpan<double> block, in InertialState weights, ref Vec3 onLast)
    {
        (Vec3 r, Vec3 v) = weights;
        ReadOnlySpan<double> factors = [r.X, r.Y, r.Z, v.X, v.Y, v.Z];
        (Quad first, Quad second, double last) = (Quad.Zero, Quad.Zero, 0);
        for (int row = 0; row < State; row++)
        {
            first += factors[row] * Vector256.Create(block[(row * Columns)..]);
            second += factors[row] * Vector256.Create(block[(row * Columns + Lanes.Width)..]);
            last += factors[row] * Last(block, row);
        }

        onLast += new Vec3(second[2], second[3], last);
        return new(new(first[0], first[1], first[2]), new(first[3], second[0], second[1]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Terms(ReadOnlySpan<double> block, int row, Quad first, Quad second) =>
        Vector256.Create(block[(row * Columns)..]) * first
        + Vector256.Create(block[(row * Columns + Lanes.Width)..]) * second;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Last(ReadOnlySpan<double> block, int row) => block[row * Columns + Columns - 1];
}
