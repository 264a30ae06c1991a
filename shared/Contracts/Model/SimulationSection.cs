using Nrho.Contracts.Motion;
using Nrho.Contracts.Time;
using Nrho.Numerics;

namespace Nrho.Contracts.Model;

/// <summary>
/// The truth that only a plant sees. Tracks are Moon-centred and inertial, and cover <see cref="Schedule.SpanS"/>.
/// </summary>
public sealed record SimulationSection
{
    /// <summary>The date of t_0, if the window has one. The inertial axes are then ICRF's.</summary>
    public Epoch? Start { get; init; }

    public required LvlhConvention Frame { get; init; }

    public required double MoonMuM3ps2 { get; init; }

    public required Track Target { get; init; }

    /// <summary>The attracting bodies other than the Moon: the Earth first, and on a date then the Sun.</summary>
    public required IReadOnlyList<ThirdBody> Bodies { get; init; }

    public required Truth Truth { get; init; }

    public LvlhFrame FrameAt(double timeS) => Frame.Frame(Target.At(timeS), Bodies[Frame.GuideBody()].Track.At(timeS));
}

/// <summary>A point mass and its motion about the Moon.</summary>
public sealed record ThirdBody(string Name, double MuM3ps2, Track Track);

/// <summary>How the simulated chaser differs from what its controller is told.</summary>
/// <param name="PointingBiasRad">The fixed misalignment, as a rotation vector.</param>
/// <param name="NoiseScale">Multiplies every random σ.</param>
/// <param name="MissedSteps">The steps at which no thruster fires, in rising order.</param>
public sealed record Truth(Vec3 PointingBiasRad, double NoiseScale, IReadOnlyList<int> MissedSteps);
