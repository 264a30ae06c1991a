using System.Runtime.CompilerServices;
using Nrho.Numerics;

namespace Nrho.Contracts.Motion;

/// <summary>A short part of a drift: the cubic in time through the offsets and velocities at its two ends.</summary>
internal readonly struct DriftArc
{
    // r · v is a quintic, and so nearly a line or a cubic that this many parts hold one minimum each.
    private const int Parts = 8;
    private const int Halvings = 40;

    private readonly Vec3 _c0, _c1, _c2, _c3;

    public DriftArc(double fromS, in InertialState from, double toS, in InertialState to)
    {
        (FromS, ToS) = (fromS, toS);
        double h = toS - fromS;
        Vec3 meanMps = (to.PositionM - from.PositionM) / h;
        (_c0, _c1) = from;
        _c2 = (3 * meanMps - 2 * from.VelocityMps - to.VelocityMps) / h;
        _c3 = (from.VelocityMps + to.VelocityMps - 2 * meanMps) / (h * h);
    }

    public double FromS { get; }

    public double ToS { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InertialState At(double timeS)
    {
        double t = timeS - FromS;
        return new(_c0 + t * (_c1 + t * (_c2 + t * _c3)), _c1 + t * (2 * _c2 + 3 * t * _c3));
    }

    /// <summary>
    /// The nearer to the origin of a point so far, and the arc's points after one time and up to another. A point that
    /// is not a number counts as the nearest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TimedState Nearer(TimedState nearest, double fromS, double toS)
    {
        bool wasClosing = IsClosing(fromS);
        for (int part = 1; part <= Parts; part++)
        {
            double endS = double.Lerp(fromS, toS, (double)part / Parts);
            bool isClosing = IsClosing(endS);
            if (wasClosing && !isClosing)
            {
                nearest = Nearer(nearest, TurningTimeS(endS - (toS - fromS) / Parts, endS));
            }

            wasClosing = isClosing;
        }

        return Nearer(nearest, toS);
    }

    private TimedState Nearer(in TimedState nearest, double timeS)
    {
        InertialState offset = At(timeS);
        return offset.PositionM.LengthSquared >= nearest.State.PositionM.LengthSquared ? nearest : new(timeS, offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsClosing(double timeS)
    {
        (Vec3 r, Vec3 v) = At(timeS);
        return r.Dot(v) < 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TurningTimeS(double closingS, double openingS)
    {
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middleS = (closingS + openingS) / 2;
            (closingS, openingS) = IsClosing(middleS) ? (middleS, openingS) : (closingS, middleS);
        }

        return openingS;
    }
}
