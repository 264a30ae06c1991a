using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Guidance.Rules;

/// <summary>What is expected of the state at one moment of a plan.</summary>
/// <param name="State">Its mean.</param>
/// <param name="DisturbanceMps2">The estimate of the disturbance.</param>
/// <param name="Spread">The margins that its errors will call for on an axis, roughly.</param>
/// <param name="Lean">
/// Zero, but in the ground's search: a unit vector to the side on which to pass whatever the plan runs into.
/// </param>
internal readonly record struct Expectation(
    LvlhState State,
    Vec3 DisturbanceMps2,
    (double PositionM, double VelocityMps, double DisturbanceMps2) Spread,
    Vec3 Lean);

/// <summary>A rule that is not convex. It stands as faces that touch it where the last plan came nearest.</summary>
internal interface IPlanFollower
{
    /// <summary>They all hold at the same single moment.</summary>
    Face[] Faces { get; }

    /// <summary>Sets each face's limit. It allocates nothing, and does not depend on earlier calls.</summary>
    void Follow(in Expectation expected);
}
