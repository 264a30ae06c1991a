using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Checks;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Time;
using Nrho.Numerics;

namespace Nrho.Contracts.Packaging.Codec;

internal static class SimulationDecoder
{
    /// <summary>The years 1800 to 2200, which leave room for any window in 64 bits of nanoseconds.</summary>
    private static readonly Interval StartTaiNs = new(-6.4e18, 6.4e18);

    public static SimulationSection Decode(Node node, FlightSection flight, int version)
    {
        double endS = new Schedule(flight).SpanS;
        SimulationSection simulation = new()
        {
            Start = node["start_tai_ns"].Optional is { } start ? new Epoch(start.IntegerIn(StartTaiNs)) : null,
            Frame = Frame(node["frame"], version),
            MoonMuM3ps2 = node["moon_mu_m3ps2"].RealIn(Limits.MuM3ps2),
            Target = Track(node["target"], endS),
            Bodies = Bodies(node["bodies"], endS),
            Truth = Truth(node["truth"], flight.Steps),
        };
        node["frame"].Place.Demand(
            simulation is { Frame: not LvlhConvention.Sun } or { Start: not null, Bodies.Count: > 1 },
            "is sun, which needs a date and the Sun as the second body");
        return simulation;
    }

    private static LvlhConvention Frame(Node node, int version)
    {
        LvlhConvention[] known = [.. Enum.GetValues<LvlhConvention>().Where(frame => version >= 2 || frame.IsLvlh())];
        string[] names = [.. known.Select(LvlhConventions.Name)];
        node.Place.Demand(names.Contains(node.Text), $"must be {string.Join(" or ", names)}");
        return known[Array.IndexOf(names, node.Text)];
    }

    private static ThirdBody[] Bodies(Node node, double endS) =>
        node.Items.Length is >= 1 and <= PackageFormat.MaxBodies
            ? [.. node.Items.Select(body => Body(body, endS))]
            : throw node.Refuse(PackageFault.WrongDimension, $"must have 1 to {PackageFormat.MaxBodies} entries");

    private static ThirdBody Body(Node node, double endS) =>
        new(node["name"].Name, node["mu_m3ps2"].RealIn(Limits.MuM3ps2), Track(node["track"], endS));

    private static Truth Truth(Node node, int steps)
    {
        List<int> missed = [];
        foreach (Node step in node["missed_steps"].Items)
        {
            // Each is later than the one before.
            missed.Add((int)step.IntegerIn(new(missed is [.., int last] ? last + 1 : 0, steps)));
        }

        return new(
            node["pointing_bias_rad"].VectorIn(Limits.PointingBiasRad),
            node["noise_scale"].RealIn(Limits.NoiseScale),
            missed);
    }

    private static Track Track(Node node, double endS)
    {
        double[] times = RealArray.DecodeTimes(node["times_s"], PackageFormat.MaxTrackSamples);

        // 2N·ΔT may differ from twice the window's duration in its last bits.
        node["times_s"].Place.Demand(
            times[0] <= 0 && times[^1] >= endS * (1 - SettingsCheck.Rounding),
            FormattableString.Invariant($"must cover 0 to {endS} s"));
        Vec3[] position = RealArray.DecodeVectors(node["position_m"], times.Length);
        Vec3[] velocity = RealArray.DecodeVectors(node["velocity_mps"], times.Length);
        Vec3[] acceleration = RealArray.DecodeVectors(node["acceleration_mps2"], times.Length);
        return new(times, [.. position.Select((r, i) => new Kinematics(r, velocity[i], acceleration[i]))]);
    }
}
