using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Guidance.Motion;

/// <summary>
/// How errors in position, velocity and acceleration grow along a drift, as a mean over the directions. That is good
/// enough to say when a drift is most at risk; how great the risk is comes from the row's own spread.
/// </summary>
internal sealed class DriftSpread
{
    // For each point of the grid and each of the three errors: the variance that a unit of it gives, and half its rate.
    private readonly Vec3[] _variances;
    private readonly Vec3[] _halfRates;
    private readonly (double MarginM, double RateMps)[] _points;

    public DriftSpread(PredictedDrift drift)
    {
        int count = drift.States.Length;
        (_variances, _halfRates, _points) = (new Vec3[count], new Vec3[count], new (double, double)[count]);
        Vec3[] units = [Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ];
        foreach (Vec3 error in units)
        {
            foreach (Vec3 axis in units)
            {
                drift.Fly(new(error.X * axis, error.Y * axis), error.Z * axis, isLinear: true);
                for (int point = 0; point < count; point++)
                {
                    InertialState state = drift.States[point];
                    _variances[point] += state.PositionM.LengthSquared / 3 * error;
                    _halfRates[point] += state.PositionM.Dot(state.VelocityMps) / 3 * error;
                }
            }
        }
    }

    public void Update((double PositionM, double VelocityMps, double AccelerationMps2) errors)
    {
        (double r, double v, double a) = errors;
        Vec3 squares = new(r * r, v * v, a * a);
        for (int point = 0; point < _points.Length; point++)
        {
            double marginM = Math.Sqrt(squares.Dot(_variances[point]));
            _points[point] = (marginM, marginM > 0 ? squares.Dot(_halfRates[point]) / marginM : 0);
        }
    }

    public (double MarginM, double RateMps) At(DriftTime time)
    {
        ((double m0, double r0), (double m1, double r1)) = (_points[time.Interval], _points[time.Interval + 1]);
        return (m0 + time.Fraction * (m1 - m0), r0 + time.Fraction * (r1 - r0));
    }
}
