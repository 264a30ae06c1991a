using System.Globalization;
using System.Text.Json.Nodes;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Packaging;
using Nrho.Numerics;
using Nrho.Tooling.Output;

namespace Nrho.Ground.Cli.Packages;

/// <summary>
/// What build and inspect say of a package. It all comes from the package itself, not from its scenario.
/// </summary>
internal static class PackageOverview
{
    public static JsonObject ToJson(string path, ValidatedPackage package)
    {
        (PackageIdentity identity, Provenance provenance, FlightSection flight, SimulationSection simulation) =
            package.Content;
        return new()
        {
            ["path"] = path,
            ["name"] = identity.Name,
            ["spacecraft"] = identity.Spacecraft,
            ["sequence"] = identity.Sequence,
            ["format_version"] = package.FormatVersion,
            ["tool_version"] = provenance.ToolVersion,
            ["bytes"] = package.Bytes.Length,
            ["sha256"] = package.Sha256,
            ["signer"] = package.Signer,
            ["stacks"] = NameOf(package.Form),
            ["start"] = simulation.Start?.ToString(),
            ["steps"] = flight.Steps,
            ["step_s"] = flight.HasLegs ? null : flight.StepDurationS,
            ["duration_s"] = new Schedule(flight).DurationS,
            ["legs"] = LegOverview.ToJson(flight),
            ["frame"] = simulation.Frame.Name(),
            ["thrusters"] = Json.Array(Thrusters(flight), name => name),
            ["sources"] = Json.Array(
                provenance.Sources,
                file => new JsonObject { ["role"] = file.Role, ["path"] = file.Path, ["sha256"] = file.Sha256 }),
            ["scenario"] = provenance.Scenario,
        };
    }

    /// <summary>Whom and when the package is for.</summary>
    public static void AddIdentity(Summary summary, ValidatedPackage package)
    {
        (PackageIdentity identity, _, FlightSection flight, SimulationSection simulation) = package.Content;
        double durationS = new Schedule(flight).DurationS;
        string steps = $"{flight.Steps} steps" + (flight.HasLegs ? "" : $" of {flight.StepDurationS:G6} s");
        string dates = simulation.Start is { } start ? $", from {start} to {start.AddSeconds(durationS)}" : "";
        summary
            .Row("name", $"{identity.Name}, for {identity.Spacecraft}, sequence {identity.Sequence}")
            .Row("window", $"{durationS / 3600:G5} h in {steps}{dates}");
        LegOverview.AddLegs(summary, flight);
        summary.Row("thrusters", string.Join(" and ", Thrusters(flight)));
    }

    /// <summary>The chaser, its corridor, the controllers' settings and the simulated truth.</summary>
    public static void AddSettings(Summary summary, UplinkPackage package)
    {
        AddChaser(summary, package.Flight, package.Simulation.Frame);
        (double angleY, double angleZ, double widthY, double widthZ, Vec3 axis) = package.Flight.Corridor;
        (double gamma, double beta, double p, double lambda, double risk) = package.Flight.Tuning;
        (Vec3 biasRad, double noiseScale, IReadOnlyList<int> missed) = package.Simulation.Truth;
        summary
            .Row("corridor", $"along {Show(axis)}, ±{Degrees(angleY)} by ±{Degrees(angleZ)}, "
                + $"from ±{widthY:G4} m by ±{widthZ:G4} m")
            .Row("tuning", $"guarded: risk {risk:G4}" + (package.Flight.HasLegs ? "" :
                $"; nominal and robust: terminal weight {gamma:G4}, impulse weight {beta:G4}"
                + $"; robust: probability {p:G4}, forgetting {lambda:G4}"))
            .Row("target", Target(package))
            .Row("simulated", $"misalignment {Show(180 / Math.PI * biasRad)}°, noise × {noiseScale:G4}, "
                + $"missed steps [{string.Join(", ", missed)}]");
        foreach (SourceFile file in package.Provenance.Sources)
        {
            summary.Row(file.Role == "kernel" ? "kernel" : "target file", $"{file.Path}, SHA-256 {file.Sha256}");
        }
    }

    /// <summary>The package as a file.</summary>
    public static void AddFile(Summary summary, ValidatedPackage package) => summary
        .Row("file", $"{package.Bytes.Length / 1024.0:F1} KiB"
            + (package.Content.Flight.HasLegs ? "" : $" with {NameOf(package.Form)} stacks") + ", format "
            + $"{package.FormatVersion}, by nrho-ground {package.Content.Provenance.ToolVersion}")
        .Row("SHA-256", package.Sha256)
        .Row("signer", package.Signer ?? "none");

    private static void AddChaser(Summary summary, FlightSection flight, LvlhConvention frame)
    {
        if (flight.Impulsive is { } impulsive)
        {
            summary.Row("impulses", $"up to {Show(impulsive.MaxMps)} m/s, "
                + (impulsive.MinMps > 0 ? $"none below {impulsive.MinMps:G4} m/s, " : "")
                + $"bias within {Show(impulsive.BiasMaxMps)} m/s, noise σ {Show(impulsive.SigmaMps)} m/s");
        }

        if (flight.Electric is { } electric)
        {
            summary.Row("thrust", $"up to {Show(electric.MaxMps2)} m/s², spline of degree {electric.SplineDegree}, "
                + $"bias within {Show(electric.BiasMaxMps2)} m/s², noise σ {Show(electric.SigmaMps2)} m/s²");
        }

        (double sigmaM, double sigmaPerRange, double sigmaMps) = flight.Navigation;
        (Vec3 positionM, Vec3 velocityMps) = flight.PlannedStart;
        summary
            .Row("pointing", $"σ {Degrees(flight.Pointing.SigmaRad)} each step, "
                + $"misalignment known to {Degrees(flight.Pointing.BiasSigmaRad)}")
            .Row("navigation", $"noise σ {sigmaM:G4} m + {sigmaPerRange:G4} × range, and {sigmaMps:G4} m/s")
            .Row("start", $"{Show(positionM)} m, {Show(velocityMps)} m/s, in {frame.Name()}");
        AddIfAny(
            summary,
            "vehicle",
            (flight.MassKg, "{0:G6} kg"),
            (flight.Impulsive?.AccelerationMps2?.MaxAbs, "impulses at up to {0:G4} m/s²"),
            (flight.Impulsive?.IspS, "impulsive Isp {0:G4} s"),
            (flight.Electric?.IspS, "electric Isp {0:G5} s"));
        AddIfAny(
            summary,
            "further errors, σ",
            (flight.Scatter.PositionSigmaM, "start {0:G4} m"),
            (flight.Scatter.VelocitySigmaMps, "start {0:G4} m/s"),
            (flight.Impulsive?.ScaleSigma, "impulse scale {0:G4}"),
            (flight.Electric?.ScaleSigma, "thrust scale {0:G4}"),
            (flight.Navigation.ScaleSigma, "sensor scale {0:G4}"),
            (double.RadiansToDegrees(flight.Navigation.BearingBiasSigmaRad), "bearing {0:G4}°"),
            (flight.DisturbanceSigmaMps2, "disturbance {0:G4} m/s²"));
        if (!flight.HasLegs)
        {
            summary.Row("arrival", $"within {flight.Arrival.WithinM:G4} m and {flight.Arrival.SpeedMps:G4} m/s");
        }
    }

    /// <summary>A row of those figures that are stated and above zero.</summary>
    private static void AddIfAny(Summary summary, string label, params (double? Value, string Format)[] figures)
    {
        IEnumerable<string> texts = figures
            .Where(figure => figure.Value > 0)
            .Select(figure => string.Format(CultureInfo.InvariantCulture, figure.Format, figure.Value));
        if (string.Join(", ", texts) is { Length: > 0 } row)
        {
            summary.Row(label, row);
        }
    }

    private static string Target(UplinkPackage package)
    {
        Track track = package.Simulation.Target;
        double endS = new Schedule(package.Flight).DurationS;
        return $"{track.At(0).PositionM.Length / 1e3:F0} km from the Moon's centre at the start and "
            + $"{track.At(endS).PositionM.Length / 1e3:F0} km at the end, pulled by Moon, "
            + string.Join(", ", package.Simulation.Bodies.Select(body => body.Name));
    }

    private static string[] Thrusters(FlightSection flight) =>
        flight.Electric is null ? ["impulsive"] : flight.Impulsive is null ? ["electric"] : ["impulsive", "electric"];

    private static string NameOf(StackForm form) => form == StackForm.Full ? "full" : "factored";

    private static string Degrees(double radians) => $"{double.RadiansToDegrees(radians):G4}°";

    public static string Show(Vec3 vector) => $"[{vector.X:G6}, {vector.Y:G6}, {vector.Z:G6}]";
}
