using Nrho.Numerics;
using static System.FormattableString;

namespace Nrho.Flight.Tests.Guarded;

/// <summary>
/// Seeded flights in legs, far from the examples: any axis, frame and place on the orbit, a start on any side, either
/// thruster type or both, and every error. They end at a hold point, in the corridor, or docked.
/// </summary>
internal sealed class RandomApproaches(int seed)
{
    private readonly CsCheck.PCG _random = new(2, 0x9E3779B97F4A7C15UL * (ulong)(seed + 1));

    /// <param name="kernel">With this ephemeris, the target is a dated 9:2 orbit and the frame is the Sun's.</param>
    public string Toml(string? kernel = null)
    {
        Vec3 axis = Direction();
        double holdM = Between(200, 900), sphereM = holdM * Uniform(0.25, 0.55), rangeM = holdM * Between(2, 10);
        double durationS = 3600 * Between(2, 7), halfAngleDeg = Between(8, 25), errorDeg = Between(0.1, 0.8);
        int steps = (int)Between(10, 30), legs = 1 + (int)Uniform(0, 4);
        return Invariant($"""
            name = "approach-{seed}"
            {(kernel is null ? Undated() : Dated(kernel))}
            [window]
            after_perilune_s = {(Chance(0.35) ? Uniform(-8e4, 1e4) : Uniform(0, 5.5e5))}
            [chaser]
            position_m = {rangeM * Direction()}
            velocity_mps = {Box(0.2 * rangeM / durationS)}
            position_sigma_m = {rangeM * Between(1e-3, 1e-2)}
            velocity_sigma_mps = {Between(5e-4, 5e-3)}
            {Thrusters()}
            [pointing]
            sigma_deg = {errorDeg}
            bias_sigma_deg = {errorDeg}
            [navigation]
            position_sigma_m = {Between(0.003, 0.015)}
            position_sigma_per_range = {Between(5e-4, 4e-3)}
            velocity_sigma_mps = {Between(3e-4, 2e-3)}
            scale_sigma = {Uniform(0, 0.01)}
            bearing_bias_sigma_deg = {Uniform(0, 0.2)}
            [disturbance]
            acceleration_sigma_mps2 = {Between(5e-9, 1e-7)}
            [safety]
            drift_s = {3600 * Between(6, 24)}
            [corridor]
            half_angle_deg = {halfAngleDeg}
            half_width_m = {Between(0.25, 1)}
            axis = {axis}
            [truth]
            pointing_bias_deg = {Box(1.5 * errorDeg)}
            [[leg]]
            name = "in"
            duration_s = {durationS}
            steps = {steps}
            end_m = {holdM * axis}
            end_within_m = {0.08 * holdM}
            keep_out_m = {sphereM}
            {(legs > 1 ? Hold(holdM, sphereM) : "")}
            {(legs > 2 ? Final(axis, holdM, docks: legs > 3 || Chance(0.5)) : "")}
            """);
    }

    private string Undated()
    {
        string[] frames = ["lvlh-synodic", "lvlh-inertial", "inertial"];
        return Invariant($"""
            [environment]
            model = "{(Chance(0.5) ? "cr3bp" : "er3bp")}"
            frame = "{frames[(int)Uniform(0, 3)]}"
            [target]
            family = "{(Chance(0.75) ? "l2" : "l1")}-{(Chance(0.5) ? "south" : "north")}"
            perilune_radius_km = {Between(3000, 15_000)}
            """);
    }

    private string Dated(string kernel) => Invariant($"""
        [environment]
        model = "ephemeris"
        frame = "sun"
        kernel = '{kernel}'
        [target]
        family = "l2-{(Chance(0.5) ? "south" : "north")}"
        resonance = "9:2"
        perilune_epoch = "{new DateTime(2026, 1, 1).AddDays(Uniform(0, 1200)):s}Z"
        """);

    private string Hold(double holdM, double sphereM) => Invariant($"""
        [[leg]]
        name = "hold"
        duration_s = {Between(600, 1800)}
        steps = {(int)Uniform(4, 10)}
        hold_within_m = {0.11 * holdM}
        keep_out_m = {sphereM}
        """);

    private string Final(Vec3 axis, double holdM, bool docks)
    {
        double gateM = Between(10, 25), speedMps = Between(0.1, 0.25), finalS = gateM / Uniform(0.06, 0.085);
        string corridor = Invariant($"""
            [[leg]]
            name = "corridor"
            duration_s = {holdM / speedMps}
            steps = {(int)Uniform(20, 40)}
            end_m = {gateM * axis}
            end_within_m = {0.15 * gateM}
            in_corridor = true
            max_closing_mps = {1.6 * speedMps}

            """);
        return !docks ? corridor : corridor + Invariant($"""
            [[leg]]
            name = "final"
            duration_s = {finalS}
            steps = {(int)(finalS / Uniform(7, 12))}
            in_corridor = true
            max_closing_mps = 0.12
            dock = true
            """);
    }

    private string Thrusters()
    {
        double kind = Uniform(0, 1), noiseMps = Between(5e-5, 4e-4);
        string impulsive = Invariant($"""
            [impulsive]
            max_mps = {Between(0.15, 1.5) * (Vec3.All(1) + Box(0.5))}
            sigma_mps = {noiseMps}
            bias_max_mps = {noiseMps * Uniform(0, 1)}
            min_mps = {(Chance(0.5) ? Between(3e-4, 2e-3) : 0)}
            scale_sigma = {Uniform(0, 0.02)}

            """);
        string electric = Invariant($"""
            [electric]
            max_mps2 = {Between(3e-4, 3e-3) * (Vec3.All(1) + Box(0.5))}
            sigma_mps2 = {noiseMps / 600}
            bias_max_mps2 = {noiseMps / 600 * Uniform(0, 1)}
            spline_degree = {(int)Uniform(0, 6)}
            scale_sigma = {Uniform(0, 0.02)}
            """);
        return kind < 0.5 ? impulsive : kind < 0.8 ? electric : impulsive + electric;
    }

    private double Uniform(double low, double high) => low + (high - low) * _random.Next() / 4294967296.0;

    // Uniform in the logarithm.
    private double Between(double low, double high) => low * Math.Pow(high / low, Uniform(0, 1));

    private bool Chance(double probability) => Uniform(0, 1) < probability;

    private Vec3 Box(double half) => new(Uniform(-half, half), Uniform(-half, half), Uniform(-half, half));

    private Vec3 Direction() => Box(1).Normalized();
}
