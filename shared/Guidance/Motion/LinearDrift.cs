using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Guidance.Motion;

/// <summary>A time within a drift: so far through an interval of the package's grid.</summary>
internal readonly record struct DriftTime(int Interval, double Fraction);

/// <summary>The free drift from one node on the package's linear model. Offsets are in inertial axes.</summary>
internal sealed class LinearDrift
{
    private const int State = 6;
    private const int Columns = State + 3;

    // The package's grid is spaced so that its cubics are good to about this share of a drift's size.
    private const double InterpolationShare = 1e-5;

    private readonly DriftModel _model;
    private readonly int _entry;
    private readonly double[] _lengthsS;
    private readonly InertialState[] _states;

    /// <param name="model">The package's.</param>
    /// <param name="entry">Which of the nodes with a sphere this is.</param>
    /// <param name="startS">The node's time.</param>
    /// <param name="durationS">The drift's length.</param>
    public LinearDrift(DriftModel model, int entry, double startS, double durationS)
    {
        (_model, _entry, First) = (model, entry, model.IntervalOf(startS));
        int last = model.IntervalOf(startS + durationS);
        _lengthsS = [.. Enumerable.Range(First, last - First + 1).Select(j => model.TimesS[j + 1] - model.TimesS[j])];
        _states = new InertialState[_lengthsS.Length + 1];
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
    public void Fly(in LvlhState state, Vec3 accelerationMps2)
    {
        _states[0] = Apply(_model.Entry[_entry], new(state.PositionM, state.VelocityMps), accelerationMps2);
        for (int j = 0; j < _lengthsS.Length; j++)
        {
            _states[j + 1] = Apply(_model.Transition[First + j], _states[j], accelerationMps2);
        }
    }

    /// <summary>The last flight's state, on Hermite's cubic.</summary>
    public InertialState At(DriftTime time)
    {
        (int j, double f) = time;
        (Vec3 r0, Vec3 v0) = _states[j];
        (Vec3 r1, Vec3 v1) = _states[j + 1];
        double h = _lengthsS[j];
        Vec3 mean = (r1 - r0) / h, square = 3 * mean - 2 * v0 - v1, cube = v0 + v1 - 2 * mean;
        return new(r0 + h * f * (v0 + f * (square + f * cube)), v0 + f * (2 * square + 3 * f * cube));
    }

    /// <summary>
    /// The drift's offset along a direction at some time, as a linear function of its start and its acceleration. The
    /// error is the σ of what the linear model misses of it on the last flight: half of the bound.
    /// </summary>
    public (LvlhState OnState, Vec3 OnAcceleration, double ErrorM) Along(Vec3 direction, DriftTime time)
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
            errorM += weights.VelocityMps.Length * _model.GravityCurvature[First + j] * squareM2 * share * _lengthsS[j];
            sizeM = Math.Max(sizeM, squareM2);
        }

        weights = ApplyTransposed(_model.Entry[_entry], weights, ref onAcceleration);
        errorM = errorM / 2 + InterpolationShare * Math.Sqrt(sizeM);
        return (new(weights.PositionM, weights.VelocityMps), onAcceleration, errorM);
    }

    private static InertialState Apply(ReadOnlySpan<double> block, in InertialState state, Vec3 acceleration)
    {
        Span<double> next = stackalloc double[State];
        for (int i = 0; i < State; i++)
        {
            ReadOnlySpan<double> row = block.Slice(i * Columns, Columns);
            next[i] = Vec3.From(row).Dot(state.PositionM) + Vec3.From(row[3..]).Dot(state.VelocityMps)
                + Vec3.From(row[State..]).Dot(acceleration);
        }

        return new(Vec3.From(next), Vec3.From(next[3..]));
    }

    private static InertialState ApplyTransposed(ReadOnlySpan<double> block, in InertialState weights, ref Vec3 onLast)
    {
        (Vec3 r, Vec3 v) = weights;
        ReadOnlySpan<double> factors = [r.X, r.Y, r.Z, v.X, v.Y, v.Z];
        (r, v) = (Vec3.Zero, Vec3.Zero);
        for (int i = 0; i < State; i++)
        {
            ReadOnlySpan<double> row = block.Slice(i * Columns, Columns);
            r += factors[i] * Vec3.From(row);
            v += factors[i] * Vec3.From(row[3..]);
            onLast += factors[i] * Vec3.From(row[State..]);
        }

        return new(r, v);
    }
}
