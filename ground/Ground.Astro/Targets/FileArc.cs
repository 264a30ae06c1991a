using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Ground.Astro.Targets;

/// <summary>
/// The part of a window in which one segment of a target's file rules. Times count from the window's start.
/// </summary>
/// <param name="FromS">Where the part begins.</param>
/// <param name="ToS">Where it ends.</param>
/// <param name="States">
/// The segment's states in and just around the part, in the file's order, about its centre.
/// </param>
/// <param name="CentreAt">The state of that centre about the Moon.</param>
internal sealed record FileArc(
    double FromS, double ToS, IReadOnlyList<TimedState> States, Func<double, InertialState> CentreAt)
{
    /// <summary>The rotation from the axes of the states to ICRF, if they differ.</summary>
    public Mat3? Axes { get; init; }

    /// <summary>The state about the centre at any time, if the format defines one.</summary>
    public Func<double, InertialState>? Interpolate { get; init; }
}
