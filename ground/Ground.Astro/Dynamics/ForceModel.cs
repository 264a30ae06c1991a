using System.Runtime.CompilerServices;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Numerics.Integration;

namespace Nrho.Ground.Astro.Dynamics;

/// <summary>Point-mass gravity in Moon-centred inertial axes. Models differ only in where their bodies are.</summary>
/// <param name="moonMuM3ps2">The Moon's gravitational parameter.</param>
/// <param name="bodies">The other masses, of which the first is the Earth.</param>
public sealed class ForceModel(double moonMuM3ps2, IReadOnlyList<IThirdBody> bodies)
{
    private readonly IThirdBody[] _bodies = [.. bodies];

    public double MoonMuM3ps2 => moonMuM3ps2;

    public IReadOnlyList<IThirdBody> Bodies => _bodies;

    internal int MassCount => 1 + _bodies.Length;

    /// <summary>A coasting state with its acceleration.</summary>
    public Kinematics Motion(double timeS, in InertialState state) =>
        new(state.PositionM, state.VelocityMps, AccelerationAt(timeS, state.PositionM, new PointGravity[MassCount]));

    /// <summary>Coasts from one time to another, forwards or backwards.</summary>
    /// <exception cref="IntegrationException">The path runs into one of the masses.</exception>
    public InertialState Propagate(in InertialState state, double fromS, double toS)
    {
        var coast = new PerturbedCoast(this, fromS, state, toS - fromS, []);
        coast.AdvanceTo(toS);
        return coast.State;
    }

    /// <summary>Coasts, and writes the inertial 6×6 transition matrix row by row.</summary>
    /// <exception cref="IntegrationException">The path runs into one of the masses.</exception>
    public InertialState Propagate(in InertialState state, double fromS, double toS, Span<double> transition)
    {
        var offsets = new InertialState[6];
        for (int axis = 0; axis < 3; axis++)
        {
            offsets[axis] = new(Mat3.Identity[axis], Vec3.Zero);
            offsets[3 + axis] = new(Vec3.Zero, Mat3.Identity[axis]);
        }

        var coast = new PerturbedCoast(this, fromS, state, toS - fromS, offsets);
        coast.AdvanceTo(toS);
        for (int column = 0; column < 6; column++)
        {
            (Vec3 position, Vec3 velocity) = coast.Offset(column);
            for (int row = 0; row < 3; row++)
            {
                (transition[6 * row + column], transition[6 * (3 + row) + column]) = (position[row], velocity[row]);
            }
        }

        return coast.State;
    }

    /// <summary>The frame of a coasting target.</summary>
    internal LvlhFrame FrameAt(LvlhConvention convention, double timeS, in InertialState target) =>
        convention.Frame(Motion(timeS, target), _bodies[convention.GuideBody()].MotionAt(timeS));

    /// <summary>Σ 3μ/r⁴ over the Moon and the bodies, in 1/(m s²).</summary>
    internal double CurvatureAt(double timeS, Vec3 positionM)
    {
        double sum = 0;
        var fields = new PointGravity[MassCount];
        AccelerationAt(timeS, positionM, fields);
        foreach (PointGravity field in fields)
        {
            sum += field.Curvature;
        }

        return sum;
    }

    /// <summary>The acceleration relative to the Moon. It also writes the field of each mass at that place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal Vec3 AccelerationAt(double timeS, Vec3 positionM, Span<PointGravity> fields)
    {
        fields[0] = new(moonMuM3ps2, positionM);
        Vec3 acceleration = fields[0].Acceleration;
        for (int i = 0; i < _bodies.Length; i++)
        {
            // The axes fall with the Moon, so a body acts only by the difference of its pulls here and there.
            (double mu, Vec3 bodyM) = (_bodies[i].MuM3ps2, _bodies[i].PositionAt(timeS));
            acceleration += new PointGravity(mu, -bodyM).RelativeAcceleration(positionM);
            fields[1 + i] = new(mu, positionM - bodyM);
        }

        return acceleration;
    }
}
