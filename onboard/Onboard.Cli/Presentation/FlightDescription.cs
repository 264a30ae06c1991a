using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Simulation.Flights;
using static Nrho.Tooling.Presentation.Readable;

namespace Nrho.Onboard.Cli.Presentation;

/// <summary>What was flown, for the head of a report. An error that is zero is left out.</summary>
internal static class FlightDescription
{
    private const int MostLetters = 300;

    private static readonly double Degrees = double.RadiansToDegrees(1);

    public static IEnumerable<Fact> Of(UplinkPackage package, FlightConditions conditions)
    {
        (FlightSection flight, Truth truth) = (conditions.Vehicle ?? package.Flight, conditions.Truth);
        var schedule = new Schedule(package.Flight);
        string? startUtc = package.Simulation.Start?.RoundToMilliseconds().ToString();
        yield return new("orbit", Orbit(package, schedule.DurationS));
        yield return flight.HasLegs
            ? new("flight", Join(
                $"{Count(flight.Legs.Count, "leg")} in {Duration(schedule.DurationS)}",
                Count(flight.Steps, "step"),
                startUtc is null ? null : $"from {startUtc}",
                schedule.DriftNodes.Count == 0 ? null : $"a free drift lasts {Duration(flight.DriftS)}"))
            : new("window", $"{Window(flight.Steps, flight.StepDurationS, startUtc)}; to {flight.Arrival.Demand()}");
        yield return new("start", Join(
            $"{Vector(conditions.Start.PositionM)} m and {Vector(conditions.Start.VelocityMps)} m/s, " +
            $"in the {package.Simulation.Frame.Name()} frame",
            flight.Scatter == default
                ? null
                : $"σ {flight.Scatter.PositionSigmaM} m and {flight.Scatter.VelocitySigmaMps} m/s"));
        yield return new("thrusters", Thrusters(flight));
        yield return new("navigation", Navigation(flight.Navigation));
        if (schedule.Legs.Any(leg => leg.Find<CorridorRule>() is not null))
        {
            yield return Cone(flight.Corridor);
        }

        yield return new("truth", Join(
            $"misalignment {Vector(Degrees * truth.PointingBiasRad)}°",
            Sigma("disturbance", flight.DisturbanceSigmaMps2, " m/s²"),
            $"noise × {truth.NoiseScale}",
            truth.MissedSteps.Count == 0 ? null : $"no thrust at steps {string.Join(", ", truth.MissedSteps)}"));
    }

    public static Fact Cone(Corridor cone) => new(
        "cone",
        $"±{Setting(Degrees * cone.HalfAngleYRad)}° by ±{Setting(Degrees * cone.HalfAngleZRad)}° about " +
        $"{Vector(cone.Axis)}, from an opening of ±{Setting(cone.HalfWidthYM)} m by ±{Setting(cone.HalfWidthZM)} m");

    // Only the scenario names the orbit. It is resolved, and so has one key on each line.
    private static string Orbit(UplinkPackage package, double durationS)
    {
        string[] lines = package.Provenance.Scenario.Split('\n', StringSplitOptions.TrimEntries);
        string named = string.Join(
            ", ",
            Table("target").Concat(Table("environment").Concat(Table("window"))
                    .Where(line => line.Split(' ')[0] is "model" or "after_perilune_s"))
                .Select(InWords));
        return Join(
            named.Length == 0 ? null : named[..Math.Min(named.Length, MostLetters)],
            $"the target goes from {RadiusKm(0):N0} to {RadiusKm(durationS):N0} km from the Moon's centre");

        IEnumerable<string> Table(string name) =>
            lines.SkipWhile(line => line != $"[{name}]").Skip(1).TakeWhile(line => line.Contains(" = "));

        double RadiusKm(double timeS) => package.Simulation.Target.At(timeS).PositionM.Length / 1000;
    }

    // Such as "perilune radius 3250 km" for perilune_radius_km = 3250.
    private static string InWords(string setting)
    {
        string[] sides = setting.Replace("\"", "").Split(" = ", 2), words = sides[0].Split('_');
        return words[^1] is "s" or "km" or "days"
            ? $"{string.Join(' ', words[..^1])} {sides[^1]} {words[^1]}"
            : $"{string.Join(' ', words)} {sides[^1]}";
    }

    private static string Thrusters(FlightSection flight) => Join(
        flight.MassKg is { } massKg ? $"a chaser of {massKg:#,0.###} kg" : null,
        flight.Impulsive is not { } jets ? null : List(
            $"impulses of up to {ImpulseBound(flight, jets)}",
            jets.MinMps > 0 ? $"at least {Setting(jets.MinMps)} m/s" : null,
            jets.SigmaMps == default ? null : $"σ {Axes(jets.SigmaMps)} m/s",
            jets.BiasMaxMps == default ? null : $"bias within {Axes(jets.BiasMaxMps)} m/s",
            Sigma("scale", 100 * jets.ScaleSigma, "%"),
            jets.IspS is { } ispS ? $"Isp {ispS} s" : null),
        flight.Electric is not { } electric ? null : List(
            $"electric thrust of up to {Axes(electric.MaxMps2)} m/s²",
            electric.SigmaMps2 == default ? null : $"σ {Axes(electric.SigmaMps2)} m/s²",
            electric.BiasMaxMps2 == default ? null : $"bias within {Axes(electric.BiasMaxMps2)} m/s²",
            Sigma("scale", 100 * electric.ScaleSigma, "%"),
            electric.IspS is { } electricIspS ? $"Isp {electricIspS} s" : null),
        Sigma("pointing", Degrees * flight.Pointing.SigmaRad, "°"));

    // The bound in m/s is told beside the thrust only if it is the lesser in some leg.
    private static string ImpulseBound(FlightSection flight, ImpulsiveThrusters jets)
    {
        if (jets.AccelerationMps2 is not { } limit || flight.MassKg is not { } massKg || !flight.HasLegs)
        {
            return $"{Axes(jets.MaxMps)} m/s";
        }

        Vec3 longestMps = Schedule.BurnShare * flight.Legs.Max(leg => leg.StepDurationS) * limit;
        bool binds = (longestMps - longestMps.Clip(jets.MaxMps)).MaxAbs > 1e-9 * longestMps.MaxAbs;
        return $"{Axes(massKg * limit)} N for a fifth of a step" + (binds ? $" and {Axes(jets.MaxMps)} m/s" : "");
    }

    private static string Navigation(NavigationErrors errors) => errors == new NavigationErrors(0, 0, 0)
        ? "perfect"
        : Join(
            $"σ {Setting(errors.PositionSigmaM)} m + {Setting(100 * errors.PositionSigmaPerRange)}% of the range, " +
            $"and {Setting(errors.VelocitySigmaMps)} m/s",
            Sigma("scale", 100 * errors.ScaleSigma, "%"),
            Sigma("bearing bias", Degrees * errors.BearingBiasSigmaRad, "°"));

    private static string? Sigma(string name, double sigma, string unit) =>
        sigma > 0 ? $"{name} σ {Setting(sigma)}{unit}" : null;

    private static string Join(params string?[] parts) => string.Join("; ", parts.OfType<string>());

    private static string List(params string?[] parts) => string.Join(", ", parts.OfType<string>());
}
