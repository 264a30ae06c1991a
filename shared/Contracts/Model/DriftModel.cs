using Nrho.Numerics;

namespace Nrho.Contracts.Model;

/// <summary>
/// The linear free drift from each node that has a keep-out sphere. All drifts share one grid of times, on which the
/// state is the offset from the target in inertial axes, since a range is the same in every frame. Each block acts on
/// [state; a], where a is a constant acceleration in those axes.
/// </summary>
public sealed record DriftModel
{
    internal const int MaxTimes = 20_000;

    /// <summary>
    /// M rising times, from no later than the first drift's start to no earlier than the last one's end. They lie
    /// close enough for the cubic through two neighbours' positions and velocities to stand for the drift between.
    /// </summary>
    public required IReadOnlyList<double> TimesS { get; init; }

    /// <summary>M − 1 blocks of 6×9. Block j gives the state at time j + 1 from that at time j.</summary>
    public required BlockArray Transition { get; init; }

    /// <summary>
    /// A block of 6×9 for each node with a sphere, in order. From the state just after the node's impulse, in the
    /// flight's frame, it gives the same drift's state, run backwards, at <see cref="IntervalOf"/> the node's time.
    /// </summary>
    public required BlockArray Entry { get; init; }

    /// <summary>
    /// M − 1 vectors 3μ d/|d|⁵ in 1/(m s²), for the target at d from the Moon in the middle of each interval. They give
    /// the Moon's pull to the second order in the offset.
    /// </summary>
    public required IReadOnlyList<Vec3> MoonCurvature { get; init; }

    /// <summary>M − 1 values: Σ 3μ/r⁴ over the other bodies, in the middle of each interval.</summary>
    public required IReadOnlyList<double> OtherCurvature { get; init; }

    /// <summary>The last j below M − 1 whose time is at most the given one.</summary>
    public int IntervalOf(double timeS)
    {
        int interval = 0;
        while (interval < TimesS.Count - 2 && TimesS[interval + 1] <= timeS)
        {
            interval++;
        }

        return interval;
    }
}
