using System.Security.Cryptography;
using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Packaging;
using Nrho.Contracts.Time;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Scenarios;
using Nrho.Numerics;
using Nrho.TestSupport;
using Nrho.TestSupport.Ephemerides;

namespace Nrho.Ground.Tests.Ephemerides;

public sealed class DatedBuildTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public DatedBuildTests() => ToySky.WriteKernel(_folder["de440s.bsp"]);

    private static string De440 => $"environment.kernel='{Folders.PublicData("spk/de440s_excerpt_2025_2030.bsp")}'";

    public void Dispose() => _folder.Dispose();

    [Test]
    public void Artemis_II_matches_the_reference_and_NASAs_file()
    {
        BuildResult result = Artemis("2026-04-06T18:00:00Z", 43_200, "window.steps=40");
        ReferenceMatrices.AssertMatch(result.Package, "artemis2-flyby", 1e-6);
        Assert.That(Fact(result, "final_deviation_m"), Is.EqualTo(253).Within(2));
        Assert.That(Fact(result, "closest_approach_km"), Is.EqualTo(8282).Within(0.5));
        Assert.That(result.Warnings, Is.Empty);
    }

    [Test]
    public void Artemis_II_has_a_burn() => Assert.That(
        Artemis("2026-04-06T02:00:00Z", 3 * 3600, "target.max_deviation_km=50").Warnings,
        Has.Count.EqualTo(2).And.Some.Contains(
            "a burn of 3.167 m/s between 2026-04-06T03:03:17.084Z and 2026-04-06T03:04:25.044Z"));

    [Test]
    public void Artemis_II_has_a_jump() => Assert.That(
        Artemis("2026-04-05T12:00:00Z", 6 * 3600, "target.max_deviation_km=200").Warnings,
        Has.One.Contains(
            "a jump of 87.9 km and 1.805 m/s between 2026-04-05T14:59:05.944Z and 2026-04-05T15:00:43.855Z"));

    [Test]
    public void Artemis_II_has_no_event_in_its_fall_towards_the_Earth() =>
        Assert.That(Artemis("2026-04-10T19:00:00Z", 16_200).Warnings, Is.Empty);

    [Test]
    public void Artemis_II_has_one_long_burn_and_one_jump_near_the_Earth()
    {
        List<string> warnings = Artemis("2026-04-02T23:00:00Z", 7200, "target.max_deviation_km=1e5")
            .Warnings.Where(warning => warning.Contains("target.oem", StringComparison.Ordinal)).ToList();
        Assert.That(warnings, Has.Count.EqualTo(2));
        Assert.That(warnings[0], Does.Match(@"burn of 38\d.\d+ m/s between 2026-04-02T23:49:50.084Z and .*T23:56:22"));
        Assert.That(warnings[1], Does.Match("jump of 1.1 km .* between 2026-04-03T00:02:05"));
    }

    [Test]
    public void The_9_to_2_orbit_converges_on_DE440([Range(1, 12)] int month)
    {
        BuildResult result = Gateway(De440, $"target.perilune_epoch=2028-{month:00}-{2 * month + 1:00}T06:00:00Z");
        AssertPassesPerilune(result, 0);
        Assert.That(Fact(result, "dated_perilune_radius_km"), Is.InRange(3150, 3350));
    }

    [TestCase("l2-south", "resonance=9:2")]
    [TestCase("l2-north", "resonance=4:1")]
    [TestCase("l1-south", "perilune_radius_km=5000")]
    public void A_halo_passes_perilune_at_the_epoch(string family, string choice)
    {
        BuildResult result = Gateway($"target.family={family}", $"target.{choice}", "window.after_perilune_s=-1000");
        AssertPassesPerilune(result, 1000);
        Assert.That(result.Package.Simulation.Start, Is.EqualTo(Epoch.Parse("2028-03-15T11:43:20Z")));
        Assert.That(
            Fact(result, "dated_perilune_radius_km"), Is.EqualTo(Fact(result, "perilune_radius_km")).Within(5).Percent);

        // Perilune lies over the pole opposite to the family's name.
        SimulationSection simulation = result.Package.Simulation;
        (Vec3 earth, Vec3 earthVelocity, _) = simulation.Bodies[0].Track.At(1000);
        double north = earth.Cross(earthVelocity).Normalized().Dot(simulation.Target.At(1000).PositionM.Normalized());
        Assert.That(family.EndsWith("south", StringComparison.Ordinal) ? north : -north, Is.GreaterThan(0.9));
    }

    [Test]
    public void A_dated_halo_stays_an_NRHO_for_two_revolutions_either_way([Values(-1, 1)] int direction)
    {
        const double PeriodS = 2 * 29.530589 * 86_400 / 9;
        SimulationSection simulation = Gateway().Package.Simulation;
        double startS = simulation.Start!.Value.SecondsSince(ToySky.Start);
        TimedState[] flown = ToySky.Fly(
            new(startS, simulation.Target.At(0).State),
            Enumerable.Range(1, 4).Select(half => startS + direction * half * PeriodS / 2));
        double[] radiiKm = [.. flown.Select(state => state.State.PositionM.Length / 1000)];
        Assert.That(new[] { radiiKm[0], radiiKm[2] }, Is.All.InRange(66_000, 76_000));
        Assert.That(new[] { radiiKm[1], radiiKm[3] }, Is.All.LessThan(15_000));
    }

    [Test]
    public void A_window_may_lie_many_revolutions_from_the_perilune()
    {
        BuildResult result = Gateway("window.start=2028-06-01T00:00:00Z");
        Assert.That(Fact(result, "revolutions"), Is.EqualTo(15));
        Assert.That(Fact(result, "position_gap_m"), Is.LessThan(1));
    }

    [TestCase("environment.kernel=absent.bsp", "https://naif.jpl.nasa.gov/")]
    [TestCase("target.perilune_epoch=2031-01-01", "2031-01-02T00:00:00.000Z is outside the coverage of the Earth")]
    [TestCase("target.perilune_epoch=2027-12-05", "The orbit's correction needs 2027-11-2")]
    [TestCase("target.perilune_epoch=2038-01-01", "limit is 120", "window.start=2028-03-01")]
    [TestCase("target.perilune_radius_km=1738", "passes through the Moon at 2028-", "target.family=l1-south")]
    public void Refuses_a_halo_with_the_cause(string setting, string cause, params string[] more) => Assert.That(
        () => Gateway([setting, .. more]), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void Warns_when_the_date_distorts_the_orbit() => Assert.That(
        Gateway("target.resonance=3:1", "target.perilune_epoch=2028-03-21").Warnings.Single(),
        Does.Contain("against 15202."));

    [Test]
    public void Refuses_a_halo_that_the_bodies_cannot_bear()
    {
        // Under these masses the CR3BP's orbit is nothing like a coast of the real system.
        Assert.That(
            () => Gateway("environment.mu_moon_km3ps2=100000"),
            Throws.TypeOf<InputException>().With.Message.Contains("multiple shooting found no ballistic trajectory"));
    }

    [Test]
    public void A_package_follows_its_file_and_records_its_sources()
    {
        // The file covers the window alone, and the package twice as much.
        UplinkPackage package =
            FromOem(new OemSample(Flyby.States(0, 3600, 300)) { EarthCentred = true }.Xml()).Package;
        Assert.That((package.Simulation.Target.At(7200).State - Flyby.At(7200)).PositionM.Length, Is.LessThan(0.01));
        Assert.That(
            package.Provenance.Sources,
            Is.EqualTo(new[] { Source("kernel", "de440s.bsp"), Source("oem", "target.oem") }));

        SourceFile Source(string role, string file) =>
            new(role, file, Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(_folder[file]))));
    }

    [Test]
    public void Warns_of_a_burn_and_refuses_past_the_limit()
    {
        const string Warning = "a burn of 2.000 m/s at 2028-03-01T00:28:50.815Z";
        string oem =
            new OemSample(Flyby.States(0, 1800, 300), Flyby.After(1800, default, new(2, 0, 0), 1800, 3600, 300)).Kvn();
        Assert.That(FromOem(oem).Warnings.Single(), Does.Contain(Warning));
        Assert.That(
            () => FromOem(oem, "target.max_deviation_km=3"),
            Throws.TypeOf<InputException>().With.Message.Contains("the limit is 3.0 km").And.Message.Contains(Warning));
    }

    [Test]
    public void The_sun_frame_points_to_the_Sun_with_y_in_the_ecliptic()
    {
        UplinkPackage package = Gateway("environment.frame=sun").Package;
        SimulationSection simulation = PackageReader.Read(package.Bytes()).Content.Simulation;
        LvlhFrame frame = simulation.FrameAt(5000);
        Vec3 toSunM = simulation.Bodies.Single(body => body.Name == "Sun").Track.At(5000).PositionM
            - simulation.Target.At(5000).PositionM;
        Vec3 pole = new(0, -0.397777155931914, 0.917482062069182);
        Mat3 change = 0.05 * (simulation.FrameAt(5010).Axes - simulation.FrameAt(4990).Axes) - frame.AxesRate;
        Assert.That((frame.Axes.Row0 - toSunM.Normalized()).Length, Is.LessThan(1e-14));
        Assert.That((frame.Axes.Row1 - pole.Cross(toSunM).Normalized()).Length, Is.LessThan(1e-14));
        Assert.That(change.Row0.Length + change.Row1.Length + change.Row2.Length, Is.LessThan(1e-12));
    }

    [TestCase(9000, 0, null)]
    [TestCase(9000, 2, "a burn of 2.000 m/s")]
    [TestCase(6000, 0, "its file cannot confirm")]
    public void The_file_is_read_on_through_the_drifts(int endS, int burnMps, string? warning)
    {
        TimedState[] later = Flyby.After(4500, default, new(burnMps, 0, 0), 4500, endS, 300);
        File.WriteAllText(_folder["target.oem"], new OemSample(Flyby.States(0, 4500, 300), later).Kvn());
        BuildResult result = PackageBuilder.BuildModels(Scenario.Parse(
            """
            name = "flyby"
            environment = { model = "ephemeris", kernel = "de440s.bsp", frame = "inertial" }
            target = { oem = "target.oem" }
            window = { start = "2028-03-01T00:00:00 TDB" }
            chaser = { position_m = [400, 200, -200], velocity_mps = 0 }
            impulsive = { max_mps = 0.1 }
            safety = { drift_s = 5000 }
            leg = [{ name = "wait", duration_s = 3600, steps = 4, keep_out_m = 100 }]
            """,
            "test.toml",
            _folder.Root));
        Assert.That(result.Package.Simulation.Target.TimesS[^1], Is.EqualTo(8600));
        Assert.That(
            result.Warnings, warning is null ? Is.Empty : Has.One.Contains(warning).And.All.Contains("drift_s"));
    }

    [Test]
    public void The_targets_OEM_serves_as_a_target([Values("1", "2")] string version)
    {
        string oem = InspectOem(Gateway().Package, "--oem-version", version).Output;
        Assert.That(oem, Does.StartWith($"CCSDS_OEM_VERS = {version}.0").And.Contain(version == "1" ? "EME" : "ICRF"));
        BuildResult second = FromOem(oem, "window.start=2028-03-15T12:00:50Z", "window.duration_s=80000");
        Assert.That(second.Warnings, Has.None.Contains("target.oem"));
        Assert.That(Fact(second, "deviation_m"), Is.LessThan(0.1));
    }

    [Test]
    public void A_package_with_no_date_has_no_OEM()
    {
        ToolResult result = InspectOem(ExamplePackages.Build("paper-impulsive"));
        Assert.That((result.ExitCode, result.Output), Is.EqualTo((2, "")));
        Assert.That(result.Error, Does.Contain("has no date"));
    }

    [TestCase("environment.kernel", "Download de440s.bsp")]
    [TestCase("target.oem", "from the scenario's folder")]
    public void A_missing_file_is_blamed_on_its_key(string key, string cure) => Assert.That(
        () => FromOem("", $"{key}=gone"),
        Throws.TypeOf<InputException>().With.Message.StartsWith($"--set {key}=gone: {key}: ")
            .And.Message.Contains(_folder["gone"]).And.Message.Contains(cure));

    private static double Fact(BuildResult result, string name) => result.Facts.Single(fact => fact.Name == name).Value;

    private static void AssertPassesPerilune(BuildResult result, double timeS)
    {
        (Vec3 position, Vec3 velocity, _) = result.Package.Simulation.Target.At(timeS);
        Assert.That(position.Normalized().Dot(velocity), Is.Zero.Within(1e-5));
        Assert.That(Fact(result, "closest_approach_km"), Is.EqualTo(position.Length / 1000).Within(1e-6));
        Assert.That(Fact(result, "position_gap_m"), Is.LessThan(1));
        Assert.That(Fact(result, "velocity_gap_mps"), Is.LessThan(1e-3));
    }

    private ToolResult InspectOem(UplinkPackage package, params string[] options)
    {
        File.WriteAllBytes(_folder["plan.uplink"], PackageWriter.Write(package, StackForm.Factored));
        return Tool.Ground.Run(["inspect", _folder["plan.uplink"], "--oem", .. options]);
    }

    private BuildResult Gateway(params string[] overrides) =>
        Build(File.ReadAllText(Folders.Scenario("gateway-2028")), ["window.steps=4", .. overrides]);

    private BuildResult Artemis(string start, int durationS, params string[] overrides) => FromOem(
        File.ReadAllText(Folders.PublicData("oem/artemis2_2026_04_10.asc")),
        [De440, $"window.start={start}", $"window.duration_s={durationS}", .. overrides]);

    private BuildResult FromOem(string oem, params string[] overrides)
    {
        File.WriteAllText(_folder["target.oem"], oem);
        return Build(
            """
            name = "flyby"
            environment = { model = "ephemeris", kernel = "de440s.bsp", frame = "lvlh-inertial" }
            target = { oem = "target.oem" }
            window = { start = "2028-03-01T00:00:00 TDB", duration_s = 3600, steps = 4 }
            chaser = { position_m = [400, 200, -200], velocity_mps = [0.1, -0.1, 0.1] }
            impulsive = { max_mps = 0.1 }
            """,
            overrides);
    }

    private BuildResult Build(string toml, string[] overrides) =>
        PackageBuilder.Build(Scenario.Parse(toml, "test.toml", _folder.Root, overrides));
}
