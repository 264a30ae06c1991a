using System.Security.Cryptography;
using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Review;
using Nrho.Ground.Products.Scenarios;
using Nrho.TestSupport;
using Nrho.TestSupport.Ephemerides;
using static Nrho.TestSupport.SmallPackages;

namespace Nrho.Ground.Tests.Review;

public class RebuildTests
{
    [Test]
    public void Accepts_what_the_builder_made([Values] StackForm form) =>
        Assert.That(() => Check(Hybrid.Bytes(form)), Throws.Nothing);

    [Test]
    public void Accepts_every_package_of_the_first_release() => Assert.That(
        Directory.GetFiles(Path.Combine(Folders.Repository, "products", "packages", "v1"), "*.uplink"),
        Is.Not.Empty.And.All.Matches<string>(file => FaultOfRebuild(File.ReadAllBytes(file!)) is null));

    [Test]
    public void Refuses_a_dearer_plan_unless_another_release_made_it()
    {
        // This plan keeps clear of a larger sphere, and so within all the rules of the first.
        FlightPlan dearer = ExamplePackages.Build("small-legs", "leg.in.keep_out_m=80").Flight.Plan!;
        byte[] bytes = (InLegs with { Flight = InLegs.Flight with { Plan = dearer } }).Bytes();
        Assert.That(FaultOfRebuild(InLegs.Bytes()), Is.Null);
        Assert.That(Refusal(() => Check(bytes)).Message, Does.StartWith("RebuildMismatch").And.Contain("flight.plan"));
        Assert.That(FaultOfRebuild(new PackageEdit(bytes).Set("provenance.tool_version", "0.9").ToBytes()), Is.Null);
        Assert.That(
            FaultOfRebuild(new PackageEdit(InLegs.Bytes()).Set("flight.legs.0.rules.1.radius_m", 39.0).ToBytes()),
            Is.EqualTo(PackageFault.RebuildMismatch));
    }

    [Test]
    public void Accepts_the_rounding_of_another_processor_and_another_release()
    {
        PackageEdit edit = new PackageEdit(Hybrid.Bytes())
            .Set("provenance.tool_version", "1.0.1")
            .Set("flight.mean_motion_radps", Math.BitIncrement(Hybrid.Flight.MeanMotionRadps))
            .Scale("flight.model.thrust", .., 1 + 1e-9)
            .Scale("simulation.target.position_m", .., 1 + 1e-11)
            .Scale("simulation.target.times_s", 1.., 1 + 1e-11);
        Assert.That(() => Check(edit.ToBytes()), Throws.Nothing);
    }

    [TestCase("identity.sequence", 2)]
    [TestCase("flight.corridor.half_width_y_m", 5.000001)]
    [TestCase("flight.impulsive", null)]
    [TestCase("simulation.truth.missed_steps", new[] { 1 })]
    [TestCase("simulation.start_tai_ns", 0)]
    [TestCase("flight.later_field", 1)]
    public void Names_a_field_that_the_scenario_does_not_give(string path, object? value)
    {
        PackageRefusedException refusal =
            Refusal(() => Check(new PackageEdit(Hybrid.Bytes()).Set(path, value).ToBytes()));
        Assert.That(refusal.Fault, Is.EqualTo(PackageFault.RebuildMismatch));
        Assert.That(refusal.Cause, Does.Contain(path));
    }

    [Test]
    public void Refuses_a_sound_package_for_another_window()
    {
        UplinkPackage later = ExamplePackages.Build(
            "paper-impulsive", "window.steps=1", "window.duration_s=600", "window.after_perilune_s=1");
        byte[] bytes = (later with { Provenance = Smallest.Provenance }).Bytes();
        Assert.That(Refusal(() => Check(bytes)).Fault, Is.EqualTo(PackageFault.RebuildMismatch));
    }

    [Test]
    public void Refuses_a_scenario_that_does_not_build() => Assert.That(
        Refusal(() => Check(new PackageEdit(Smallest.Bytes()).Set("provenance.scenario", "").ToBytes())).Fault,
        Is.EqualTo(PackageFault.RebuildFailed));

    [Test]
    public void Finds_a_source_by_its_path_or_its_name_and_knows_it_by_its_digest()
    {
        using ScratchFolder folder = new();
        SourceFile source = new("kernel", @"data\de.bsp", Convert.ToHexStringLower(SHA256.HashData("kernel"u8)));
        Assert.That(
            Refusal(() => SourceSearch.Find(source, [folder.Root])).Fault, Is.EqualTo(PackageFault.SourceMissing));

        Directory.CreateDirectory(folder["data"]);
        File.WriteAllText(folder["data/de.bsp"], "another");
        Assert.That(
            Refusal(() => SourceSearch.Find(source, [folder.Root])).Fault, Is.EqualTo(PackageFault.SourceChanged));

        File.WriteAllText(folder["de.bsp"], "kernel");
        Assert.That(SourceSearch.Find(source, [folder.Root]), Is.EqualTo(folder["de.bsp"]));
    }

    [Test]
    public void Rebuilds_a_dated_package_only_with_its_kernel_wherever_that_has_moved()
    {
        using ScratchFolder built = new(), moved = new();
        ToySky.WriteKernel(built["de440s.bsp"]);
        File.Copy(Folders.Scenario("gateway-2028"), built["window.toml"]);
        Scenario scenario = Scenario.Load(built["window.toml"], "window.steps=4");
        ValidatedPackage package = PackageReader.Read(PackageBuilder.Build(scenario).Package.Bytes());
        File.Move(built["de440s.bsp"], moved["de440s.bsp"]);

        PackageRefusedException refusal = Refusal(() => Rebuild.Check(package, [built.Root]));
        Assert.That(refusal.Message, Does.StartWith("SourceMissing").And.Contain("de440s.bsp"));
        Assert.That(() => Rebuild.Check(package, [built.Root, moved.Root]), Throws.Nothing);
    }

    [TestCase("")]
    [TestCase("\0\0\0\0\0")]
    [TestCase("/a/folder/of/another/machine\n")]
    public void A_useless_note_is_passed_over(string note)
    {
        using ScratchFolder folder = new();
        File.WriteAllText(folder["a.uplink.sources"], note);
        Assert.That(SourceNote.FoldersOf(folder["a.uplink"]), Is.EqualTo(new[] { folder.Root }));
    }

    private static PackageFault? FaultOfRebuild(byte[] bytes) => FaultOf(() => Check(bytes));

    private static void Check(byte[] bytes) => Rebuild.Check(PackageReader.Read(bytes), []);
}
