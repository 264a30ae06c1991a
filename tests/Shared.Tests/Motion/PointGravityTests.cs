using CsCheck;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.TestSupport;

namespace Nrho.Shared.Tests.Motion;

public sealed class PointGravityTests
{
    private const double Mu = 4.9e12, RadiusM = 1e7;

    private static readonly Gen<Vec3> Direction = Gen.Select(Gen.Double[-1, 1], Gen.Double[0, Math.Tau], (z, angle) =>
        new Vec3(Math.Sqrt(1 - z * z) * Math.Cos(angle), Math.Sqrt(1 - z * z) * Math.Sin(angle), z));

    [Test]
    public void Relative_acceleration_is_the_difference_of_two_pulls() => Sample(5e6, (r, rho) =>
    {
        Vec3 expected = Pull(r + rho) - Pull(r);
        return (new PointGravity(Mu, r).RelativeAcceleration(rho) - expected).Length < 1e-13 * expected.Length;
    });

    [Test]
    public void Relative_acceleration_keeps_its_digits_a_micrometre_away() => Sample(1e-6, (r, rho) =>
    {
        var field = new PointGravity(Mu, r);
        return (field.RelativeAcceleration(rho) - field.Tide(rho)).Length < 1e-12 * field.Tide(rho).Length;
    });

    [Test]
    public void Curvature_bounds_what_the_tide_leaves_out() => Sample(1e3, (r, rho) =>
    {
        var field = new PointGravity(Mu, r);
        Vec3 rest = field.RelativeAcceleration(rho) - field.Tide(rho);
        return rest.Length / (field.Curvature * rho.LengthSquared) is > 0.4 and < 1.001;
    });

    private static Vec3 Pull(Vec3 r) => -Mu / Math.Pow(r.Length, 3) * r;

    private static void Sample(double rangeM, Func<Vec3, Vec3, bool> holds)
    {
        foreach ((Vec3 outwards, Vec3 aside) in Direction.Select(Direction).Cases(200))
        {
            (Vec3 r, Vec3 rho) = (RadiusM * outwards, rangeM * aside);
            Assert.That(holds(r, rho), $"r = {r}, ρ = {rho}");
        }
    }
}
