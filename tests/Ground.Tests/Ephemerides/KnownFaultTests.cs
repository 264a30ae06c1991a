using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Time;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Scenarios;
using Nrho.Numerics;
using Nrho.TestSupport;

namespace Nrho.Ground.Tests.Ephemerides;

/// <summary>Files that release 1.0.0 refused or misread. Most hold one coast on the 9:2 orbit, made on DE440.</summary>
public sealed class KnownFaultTests
{
    private static readonly string[] TwelveHours = ["window.start=2028-03-15T12:00:00Z", "window.duration_s=43200"];

    // That coast at 12:00 UTC.
    private static readonly InertialState Noon = new(
        new(-227_681.212569, -1_242_257.216482, 2_996_532.860195), new(1409.674623283, -922.292815460, -275.240925643));

    [TestCase("two-objects.oem", "'VISITOR' here, but 'STATION'")]
    [TestCase("in-metres.oem", "look like metres")]
    public void Refuses(string file, string cause)
    {
        // Inside the constraint, a skip for want of the kernel would count as the wrong exception.
        string kernel = Kernel;
        Assert.That(() => Build(file, kernel), Throws.TypeOf<InputException>().With.Message.Contains(cause));
    }

    [TestCase("backward.oem", null)]
    [TestCase("omm-header.oem", "read as an OEM")]
    [TestCase("one-state.oem", "Nothing checks")]
    [TestCase("station.e", null)]
    [TestCase("ecliptic.bsp", null)]
    public void Reads_the_same_coast_from(string file, string? warning)
    {
        // The STK file's epoch is rounded to the millisecond.
        BuildResult result = Build(file);
        Vec3 apartM = (Start(result) - Start(Build("one.oem"))).PositionM;
        Assert.That(apartM.Length, Is.LessThan(file == "station.e" ? 1 : 0.05));
        Assert.That(result.Warnings, warning is null ? Is.Empty : Has.One.Contains(warning));
    }

    [TestCase("ET", "TDB")]
    [TestCase("GPST", "GPS")]
    [TestCase("TDT", "TT")]
    public void Reads_other_names_of_time_systems(string name, string scale)
    {
        using ScratchFolder folder = new();
        File.WriteAllText(folder["a.oem"], File.ReadAllText(Fault("time-ET.oem")).Replace("= ET", "= " + name));
        BuildResult result = Build(folder["a.oem"], $"window.start=2028-03-15T12:00:00 {scale}");
        Assert.That((Start(result) - Noon).PositionM.Length, Is.LessThan(1e-3));
    }

    [Test]
    public void Starts_after_the_burn_whose_time_was_pasted()
    {
        BuildResult result = PackageBuilder.BuildModels(Scenario.Load(Fault("burn-at-start.toml"), Kernel));
        Assert.That(Deviation(result), Is.LessThan(0.01));
        Assert.That(result.Warnings, Is.Empty);
    }

    [Test]
    public void Prints_a_time_that_is_after_the_burn()
    {
        string warning = Build("burn-at-start.oem", "window.start=2028-03-15T11:50:00Z").Warnings.Single();
        Assert.That(warning, Does.Contain("a burn of 0.500 m/s at 2028-03-15T11:59:59.815Z"));
        Assert.That(Epoch.Parse("2028-03-15T11:59:59.815Z"), Is.GreaterThan(Epoch.Parse("2028-03-15T12:01:09 TDB")));
    }

    [TestCase("earth-EME2000.oem", false, 1190, 1)]
    [TestCase("earth-EME2000.oem", true, 0.06, 0.01)]
    [TestCase("earth-GCRF.oem", false, 0.06, 0.01)]
    [TestCase("earth-GCRF.oem", true, 0.06, 0.01)]
    public void Takes_out_the_frame_bias_on_request(string file, bool bias, double strayM, double withinM) =>
        Assert.That(
            Deviation(Build(file, [.. TwelveHours, $"target.frame_bias={(bias ? "true" : "false")}"])),
            Is.EqualTo(strayM).Within(withinM));

    [Test]
    public void Starts_on_the_polynomial_of_an_SPK()
    {
        // This is noon by the shorter formula for TDB with which the file was made, 7 µs after ours.
        BuildResult result = Build("type13-600s.bsp", "window.start=2028-03-15T12:01:09.185565 TDB", TwelveHours[1]);
        Assert.That((Start(result) - Noon).VelocityMps.Length, Is.LessThan(0.6e-6));
    }

    [Test]
    public void Bridges_a_gap_at_the_start()
    {
        // Both are about the Earth: the SPK's first state after the gap, moved back by 10 ms, less the OEM's state.
        BuildResult result = Build("gap-at-start.bsp");
        Vec3 apartM = (Start(result) - Start(Build("earth-GCRF.oem"))).PositionM;
        Assert.That((apartM - new Vec3(31.14, -64.64, 77.92)).Length, Is.LessThan(0.05));
        Assert.That(result.Warnings, Is.Empty);
    }

    [Test]
    public void CAPSTONE_builds_from_its_Horizons_table()
    {
        BuildResult result = Build(
            Folders.PublicData("horizons/capstone_apolune.txt"),
            $"environment.kernel={Folders.PublicData("spk/de405_excerpt_2012_2024.bsp")}",
            "window.start=2023-03-01T00:00:00 TDB",
            "window.duration_s=43200");
        Assert.That(Deviation(result), Is.EqualTo(116.3).Within(0.05));
        Assert.That(result.Warnings, Is.Empty);
    }

    private static string Kernel => $"environment.kernel={Folders.PublicData("spk/de440s_excerpt_2025_2030.bsp")}";

    private static string Fault(string file) =>
        Path.Combine(Folders.Repository, "tests", "TestSupport", "Faults", file);

    private static double Deviation(BuildResult result) =>
        result.Facts.Single(fact => fact.Name == "deviation_m").Value;

    private static InertialState Start(BuildResult result) => result.Package.Simulation.Target.At(0).State;

    private static BuildResult Build(string file, params string[] overrides) => PackageBuilder.BuildModels(
        Scenario.Load(Fault("target-file.toml"), [Kernel, $"target.file={file}", .. overrides]));
}
