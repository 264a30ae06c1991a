using Nrho.Numerics;

namespace Nrho.Contracts.Model;

/// <summary>The motion of [ρ; ρ̇] in LVLH, linearised about the target and cut into steps.</summary>
public sealed record LinearModel
{
    /// <summary>Rules are judged at the fractions 0.1, 0.2, …, 1 of each step.</summary>
    public const int SamplesPerStep = 10;

    /// <summary>Stands in until a flight's schedule has been linearised.</summary>
    internal static LinearModel Empty { get; } =
        new() { Transition = new(6, 6, []), InteriorTransition = new(3, 6, []), GravityCurvature = [] };

    /// <summary>2N blocks of 6×6, or N with legs. Block k is Φ(t_k+1, t_k).</summary>
    public required BlockArray Transition { get; init; }

    /// <summary>
    /// q + 1 blocks of 6×3 for each of <see cref="Transition"/>. Block k(q + 1) + l is Γ(k, l). Null without electric
    /// thrusters.
    /// </summary>
    public BlockArray? Thrust { get; init; }

    /// <summary>9N blocks of 3×6. Block 9k + s − 1 holds the position rows of Φ(t_k + sΔT/10, t_k), s = 1..9.</summary>
    public required BlockArray InteriorTransition { get; init; }

    /// <summary>
    /// 9N blocks of 3×6, ordered as <see cref="InteriorTransition"/>: the position there that results from the thrust
    /// (1 − τ) a + τ b over step k, as a matrix on [a; b]. Null without electric thrusters.
    /// </summary>
    public BlockArray? InteriorThrust { get; init; }

    /// <summary>
    /// N values, in 1/(m s²): the greatest Σ 3μ/r⁴ over the bodies at the fractions 0, 0.1, …, 1 of step k. Times the
    /// squared range, it bounds the acceleration that the linear model leaves out.
    /// </summary>
    public required IReadOnlyList<double> GravityCurvature { get; init; }

    /// <summary>
    /// N blocks of 6×3. Block k is the state at t_k+1 that a constant acceleration in inertial axes gives over step k.
    /// Null if the flight has no disturbance.
    /// </summary>
    public BlockArray? Disturbance { get; init; }

    /// <summary>Null if no leg has a keep-out sphere.</summary>
    public DriftModel? Drift { get; init; }
}
