using System.Runtime.CompilerServices;
using Nrho.Contracts.Model;
using Nrho.Numerics;

namespace Nrho.Contracts.Motion;

/// <summary>The gravity about the target, and one piece of the motion in it. Nothing here allocates.</summary>
internal static class Surroundings
{
    /// <summary>No piece is shorter than its span over this, which bounds a table whatever a package claims.</summary>
    public const int MaxExtraPieces = 50_000;

    public static int MassCount(this SimulationSection simulation) => simulation.Bodies.Count + 1;

    /// <summary>Writes the field of the Moon, and then of each body.</summary>
    /// <returns>The square of the faster of the gravity gradient's own rate and the Moon's passing.</returns>
    public static double FieldsAt(this SimulationSection simulation, double timeS, Span<PointGravity> fields)
    {
        Kinematics target = simulation.Target.At(timeS);
        fields[0] = new(simulation.MoonMuM3ps2, target.PositionM);
        double strength = fields[0].Strength;
        for (int i = 0; i < simulation.Bodies.Count; i++)
        {
            ThirdBody body = simulation.Bodies[i];
            fields[1 + i] = new(body.MuM3ps2, target.PositionM - body.Track.At(timeS).PositionM);
            strength += fields[1 + i].Strength;
        }

        return Math.Max(2 * strength, target.VelocityMps.LengthSquared / target.PositionM.LengthSquared);
    }

    /// <summary>Σ 3μ/r⁴ over the masses, in 1/(m s²).</summary>
    public static double CurvatureAt(this SimulationSection simulation, double timeS)
    {
        Span<PointGravity> fields = stackalloc PointGravity[simulation.MassCount()];
        simulation.FieldsAt(timeS, fields);
        double sum = 0;
        foreach (PointGravity field in fields)
        {
            sum += field.Curvature;
        }

        return sum;
    }

    /// <summary>Writes the fields that <see cref="Cross"/> needs for a piece that no table has.</summary>
    public static void FieldsOver(
        this SimulationSection simulation, double fromS, double toS, Span<PointGravity> fields)
    {
        for (int point = 0; point < 3; point++)
        {
            simulation.FieldsAt(double.Lerp(fromS, toS, point / 2.0), fields[(point * simulation.MassCount())..]);
        }
    }

    /// <summary>Nyström's fourth-order method, in inertial axes, where no force depends on the velocity.</summary>
    /// <param name="offset">The chaser's state at the piece's start.</param>
    /// <param name="h">The piece's length in seconds.</param>
    /// <param name="fields">Each mass's field at its start, then at its middle, then at its end.</param>
    /// <param name="pushesMps2">What acts besides gravity at those three times.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static InertialState Cross(
        in InertialState offset, double h, ReadOnlySpan<PointGravity> fields, ReadOnlySpan<Vec3> pushesMps2)
    {
        (Vec3 r, Vec3 v) = offset;
        int masses = fields.Length / 3;
        Vec3 first = Acceleration(fields[..masses], r, pushesMps2[0]);
        Vec3 middle = Acceleration(fields.Slice(masses, masses), r + h / 2 * v + h * h / 8 * first, pushesMps2[1]);
        Vec3 last = Acceleration(fields[(2 * masses)..], r + h * v + h * h / 2 * middle, pushesMps2[2]);
        return new(r + (h * v + h * h / 6 * (first + 2 * middle)), v + h / 6 * (first + 4 * middle + last));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vec3 Acceleration(ReadOnlySpan<PointGravity> fields, Vec3 offsetM, Vec3 sum)
    {
        foreach (ref readonly PointGravity field in fields)
        {
            sum += field.RelativeAcceleration(offsetM);
        }

        return sum;
    }
}
