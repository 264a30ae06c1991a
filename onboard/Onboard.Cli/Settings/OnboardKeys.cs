using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Onboard.Cli.Settings;

/// <summary>The scenario keys that need no new package: no matrix, track or plan has to follow them.</summary>
internal static class OnboardKeys
{
    private static readonly OrderedDictionary<string, Change> Changes = new()
    {
        ["arrival.within_m"] = Arrival((old, value) => old with { WithinM = value.Number(Limits.ExtentM) }),
        ["arrival.speed_mps"] = Arrival((old, value) => old with { SpeedMps = value.Number(Limits.SpeedMps) }),
        ["chaser.position_m"] = Start((old, value) => old with { PositionM = value.Vector(Limits.PositionM) }),
        ["chaser.velocity_mps"] = Start((old, value) => old with { VelocityMps = value.Vector(Limits.VelocityMps) }),
        ["truth.pointing_bias_deg"] = Truth((old, value, _) => old with { PointingBiasRad = BiasRad(value) }),
        ["truth.noise_scale"] = Truth((old, value, _) => old with { NoiseScale = value.Number(Limits.NoiseScale) }),
        ["truth.missed_steps"] =
            Truth((old, value, steps) => old with { MissedSteps = value.WholeNumbers(new(0, steps)) }),
        ["chaser.position_sigma_m"] = Vehicle((old, value) =>
            old with { Scatter = old.Scatter with { PositionSigmaM = value.Number(Limits.PositionSigmaM) } }),
        ["chaser.velocity_sigma_mps"] = Vehicle((old, value) =>
            old with { Scatter = old.Scatter with { VelocitySigmaMps = value.Number(Limits.VelocitySigmaMps) } }),
        ["impulsive.scale_sigma"] = Vehicle((old, value) =>
            old with { Impulsive = Present(old.Impulsive, value) with { ScaleSigma = Scale(value) } }),
        ["electric.scale_sigma"] = Vehicle((old, value) =>
            old with { Electric = Present(old.Electric, value) with { ScaleSigma = Scale(value) } }),
        ["navigation.scale_sigma"] = Vehicle((old, value) =>
            old with { Navigation = old.Navigation with { ScaleSigma = Scale(value) } }),
        ["navigation.bearing_bias_sigma_deg"] = Vehicle((old, value) =>
            old with { Navigation = old.Navigation with { BearingBiasSigmaRad = SigmaRad(value) } }),
        ["disturbance.acceleration_sigma_mps2"] = Vehicle((old, value) =>
            old with { DisturbanceSigmaMps2 = value.Number(Limits.ThrustErrorMps2) }),
    };

    private delegate Overrides Change(Overrides old, NumberSetting value);

    public static IReadOnlyList<string> Names => Changes.Keys;

    public static Overrides Apply(Overrides old, NumberSetting setting) => Changes[setting.Key](old, setting);

    private static Change Arrival(Func<ArrivalRule, NumberSetting, ArrivalRule> change) => (old, value) =>
        old.Package.Flight is { HasLegs: false } flight
            ? old with
            {
                Package = old.Package with { Flight = flight with { Arrival = change(flight.Arrival, value) } },
            }
            : throw value.Refusal("a flight in legs has no arrival. It ends by the rules of its last leg.");

    private static Change Start(Func<LvlhState, NumberSetting, LvlhState> change) => (old, value) =>
        old with { Conditions = old.Conditions with { Start = change(old.Conditions.Start, value) } };

    private static Change Truth(Func<Truth, NumberSetting, int, Truth> change) => (old, value) => old with
    {
        Conditions = old.Conditions with { Truth = change(old.Conditions.Truth, value, old.Package.Flight.Steps) },
    };

    private static Change Vehicle(Func<FlightSection, NumberSetting, FlightSection> change) => (old, value) => old with
    {
        Conditions = old.Conditions with { Vehicle = change(old.Conditions.Vehicle ?? old.Package.Flight, value) },
    };

    private static T Present<T>(T? thrusters, NumberSetting value) =>
        thrusters ?? throw value.Refusal("the chaser has no thrusters of this type.");

    private static double Scale(NumberSetting value) => value.Number(Limits.ScaleSigma);

    private static double SigmaRad(NumberSetting value) =>
        double.DegreesToRadians(value.Number(InDegrees(Limits.PointingSigmaRad)));

    private static Vec3 BiasRad(NumberSetting value)
    {
        (double x, double y, double z) = value.Vector(InDegrees(Limits.PointingBiasRad));
        return new(double.DegreesToRadians(x), double.DegreesToRadians(y), double.DegreesToRadians(z));
    }

    private static Interval InDegrees(Interval radians) =>
        new(double.RadiansToDegrees(radians.Min), double.RadiansToDegrees(radians.Max));
}
