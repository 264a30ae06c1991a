using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Packaging;
using Nrho.TestSupport;
using static Nrho.TestSupport.SmallPackages;

namespace Nrho.Shared.Tests.Packaging;

/// <summary>A package has the oldest version that can say everything.</summary>
public class VersionTests
{
    [TestCase(1, "chaser.mass_kg=9000", "impulsive.isp_s=290", "electric.isp_s=2600")]
    [TestCase(1, "chaser.mass_kg=9000", "impulsive.thrust_n=1", "electric.thrust_n=0.5")]
    [TestCase(1, "arrival.within_m=3")]
    [TestCase(2, "environment.frame=inertial")]
    [TestCase(2, "chaser.position_sigma_m=1")]
    [TestCase(2, "chaser.velocity_sigma_mps=0.01")]
    [TestCase(2, "impulsive.scale_sigma=0.01")]
    [TestCase(2, "electric.scale_sigma=0.01")]
    [TestCase(2, "navigation.scale_sigma=0.01")]
    [TestCase(2, "navigation.bearing_bias_sigma_deg=0.1")]
    [TestCase(2, "disturbance.acceleration_sigma_mps2=1e-8")]
    public void A_single_window_is_read_back_whole(int version, params string[] settings)
    {
        UplinkPackage written = HybridWith(settings);
        ValidatedPackage read = PackageReader.Read(written.Bytes(StackForm.Full));
        Assert.That((read.FormatVersion, read.Form), Is.EqualTo((version, StackForm.Full)));
        Assert.That(read.Content.Flight with { Model = written.Flight.Model }, Is.EqualTo(written.Flight));
        Assert.That(read.Content.Simulation.Frame, Is.EqualTo(written.Simulation.Frame));
        Assert.That(read.Content.Bytes(), Is.EqualTo(written.Bytes()));
    }

    [Test]
    public void A_default_adds_nothing_to_what_the_first_release_wrote()
    {
        string path = Path.Combine(Folders.Repository, "products", "packages", "v1", "paper-hybrid.uplink");
        PackageEdit released = new(File.ReadAllBytes(path));
        PackageEdit built = new(
            ExamplePackages.Build("paper-hybrid", "arrival.within_m=25", "impulsive.scale_sigma=0").Bytes());
        Assert.That(built.Paths, Is.EqualTo(released.Paths));
        Assert.That(built["provenance.scenario"], Is.EqualTo(released["provenance.scenario"]));
    }

    [Test]
    public void Version_1_ignores_the_fields_of_version_2_and_refuses_its_frames()
    {
        byte[] plain = Hybrid.Bytes();
        PackageEdit edit = new PackageEdit(plain).Set("flight.legs", 3).Set("flight.navigation.scale_sigma", 0.1);
        Assert.That(PackageReader.Read(edit.ToBytes()).Content.Bytes(), Is.EqualTo(plain));

        byte[] inertial = HybridWith("environment.frame=inertial").Bytes();
        Assert.That(
            FaultOf(new PackageEdit(inertial).Set("format_version", 1).ToBytes()), Is.EqualTo(PackageFault.OutOfRange));
    }

    [Test]
    public void Legs_and_their_plan_are_read_back_whole_and_signed()
    {
        using SigningKey key = SigningKey.Generate();
        ValidatedPackage read = PackageReader.Read(key.Sign(InLegs.Bytes(StackForm.Full)), key.PublicKey);
        (FlightSection flight, FlightSection written) = (read.Content.Flight, InLegs.Flight);
        Assert.That((read.FormatVersion, read.Form), Is.EqualTo((2, StackForm.Factored)));
        Assert.That(
            flight with { Model = written.Model, Legs = written.Legs, Plan = written.Plan }, Is.EqualTo(written));
        Assert.That(flight.Legs.Select(leg => leg.Rules), Is.EqualTo(written.Legs.Select(leg => leg.Rules)));
        Assert.That(flight.Plan!.Nodes, Is.EqualTo(written.Plan!.Nodes));
        Assert.That(read.Content.Bytes(), Is.EqualTo(InLegs.Bytes()));
        Assert.That(() => read.Stacks.At(0), Throws.InvalidOperationException);
    }

    [Test]
    public void A_flight_that_does_not_dock_keeps_its_end_speed()
    {
        byte[] bytes = ExamplePackages.Build("small-legs", "leg.dock.dock=false", "leg.dock.end_speed_mps=0.3").Bytes();
        Assert.That(PackageReader.Read(bytes).Content.Flight.Legs[^1].Find<EndSpeedRule>()?.MaxMps, Is.EqualTo(0.3));
    }

    [Test]
    public void The_docking_takes_at_most_512_KiB()
    {
        // A plan's size does not depend on its values.
        UplinkPackage docking = ExamplePackages.Unplanned("gateway-docking");
        FlightPlan plan = new(new PlannedNode[docking.Flight.Steps + 1]);
        using SigningKey key = SigningKey.Generate();
        byte[] bytes = (docking with { Flight = docking.Flight with { Plan = plan } }).Bytes(StackForm.Full);
        Assert.That(key.Sign(bytes), Has.Length.AtMost(512 << 10));
    }
}
