using CsCheck;
using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Contracts.Time;
using Nrho.Numerics;
using Nrho.TestSupport;

namespace Nrho.Shared.Tests.Packaging;

public class CodecTests
{
    [Test]
    public void Reads_back_any_settings_that_it_wrote()
    {
        foreach ((UplinkPackage written, StackForm form) in
            Packages(SmallPackages.Hybrid).Select(Gen.Enum<StackForm>()).Cases(100))
        {
            ValidatedPackage read = PackageReader.Read(written.Bytes(form));
            UplinkPackage content = read.Content;
            Assert.That(read.Form, Is.EqualTo(form));
            Assert.That(content.Identity, Is.EqualTo(written.Identity));
            Assert.That(content.Provenance.Scenario, Is.EqualTo(written.Provenance.Scenario));
            Assert.That(content.Provenance.Sources, Is.EqualTo(written.Provenance.Sources));
            Assert.That(content.Flight with { Model = written.Flight.Model }, Is.EqualTo(written.Flight));
            Assert.That(content.Simulation.Start, Is.EqualTo(written.Simulation.Start));
            Assert.That(content.Bytes(form).AsSpan().SequenceEqual(read.Bytes.Span));
        }
    }

    [Test]
    public void Is_plain_MessagePack_with_the_documented_digest()
    {
        UplinkPackage package = SmallPackages.Hybrid;
        byte[] bytes = package.Bytes();
        PackageEdit plain = new(bytes);
        Assert.That(plain["format_version"], Is.EqualTo(1));
        Assert.That(plain["identity.name"], Is.EqualTo("paper-hybrid"));
        Assert.That(plain["flight.model.thrust.shape"], Is.EqualTo(new[] { 6, 3, 6, 3 }));
        Assert.That(
            plain.Reals("flight.model.transition").ToArray(),
            Is.EqualTo(package.Flight.Model.Transition.Values.ToArray()));
        Assert.That(PackageEdit.Seal(bytes.AsSpan(..^PackageEdit.SealLength)), Is.EqualTo(bytes));
        Assert.That(PackageReader.Read(bytes).Sha256, Is.EqualTo(Convert.ToHexStringLower((byte[])plain["sha256"]!)));
    }

    [Test]
    public void Has_every_field_and_fault_in_the_docs()
    {
        UplinkPackage package = SmallPackages.HybridWith("arrival.within_m=3");
        package =
            package with { Provenance = package.Provenance with { Sources = [new("oem", "a.oem", new('0', 64))] } };
        IEnumerable<string> keys = new PackageEdit(package.Bytes(StackForm.Full)).Paths
            .Concat(new PackageEdit(SmallPackages.InLegs.Bytes()).Paths)
            .Select(path => path.Split('.')[^1])
            .Where(key => !char.IsAsciiDigit(key[0]));
        string format = Page("package-format.md"), integrity = Page("integrity.md");

        Assert.That(keys.Where(key => !format.Contains(key + "`", StringComparison.Ordinal)), Is.Empty);
        Assert.That(
            Enum.GetNames<PackageFault>().Where(code => !integrity.Contains($"| `{code}`", StringComparison.Ordinal)),
            Is.Empty);

        static string Page(string name) => File.ReadAllText(Path.Combine(Folders.Repository, "docs", name));
    }

    [TestCase("paper-impulsive", 128)]
    [TestCase("paper-electric", 256)]
    [TestCase("paper-hybrid", 256)]
    public void Keeps_a_factored_package_of_the_paper_small(string name, int kibibytes)
    {
        using SigningKey key = SigningKey.Generate();
        Assert.That(key.Sign(ExamplePackages.Build(name).Bytes()), Has.Length.AtMost(kibibytes << 10));
    }

    [Test]
    public void Gives_controllers_the_same_model_in_both_forms()
    {
        UplinkPackage package = SmallPackages.Hybrid;
        Assert.That(PackageReader.Read(package.Bytes(StackForm.Full)).Content.Bytes(), Is.EqualTo(package.Bytes()));
    }

    [Test]
    public void Says_to_use_factored_before_it_takes_memory_for_too_large_a_package()
    {
        UplinkPackage package = SmallPackages.Smallest;
        UplinkPackage huge = package with
        {
            Flight = package.Flight with
            {
                Steps = 900,
                Model = package.Flight.Model with { InteriorTransition = new(3, 6, new double[900 * 9 * 18]) },
            },
        };
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.That(
            () => huge.Bytes(StackForm.Full), Throws.TypeOf<InputException>().With.Message.Contains("factored"));
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(5 << 20));
    }

    [Test]
    public void Ignores_unknown_fields_and_keeps_them_when_it_signs()
    {
        byte[] plain = SmallPackages.Hybrid.Bytes();
        byte[] extended = new PackageEdit(plain)
            .Set("comment", "from a later release")
            .Set("flight.corridor.keep_out", new object?[] { true, 1.5f, null, new byte[] { 1 } })
            .ToBytes();
        using SigningKey key = SigningKey.Generate();
        byte[] signed = key.Sign(extended);

        Assert.That(PackageReader.Read(signed, key.PublicKey).Content.Bytes(), Is.EqualTo(plain));
        Assert.That(new PackageEdit(signed)["comment"], Is.EqualTo("from a later release"));
    }

    [Test]
    public void Takes_an_integer_for_a_real()
    {
        byte[] bytes = new PackageEdit(SmallPackages.Hybrid.Bytes()).Set("flight.corridor.half_width_y_m", 7).ToBytes();
        Assert.That(PackageReader.Read(bytes).Content.Flight.Corridor.HalfWidthYM, Is.EqualTo(7));
    }

    private static Gen<UplinkPackage> Packages(UplinkPackage basis)
    {
        Gen<string> names = Gen.String[Gen.Char[' ', '\ud7ff'], 1, Limits.NameLength].Where(Limits.IsName);
        Gen<PackageIdentity> identities = names.Select(
            names,
            Gen.Long[0, (long)Limits.Sequence.Max],
            (name, craft, sequence) => new PackageIdentity(name, craft, sequence));
        Gen<SourceFile[]> sources = names.Select(path => new SourceFile("kernel", path, new('a', 64))).Array[0, 3];
        return identities.Select(
            Gen.String[Gen.Char['\0', '\ud7ff'], 0, 300],
            sources,
            Flights(basis.Flight),
            Gen.Long[-6_000_000_000_000_000_000, 6_000_000_000_000_000_000],
            (identity, scenario, files, flight, start) => new UplinkPackage(
                identity, new("1.0.0", scenario, files), flight, basis.Simulation with { Start = new Epoch(start) }));
    }

    private static Gen<FlightSection> Flights(FlightSection basis) =>
        from impulsive in Vector(Limits.ImpulseBoundMps).Select(
            Vector(Limits.ImpulseErrorMps), Vector(Limits.ImpulseErrorMps), Real(Limits.ImpulseErrorMps))
        from electric in Vector(Limits.ThrustBoundMps2).Select(
            Vector(Limits.ThrustErrorMps2), Vector(Limits.ThrustErrorMps2))
        from samples in Gen.Int[1, ElectricThrusters.MaxBoundSamples]
        from velocity in Vector(Limits.VelocityMps)
        from unit in Real(new(0.01, 0.99)).Array[14]
        select basis with
        {
            PlannedStart = new(new(unit[0], 0, 0), velocity),
            Corridor = new(unit[1], unit[2], unit[3], unit[4], Vec3.UnitX),
            Impulsive = new(impulsive.Item1, impulsive.Item2, impulsive.Item3, impulsive.Item4),
            Electric = new(electric.Item1, electric.Item2, electric.Item3, basis.Electric!.SplineDegree, samples),
            Navigation = new(unit[5], unit[6], unit[7]),
            Pointing = new(unit[8], unit[9]),
            Tuning = new(1e6, unit[10], unit[11], unit[12], unit[13]),
        };

    private static Gen<double> Real(Interval limits) => Gen.Double[limits.Min, limits.Max].Where(limits.Contains);

    private static Gen<Vec3> Vector(Interval limits) => Real(limits).Array[3].Select(values => Vec3.From(values));
}
