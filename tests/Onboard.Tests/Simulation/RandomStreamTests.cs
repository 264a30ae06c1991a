using Nrho.Numerics;
using Nrho.Onboard.Simulation.Plant;

namespace Nrho.Onboard.Tests.Simulation;

/// <summary>
/// The values are from a separate implementation in Python. They may never change: a seed and a run must name the same
/// errors in every release.
/// </summary>
public class RandomStreamTests
{
    [TestCase(0ul, 0, 0, 0xbabb761ac830fe4aul, 0x2b1abb547c60bbabul, 0x5ec4eba98bedfabdul)]
    [TestCase(7ul, 42, 2, 0x4ac95507751b704ful, 0xe42d11707ebe2d2bul, 0x5ed5ea7b1411ae68ul)]
    [TestCase(ulong.MaxValue, int.MaxValue, 5, 0x17cbf90c9b3e3aa8ul, 0x2384b46fe1175b4dul, 0xd975c0361c9b4f9bul)]
    public void Bits_are_pinned(ulong seed, int run, int source, ulong first, ulong second, ulong thousandth)
    {
        var stream = new RandomStream(seed, run, (ErrorSource)source);
        ulong[] bits = [.. Enumerable.Range(0, 1000).Select(_ => stream.NextBits())];

        Assert.That((bits[0], bits[1], bits[999]), Is.EqualTo((first, second, thousandth)));
    }

    [Test]
    public void Uniform_draws_are_pinned() => Assert.That(
        new RandomStream(7, 42, ErrorSource.ImpulseBias).NextUniform(Vec3.All(1)),
        Is.EqualTo(new Vec3(0.40855243089802573, 0.1932651361333797, -0.7327547919326816)));

    [Test]
    public void Gaussian_draws_are_pinned()
    {
        var stream = new RandomStream(7, 42, ErrorSource.Pointing);
        (Vec3 a, Vec3 b) = (stream.NextNormal(Vec3.All(1)), stream.NextNormal(Vec3.All(1)));
        double[] expected =
        [
            -0.32612879786369114, 0.6139469395470454, -1.0355720046705643,
            1.262849722684964, 0.173977429237564, -0.8288271348343532,
        ];

        Assert.That(new[] { a.X, a.Y, a.Z, b.X, b.Y, b.Z }, Is.EqualTo(expected).Within(1e-14));
    }

    [Test]
    public void Neighbouring_seeds_runs_and_sources_share_no_stream()
    {
        IEnumerable<ulong> firsts =
            from seed in Enumerable.Range(0, 40)
            from run in Enumerable.Range(0, 40)
            from source in Enum.GetValues<ErrorSource>()
            select new RandomStream((ulong)seed, run, source).NextBits();

        Assert.That(firsts.Distinct().Count(), Is.EqualTo(40 * 40 * 12));
    }
}
