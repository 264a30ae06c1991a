using Nrho.Contracts.Packaging;
using Nrho.TestSupport;
using static Nrho.TestSupport.SmallPackages;

namespace Nrho.Shared.Tests.Packaging;

/// <summary>Packages with a good digest whose fields make no sense.</summary>
public class MeaningTests
{
    private static readonly byte[] Full = Hybrid.Bytes(StackForm.Full);

    private static IEnumerable<(byte[] Package, string Path)> ContentPaths =>
        from package in new[] { Full, InLegs.Bytes() }
        from path in new PackageEdit(package).Paths
        where path.Contains('.', StringComparison.Ordinal)
        select (package, path);

    [TestCase("identity.name", "", PackageFault.OutOfRange)]
    [TestCase("identity.spacecraft", "A\nok", PackageFault.OutOfRange)]
    [TestCase("identity.sequence", -1, PackageFault.OutOfRange)]
    [TestCase("identity.sequence", 1.0, PackageFault.Malformed)]
    [TestCase("flight.steps", 0, PackageFault.OutOfRange)]
    [TestCase("flight.steps", 4294967299, PackageFault.OutOfRange)]
    [TestCase("flight.steps", 4, PackageFault.WrongDimension)]
    [TestCase("flight.step_duration_s", 0.0, PackageFault.OutOfRange)]
    [TestCase("flight.step_duration_s", 1900.0, PackageFault.OutOfRange)]
    [TestCase("flight.planned_start.position_m.0", -1.0, PackageFault.OutOfRange)]
    [TestCase("flight.corridor.axis.1", 0.5, PackageFault.OutOfRange)]
    [TestCase("flight.corridor.axis", new[] { 1.0, 0.0 }, PackageFault.WrongDimension)]
    [TestCase("flight.corridor.half_angle_y_rad", 1.5708, PackageFault.OutOfRange)]
    [TestCase("flight.impulsive.max_mps", new[] { 0.0, 0.0, 0.0 }, PackageFault.OutOfRange)]
    [TestCase("flight.impulsive.max_mps.0", -0.1, PackageFault.OutOfRange)]
    [TestCase("flight.impulsive.max_mps.0", 0.0, null)]
    [TestCase("flight.electric", null, PackageFault.WrongDimension)]
    [TestCase("flight.electric.spline_degree", 3, PackageFault.WrongDimension)]
    [TestCase("flight.electric.bound_samples", 2_000_000_000, PackageFault.OutOfRange)]
    [TestCase("flight.controller.impulse_weight", 1.0, PackageFault.OutOfRange)]
    [TestCase("flight.controller.probability", 1.0, PackageFault.OutOfRange)]
    [TestCase("flight.model.thrust", null, PackageFault.MissingField)]
    [TestCase("flight.model.transition.data", new byte[] { }, PackageFault.WrongDimension)]
    [TestCase("flight.stacks.thrust.shape.0", 2_000_000_000, PackageFault.WrongDimension)]
    [TestCase("simulation.frame", "lvlh", PackageFault.OutOfRange)]
    [TestCase("simulation.start_tai_ns", long.MaxValue, PackageFault.OutOfRange)]
    [TestCase("simulation.bodies", new int[] { }, PackageFault.WrongDimension)]
    [TestCase("simulation.target.times_s.shape.0", 2_000_000_000, PackageFault.WrongDimension)]
    [TestCase("simulation.truth.missed_steps", new[] { 2, 1 }, PackageFault.OutOfRange)]
    [TestCase("simulation.truth.missed_steps", new[] { 4 }, PackageFault.OutOfRange)]
    public void Judges_a_changed_field(string path, object? value, PackageFault? fault) =>
        Assert.That(FaultOf(new PackageEdit(Full).Set(path, value).ToBytes()), Is.EqualTo(fault));

    [Test]
    public void Refuses_a_chaser_without_thrusters() => Assert.That(
        FaultOf(new PackageEdit(Smallest.Bytes()).Set("flight.impulsive", null).ToBytes()),
        Is.EqualTo(PackageFault.OutOfRange));

    [Test]
    public void Refuses_the_lack_of_any_field_and_names_it()
    {
        foreach ((byte[] package, string path) in ContentPaths.Where(field => IsDemanded(field.Path.Split('.')[^1])))
        {
            PackageRefusedException refusal =
                Refusal(() => PackageReader.Read(new PackageEdit(package).Remove(path).ToBytes()));
            Assert.That(refusal.Fault, Is.EqualTo(PackageFault.MissingField), path);
            Assert.That(refusal.Cause, Does.Contain(path.Split('.')[^1]));
        }

        static bool IsDemanded(string key) => !char.IsAsciiDigit(key[0]) && key is not ("mass_kg" or "isp_s");
    }

    [Test]
    public void Refuses_any_real_that_is_not_finite([Values(double.NaN, double.NegativeInfinity)] double value)
    {
        foreach ((byte[] package, string path) in ContentPaths)
        {
            PackageEdit edit = new(package);
            if (edit[path] is double)
            {
                edit[path] = value;
            }
            else if (path.EndsWith(".data", StringComparison.Ordinal))
            {
                edit.Reals(path[..^".data".Length])[^1] = value;
            }
            else
            {
                continue;
            }

            Assert.That(FaultOf(edit.ToBytes()), Is.EqualTo(PackageFault.NotFinite), path);
        }
    }

    [Test]
    public void Refuses_times_that_do_not_rise()
    {
        PackageEdit edit = new(Full);
        edit.Reals("simulation.target.times_s")[2] = edit.Reals("simulation.target.times_s")[1];
        Assert.That(FaultOf(edit.ToBytes()), Is.EqualTo(PackageFault.OutOfRange));
    }

    [TestCase("transition", 36)]
    [TestCase("thrust", 18)]
    public void Refuses_a_slight_change_to_any_block_of_the_stacks_but_not_rounding(string field, int size)
    {
        int blocks = new PackageEdit(Full).Reals("flight.stacks." + field).Length / size;
        for (int block = 0; block < blocks; block++)
        {
            Assert.That(FaultOf(Scaled(block, 1 + 1e-8)), Is.EqualTo(PackageFault.StackMismatch), $"block {block}");
        }

        Assert.That(FaultOf(Scaled(blocks - 1, 1 + 1e-13)), Is.Null);

        byte[] Scaled(int block, double factor) =>
            new PackageEdit(Full).Scale(
                "flight.stacks." + field, (block * size)..((block + 1) * size), factor).ToBytes();
    }
}
