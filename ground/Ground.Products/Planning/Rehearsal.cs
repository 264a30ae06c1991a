using Nrho.Contracts.Model;

namespace Nrho.Ground.Products.Planning;

/// <summary>A flight of a <see cref="Rehearser"/>, as the chaser's estimates have it.</summary>
/// <param name="Path">The states and the burns.</param>
/// <param name="DeltaVMps">Of those burns.</param>
/// <param name="LosesPromiseAt">The first node without a plan that fits the risk, if there is one.</param>
/// <param name="Arrives">False for a single window that ends too far or too fast.</param>
internal sealed record Rehearsal(FlightPlan Path, double DeltaVMps, int? LosesPromiseAt, bool Arrives);
