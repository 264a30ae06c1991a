using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Ground.Products.Review;
using Nrho.TestSupport;

namespace Nrho.Ground.Tests.Review;

public class PackageDiffTests
{
    private static readonly byte[] Small = SmallPackages.Hybrid.Bytes();

    [Test]
    public void Names_a_changed_setting_and_nothing_else()
    {
        PackageDiff diff = Between(Build().Bytes(), Build("controller.risk=0.01").Bytes());
        Assert.That(diff.Settings, Is.EqualTo(new PackageDifference[] { new("controller.risk", "0.001", "0.01") }));
        Assert.That(diff.Fields.Select(field => field.Field), Is.EqualTo(new[] { "flight.controller.risk" }));
        Assert.That(diff.Arrays, Is.Empty);
    }

    [Test]
    public void Measures_how_far_a_later_window_moves_the_target()
    {
        UplinkPackage prime = Build(), backup = Build("window.after_perilune_s=1");
        PackageDiff diff = Between(prime.Bytes(), backup.Bytes());

        // In a second the target moves by its speed, and does so most for its distance at perilune.
        (var position, var velocity, _) = prime.Simulation.Target.At(0);
        Assert.That(
            diff.Arrays.Single(array => array.Field == "simulation.target").Relative,
            Is.EqualTo(velocity.Length / position.Length).Within(2).Percent);
        Assert.That(diff.Arrays.Select(array => array.Field), Does.Contain("flight.model.transition"));
    }

    [Test]
    public void Measures_a_changed_matrix_and_says_which()
    {
        byte[] changed = new PackageEdit(Small).Scale("flight.model.thrust", 108..162, 1 + 1e-6).ToBytes();
        PackageDifference found = Between(Small, changed).Arrays.Single();
        Assert.That(found.Relative, Is.EqualTo(1e-6).Within(1e-12));
        Assert.That(found.Extent, Does.StartWith("1 of 6").And.EndWith("[2]"));
    }

    [Test]
    public void Names_a_changed_rule_by_its_leg_and_measures_the_plan()
    {
        byte[] wider = ExamplePackages.Build("small-legs", "leg.in.end_within_m=[20, 15, 15]").Bytes();
        PackageDiff diff = Between(SmallPackages.InLegs.Bytes(), wider);
        Assert.That(diff.Settings.Single(), Is.EqualTo(
            new PackageDifference("leg.in.end_within_m", "[15, 15, 15]", "[20, 15, 15]")));
        Assert.That(diff.Fields.Single().Field, Is.EqualTo("flight.legs[0].rules[0].within_m"));
        Assert.That(diff.Arrays.Select(array => array.Field), Is.Not.Empty.And.All.StartWith("flight.plan."));
        Assert.That(diff.Arrays.Select(array => array.Relative), Is.All.InRange(double.Epsilon, 2));
    }

    [Test]
    public void Compares_legs_with_a_single_window() => Assert.That(
        Between(Small, SmallPackages.InLegs.Bytes()).Fields.Select(field => field.Field),
        Is.SupersetOf(new[] { "format_version", "flight.legs[2].name", "flight.model.drift.entry" }));

    [Test]
    public void Shows_the_signer_but_not_the_signature()
    {
        using SigningKey key = SigningKey.Generate();
        Assert.That(Between(key.Sign(Small), key.Sign(Small)).IsEmpty);
        Assert.That(Between(Small, key.Sign(Small)).Fields.Single().Field, Is.EqualTo("signer"));
    }

    [Test]
    public void Shows_the_form_of_the_stacks() => Assert.That(
        Between(Small, SmallPackages.Hybrid.Bytes(StackForm.Full)).Fields,
        Does.Contain(new PackageDifference("flight.stacks", "factored", "full")));

    [TestCase("flight.later_field")]
    [TestCase("simulation.target.times_s.later_field")]
    [TestCase("provenance.scenario")]
    public void Shows_what_it_does_not_understand(string path) => Assert.That(
        Between(Small, new PackageEdit(Small).Set(path, "= ?").ToBytes()).Fields.Single().Field, Is.EqualTo(path));

    [Test]
    public void Shows_another_encoding_of_the_same_values_as_another_digest() =>
        Assert.That(
            Between(Small, new PackageEdit(Small).Set("flight.steps", 3L).ToBytes()).Fields.Single().Field,
            Is.EqualTo("sha256"));

    private static UplinkPackage Build(params string[] settings) =>
        ExamplePackages.Build("gateway-perilune", ["window.steps=4", "window.duration_s=4000", .. settings]);

    private static PackageDiff Between(byte[] first, byte[] second) =>
        PackageDiff.Between(PackageReader.Read(first), PackageReader.Read(second));
}
