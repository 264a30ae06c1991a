using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;

namespace Nrho.Contracts.Packaging.Codec;

/// <summary>From the model to the fields of docs/package-format.md, in their order.</summary>
internal static class ContentEncoder
{
    public static Map Encode(UplinkPackage package, StackForm form, int version) =>
    [
        ("identity", new Map
        {
            { "name", package.Identity.Name },
            { "spacecraft", package.Identity.Spacecraft },
            { "sequence", package.Identity.Sequence },
        }),
        ("provenance", new Map
        {
            { "tool_version", package.Provenance.ToolVersion },
            { "scenario", package.Provenance.Scenario },
            { "sources", package.Provenance.Sources.Select(Encode).ToArray() },
        }),
        ("flight", new FlightEncoder(version).Encode(package.Flight, form)),
        ("simulation", Encode(package.Simulation)),
    ];

    private static Map Encode(SourceFile source) =>
        [("role", source.Role), ("path", source.Path), ("sha256", source.Sha256)];

    private static Map Encode(SimulationSection simulation) =>
    [
        ("start_tai_ns", simulation.Start?.TaiNanoseconds),
        ("frame", simulation.Frame.Name()),
        ("moon_mu_m3ps2", simulation.MoonMuM3ps2),
        ("target", Encode(simulation.Target)),
        ("bodies", simulation.Bodies.Select(Encode).ToArray()),
        ("truth", new Map
        {
            { "pointing_bias_rad", simulation.Truth.PointingBiasRad },
            { "noise_scale", simulation.Truth.NoiseScale },
            { "missed_steps", simulation.Truth.MissedSteps.ToArray() },
        }),
    ];

    private static Map Encode(ThirdBody body) =>
        [("name", body.Name), ("mu_m3ps2", body.MuM3ps2), ("track", Encode(body.Track))];

    private static Map Encode(Track track)
    {
        Kinematics[] samples = track.Samples.ToArray();
        return
        [
            ("times_s", RealArray.Encode(track.TimesS.ToArray())),
            ("position_m", RealArray.Encode(samples, sample => sample.PositionM)),
            ("velocity_mps", RealArray.Encode(samples, sample => sample.VelocityMps)),
            ("acceleration_mps2", RealArray.Encode(samples, sample => sample.AccelerationMps2)),
        ];
    }
}
