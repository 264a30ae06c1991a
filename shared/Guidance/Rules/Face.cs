using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Numerics;

namespace Nrho.Guidance.Rules;

/// <summary>OnPosition · ρ + OnVelocity · ρ̇ + OnDisturbance · a ≤ Offset, in m, or in m/s if ρ has no part.</summary>
/// <param name="OnPosition">It need not be of unit length.</param>
/// <param name="OnVelocity">Its part.</param>
/// <param name="Offset">The bound.</param>
/// <param name="OnDisturbance">Beyond what the disturbance does within the step.</param>
/// <param name="ErrorSigma">Of the half-space as a model of its rule.</param>
internal readonly record struct HalfSpace(
    Vec3 OnPosition,
    Vec3 OnVelocity,
    double Offset,
    Vec3 OnDisturbance = default,
    double ErrorSigma = 0)
{
    /// <summary>For a face that its rule has no use for at present.</summary>
    public static HalfSpace Everywhere => new(Vec3.Zero, Vec3.Zero, double.PositiveInfinity, Vec3.Zero, 1);

    public bool IsOnSpeed => OnPosition == Vec3.Zero;

    public double Tolerance => IsOnSpeed ? 0 : FlightRule.ToleranceM;

    /// <summary>normal · ρ ≤ offset.</summary>
    public static HalfSpace OfPosition(Vec3 normal, double offsetM) => new(normal, Vec3.Zero, offsetM);

    /// <summary>normal · ρ̇ ≤ offset.</summary>
    public static HalfSpace OfVelocity(Vec3 normal, double offsetMps) => new(Vec3.Zero, normal, offsetMps);

    /// <summary>Above zero outside.</summary>
    public double Excess(in LvlhState state, Vec3 disturbanceMps2) => OnPosition.Dot(state.PositionM)
        + OnVelocity.Dot(state.VelocityMps) + OnDisturbance.Dot(disturbanceMps2) - Offset;
}

/// <summary>Successive samples of one stage. Sample 0 is just after its impulse, and 1 to 10 are its tenths.</summary>
internal readonly record struct Moments(int Stage, int First, int Last)
{
    public int Count => Last - First + 1;
}

/// <summary>A half-space that the state must keep at some moments, each of which is a row of the program.</summary>
/// <param name="rule">The rule that it stands for, so that a message can name it.</param>
/// <param name="leg">That rule's leg.</param>
/// <param name="moments">When it holds.</param>
/// <param name="limit">What holds.</param>
internal sealed class Face(FlightRule rule, int leg, Moments moments, HalfSpace limit)
{
    public FlightRule Rule => rule;

    public int Leg => leg;

    public Moments Moments => moments;

    public HalfSpace Limit { get; set; } = limit;

    /// <summary>Whether it bounds the position all through a step.</summary>
    public bool IsWall { get; } = moments.Count >= FlightStages.Samples && limit.OnVelocity == Vec3.Zero;

    /// <summary>Whether the step before has the same wall.</summary>
    public bool IsInherited { get; set; }

    /// <summary>Whether the step after has the same wall.</summary>
    public bool IsHandedOn { get; set; }

    /// <summary>Whether an <see cref="IPlanFollower"/> moves it.</summary>
    public bool Follows { get; init; }

    /// <summary>
    /// How far its stage's burns move its first row, from 0 to 1: one is as an impulse moves a speed, or the position a
    /// step later.
    /// </summary>
    public double Grip { get; set; }

    /// <summary>Its first row among those of its stage. The others follow.</summary>
    public int FirstRow { get; set; }

    public int EndRow => FirstRow + moments.Count;
}
