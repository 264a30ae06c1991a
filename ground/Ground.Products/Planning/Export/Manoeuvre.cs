using Nrho.Contracts.Motion;
using Nrho.Ground.Products.Planning.Burns;
using Nrho.Numerics;

namespace Nrho.Ground.Products.Planning.Export;

/// <summary>What an OPM can hold: an impulse, or an acceleration that is constant in inertial axes.</summary>
/// <param name="Burn">What it is, or is a part of.</param>
/// <param name="TimeS">Its ignition, from the flight's start.</param>
/// <param name="DurationS">Zero for an impulse.</param>
/// <param name="DeltaVMps">In inertial axes.</param>
/// <param name="PropellantKg">Its share of the burn's.</param>
internal sealed record Manoeuvre(Burn Burn, double TimeS, double DurationS, Vec3 DeltaVMps, double? PropellantKg)
{
    // A pair of manoeuvres spans no more of the target's motion about the Moon than this.
    private const double LongestTurnRad = 0.1;
    private const int MostPairs = 50;

    /// <summary>
    /// A ramp of thrust in a turning frame becomes pairs of equal length. Each pair has the integral and the first
    /// moment of the thrust that it stands for, and so leaves the same velocity and position.
    /// </summary>
    public static IEnumerable<Manoeuvre> Of(FlownPlan flown, Burn burn)
    {
        if (!burn.Thrust.IsOn)
        {
            return [new(burn, burn.TimeS, 0, Inertial(burn.TimeS, burn.VectorMps), burn.PropellantKg)];
        }

        double turnRad =
            burn.DurationS * Enumerable.Range(0, 3).Max(i => RateRadps(burn.TimeS + i * burn.DurationS / 2));
        int pairs = (int)Math.Clamp(Math.Ceiling(turnRad / LongestTurnRad), 1, MostPairs);
        double halfS = burn.DurationS / (2 * pairs);
        Vec3[] parts = [.. Enumerable.Range(0, pairs).SelectMany(pair => Pair(burn.TimeS + (2 * pair + 1) * halfS))];
        double sumMps = parts.Sum(part => part.Length);
        return parts.Select((part, i) =>
            new Manoeuvre(burn, burn.TimeS + i * halfS, halfS, part, burn.PropellantKg * part.Length / sumMps));

        // Gauss's two-point rule gives the integral I and the moment M about the middle, and the halves are I/2 ∓ M/h.
        Vec3[] Pair(double middleS)
        {
            double offsetS = halfS / Math.Sqrt(3);
            (Vec3 early, Vec3 late) = (Thrust(middleS - offsetS), Thrust(middleS + offsetS));
            (Vec3 half, Vec3 tilt) = (halfS / 2 * (early + late), offsetS * (late - early));
            return [half - tilt, half + tilt];
        }

        Vec3 Thrust(double timeS) =>
            Inertial(timeS, burn.Thrust.AccelerationMps2((timeS - burn.TimeS) / burn.DurationS));

        Vec3 Inertial(double timeS, Vec3 vector) => flown.Simulation.FrameAt(timeS).Axes.TransposeTimes(vector);

        double RateRadps(double timeS)
        {
            Kinematics target = flown.Simulation.Target.At(timeS);
            return target.VelocityMps.Length / target.PositionM.Length;
        }
    }
}
