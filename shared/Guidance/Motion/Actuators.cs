using Nrho.Contracts.Model;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Guidance.Motion;

/// <summary>One thruster type's figures as the velocity that they add in a step, in m/s on each body axis.</summary>
/// <param name="First">The first of its burns in a stage.</param>
/// <param name="Count">How many burns it has in a stage. Zero if the chaser lacks it.</param>
/// <param name="Max">The bound on a command.</param>
/// <param name="BiasMax">The bound on the bias.</param>
/// <param name="Sigma">The noise.</param>
/// <param name="BiasShare">What the bias adds in this step, over what it adds in the flight's first.</param>
internal readonly record struct ThrusterType(int First, int Count, Vec3 Max, Vec3 BiasMax, Vec3 Sigma, double BiasShare)
{
    public int End => First + Count;
}

/// <summary>
/// What a plan may choose at one node: up to three burns, each a vector in m/s. They are the impulse, and ΔT times the
/// electric thrust at the step's start and end, between which it changes linearly. Any spline of degree one or more can
/// fly such a ramp, and it reaches every state at the next node. A spline of degree zero has one burn.
/// </summary>
internal sealed class Actuators
{
    public const int Impulsive = 0;
    public const int Electric = 1;
    public const int Types = 2;

    private readonly ThrusterType[] _types = new ThrusterType[Types];
    private readonly Vec3 _maxThrustMps2;

    public Actuators(FlightSection flight, Schedule schedule, int node)
    {
        StepS = schedule.StepDurationS(node);
        if (flight.Impulsive is { } impulsive)
        {
            _types[Impulsive] = new(0, 1, schedule.MaxImpulseMps(node), impulsive.BiasMaxMps, impulsive.SigmaMps, 1);
            MinImpulseMps = impulsive.MinMps;
        }

        int first = _types[Impulsive].End;
        _types[Electric] = new(first, 0, default, default, default, 1);
        if (flight.Electric is { } electric)
        {
            (Points, _maxThrustMps2) = (electric.SplineDegree + 1, electric.MaxMps2);
            _types[Electric] = new(
                first,
                Math.Min(Points, 2),
                StepS * electric.MaxMps2,
                StepS * electric.BiasMaxMps2,
                StepS * electric.SigmaMps2,
                StepS / schedule.StepDurationS(0));
        }
    }

    public double StepS { get; }

    /// <summary>The same at every node, as is the place of each type's burns.</summary>
    public int Burns => _types[Electric].End;

    /// <summary>How many spline control points a command has.</summary>
    public int Points { get; }

    public double MinImpulseMps { get; }

    public bool HasImpulse => _types[Impulsive].Count > 0;

    public ref readonly ThrusterType this[int type] => ref _types[type];

    /// <summary>Where a burn is in a stage's z.</summary>
    public static int At(int burn) => StageShape.State + 3 * burn;

    public int TypeOf(int burn) => burn < _types[Electric].First ? Impulsive : Electric;

    /// <summary>The share of the step's end burn in one control point. The rest is its start burn's.</summary>
    public double EndShare(int point) => Points == 1 ? 0 : UniformBSpline.Abscissa(Points - 1, point);

    /// <summary>The rows that bound a burn. A ramp's are on its outer control points, and so on all between.</summary>
    public ThrusterRows RowsOf(int burn)
    {
        ThrusterType type = _types[TypeOf(burn)];
        double share = EndShare(burn == type.First ? 0 : Points - 1);
        return type.Count == 2 ? new(At(type.First), 1 - share, share) : new(At(burn), 1);
    }

    /// <summary>Whether the thrusters fire at all for these commanded burns.</summary>
    public bool Fires(int type, ReadOnlySpan<Vec3> commanded) =>
        _types[type].Count > 0 && (type == Electric || commanded[0].Length >= MinImpulseMps);

    /// <summary>Brings commanded burns within their bounds, and every control point with them.</summary>
    public void Clip(Span<Vec3> commanded)
    {
        ThrusterType electric = _types[Electric];
        if (electric.Count == 2)
        {
            Vec3 first = PointMps(commanded, 0), last = PointMps(commanded, Points - 1);
            double toStart = -EndShare(0) / (Points - 1);
            commanded[electric.First] = first + toStart * (last - first);
            commanded[electric.First + 1] = last + toStart * (first - last);
        }

        for (int burn = 0; burn < Burns; burn++)
        {
            commanded[burn] = commanded[burn].Clip(_types[TypeOf(burn)].Max);
        }
    }

    /// <summary>One control point of the spline that flies commanded burns.</summary>
    public Vec3 PointMps2(ReadOnlySpan<Vec3> commanded, int point) =>
        (PointMps(commanded, point) / StepS).Clip(_maxThrustMps2);

    private Vec3 PointMps(ReadOnlySpan<Vec3> commanded, int point)
    {
        ThrusterType electric = _types[Electric];
        (Vec3 start, Vec3 end) = (commanded[electric.First], commanded[electric.End - 1]);
        return (start + EndShare(point) * (end - start)).Clip(electric.Max);
    }
}
