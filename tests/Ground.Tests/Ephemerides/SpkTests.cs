using System.Buffers.Binary;
using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Spk;
using Nrho.Numerics;
using Nrho.TestSupport;
using Nrho.TestSupport.Ephemerides;

namespace Nrho.Ground.Tests.Ephemerides;

public sealed class SpkTests : IDisposable
{
    private const double Day = 86_400;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // From jplephem: the state about the Moon, by days of TDB since J2000. Two dates are the ends of the coverage.
    [TestCase(399, 9131.5, new[]
    {
        -152052358.54416, 307823632.28985, 166879886.33386, -932.623523921, -394.399595471, -212.777196877,
    })]
    [TestCase(399, 9592.25, new[]
    {
        145744923.30066, 330367105.94733, 182897596.16702, -900.679079238, 328.401916848, 141.560694918,
    })]
    [TestCase(399, 10400.125, new[]
    {
        -3779390.38238, -337066857.04839, -160962534.42084, 1052.292128909, -7.507755222, 94.937152362,
    })]
    [TestCase(399, 11321.5, new[]
    {
        -385316617.2696, -899187.2121, -35013766.621, -32.516544916, -940.842293447, -370.479301258,
    })]
    [TestCase(10, 9592.25, new[]
    {
        143632560537.24863, 39521478809.52383, 17170177950.51014, -8905.887982344, 26621.764547008, 11539.310740846,
    })]
    [TestCase(10, 10400.125, new[]
    {
        -3484320749.81941, 139132719608.41086, 60295941738.63261, -28256.345568014, -531.226568271, -133.099239606,
    })]
    public void Agrees_with_jplephem_on_DE440(int body, double days, double[] expected)
    {
        using SpkKernel kernel = new(Folders.PublicData("spk/de440s_excerpt_2025_2030.bsp"));
        AssertNear(kernel.Motion(body, Naif.Moon, new(days * Day)).State, expected);
    }

    // From SciPy's polynomials through the states that NAIF's rule selects.
    [TestCase("Artemis1.bsp", -56, 722312345.5, new[]
    {
        -327224136.09438, -162296385.94399, -60746147.58822, 1734.794488062, -710.925526756, -504.651690374,
    })]
    [TestCase("gmat_MoonTransfer.bsp", -123456789, 459500000.0, new[]
    {
        -126905748.67618, 139976134.75769, 14201127.60904, -1261.85066963, 762.086653725, 193.461286335,
    })]
    [TestCase("gmat_MoonTransfer.bsp", -123456789, 460500000.0, new[]
    {
        -187375500.09867, -301533933.07626, -108233075.8272, 593.329727726, 120.781977265, 179.414482832,
    })]
    public void Interpolates_real_files_of_types_9_and_13(string file, int body, double tdbS, double[] expected)
    {
        using SpkKernel kernel = new(Folders.PublicData("spk/" + file));
        AssertNear(kernel.Motion(body, Naif.Earth, new(tdbS)).State, expected);
    }

    [Test]
    public void Names_the_frame_of_a_real_big_endian_file()
    {
        using SpkKernel kernel = new(Folders.PublicData("spk/orekit_big_endian_test.bsp"));
        AssertRefused(() => kernel.Motion(1, 2, new(50)), "frame FK4 (3)");
    }

    [Test]
    public void Reads_each_type_in_each_byte_order([Values(2, 3, 8, 9, 12, 13)] int type, [Values] bool bigEndian)
    {
        using SpkKernel kernel = Open(SpkWriter.Bytes([Orbit(type, groupSize: type is 8 or 9 ? 7 : 4)], bigEndian));
        foreach (double timeS in new[] { 0, 1234.5, 3 * Day, 3.9999 * Day, 7.77 * Day, 8 * Day })
        {
            Kinematics motion = kernel.Motion(-5, Naif.Moon, new(timeS));
            Vec3 acceleration = (ToySky.Earth(timeS + 1) - ToySky.Earth(timeS - 1)).VelocityMps / 2;
            AssertNear(motion.State, ToySky.Earth(timeS));
            Assert.That((motion.AccelerationMps2 - acceleration).Length, Is.LessThan(1e-10));
        }
    }

    // States x = t⁴ at t = 0..5. A group of three follows the nearest state, and a group of two the interval.
    [TestCase(3, 2.4, 16 + 0.4 * 40 + 0.16 * 25)]
    [TestCase(3, 2.6, 81 - 0.4 * 120 + 0.16 * 55)]
    [TestCase(2, 2.6, 16 + 0.6 * 65)]
    [TestCase(3, 0.25, 1 - 0.75 * 8 + 0.5625 * 7)]
    public void Chooses_the_group_of_states_as_NAIF_does(int groupSize, double timeS, double expectedM)
    {
        TimedState[] states =
            [.. Enumerable.Range(0, 6).Select(t => new TimedState(t, new(new(t * t * t * t, 0, 0), default)))];
        using SpkKernel kernel = Open(SpkWriter.Bytes([SpkArray.Tabulated(-5, 301, 9, states, groupSize)]));
        Assert.That(kernel.Motion(-5, 301, new(timeS)).PositionM.X, Is.EqualTo(expectedM).Within(1e-9));
    }

    [Test]
    public void Follows_chains_of_centres()
    {
        using SpkKernel kernel = Open(SpkWriter.Bytes(ToySky.Segments));
        TdbTime time = new(ToySky.StartTdbS, 1e5);
        AssertNear(kernel.Motion(Naif.Earth, Naif.Moon, time).State, ToySky.Earth(1e5));
        Assert.That(
            (kernel.Motion(Naif.Moon, Naif.Sun, time).State + ToySky.Sun(1e5)).PositionM.Length, Is.LessThan(0.01));
    }

    [Test]
    public void Lets_the_later_segment_win_even_from_another_summary_record()
    {
        SpkArray[] segments = [.. Enumerable.Range(0, 30).Select(i => Resting(i, fromS: i, toS: 100 - i))];
        using SpkKernel kernel = Open(SpkWriter.Bytes(segments));
        Assert.That(
            new[] { 0.5, 10.5, 50, 99.5 }.Select(timeS => kernel.Motion(-5, 301, new(timeS)).PositionM.X),
            Is.EqualTo(new[] { 0.0, 10, 29, 0 }).Within(1e-9));
    }

    [Test]
    public void Reads_a_kernel_of_gigabytes_by_the_record()
    {
        // A segment of 20 million records, of which only the first is written. The rest is a hole in the file.
        const int Records = 20_000_000, FirstAddress = 385, LastAddress = FirstAddress + 14 * Records + 3;
        byte[] head = SpkWriter.Bytes([new(-5, 301, 2, 0, 2.0 * Records, [1, 1, 7, .. new double[11]])]);
        BinaryPrimitives.WriteInt32LittleEndian(head.AsSpan(1024 + 60), LastAddress);
        using (BinaryWriter file = new(File.Create(_folder["large.bsp"])))
        {
            file.Write(head);
            file.BaseStream.Position = 8L * (LastAddress - 4);
            Array.ForEach<double>([0, 2, 14, Records], file.Write);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        using SpkKernel kernel = new(_folder["large.bsp"]);
        Assert.That(kernel.Motion(-5, 301, new(0.5)).PositionM, Is.EqualTo(new Vec3(7000, 0, 0)));
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(1 << 20));
    }

    [TestCaseSource(nameof(BadFiles))]
    public void Refuses_with_the_cause(byte[] file, string cause) => AssertRefused(
        () =>
        {
            using SpkKernel kernel = Open(file);
            kernel.Motion(-5, Naif.Moon, new(Day));
        },
        cause);

    private static IEnumerable<TestCaseData> BadFiles()
    {
        SpkArray good = Orbit(2), table = Orbit(9);
        yield return Case("another type", "to 2000-01-09T11:58:55.816Z is of SPK type 21", good with { Type = 21 });
        yield return Case("another frame", "ECLIPB1950 (18)", good with { Frame = 18 });
        yield return Case("another body", "no segment for body -5. The file's bodies are: -6", good with { Body = -6 });
        yield return Case("another centre", "no segment for the Moon (301)", good with { Centre = 399 });
        yield return Case("no planets", "such as the planetary kernel", good with { Centre = 3 });
        yield return Case(
            "a circle of centres", "circle", good with { Centre = -6 }, good with { Body = -6, Centre = -5 });
        yield return Case(
            "a date in a gap",
            "2000-01-02T11:58:55.816Z is outside the coverage of body -5, which is 2000-01-01T11:58:55.816Z to "
            + "2000-01-01T11:59:55.816Z and 2000-01-03T11:58:55.816Z to the year 5168",
            Resting(0, 0, 60),
            Resting(0, 2 * Day, 1e11));
        yield return Case(
            "too many records", "claims 2000000000", good with { Data = [.. good.Data.SkipLast(1), 2e9] });
        yield return Case(
            "too many states", "claims 2000000000", table with { Data = [.. table.Data.SkipLast(1), 2e9] });
        yield return Case("a span beyond the states", "longer span", table with { LastS = 9 * Day });
        yield return Case(
            "NaN", "impossible", good with { Data = [.. good.Data.Select((x, i) => i == 3 ? double.NaN : x)] });

        byte[] bytes = SpkWriter.Bytes([good]), looped = [.. bytes], asText = [.. bytes];
        BinaryPrimitives.WriteDoubleLittleEndian(looped.AsSpan(1024), 2);
        "FTPSTR:\n:\n:\n:"u8.CopyTo(asText.AsSpan(699));
        yield return new(bytes[..^8], "cut short") { TestName = "Refuses a truncated kernel" };
        yield return new(looped, "list of segments") { TestName = "Refuses a loop of summaries" };
        yield return new(asText, "copied as text") { TestName = "Refuses a kernel copied as text" };
        yield return new("DAFETF NAIF DAF"u8.ToArray(), "tobin") { TestName = "Refuses the transfer format" };
        yield return new(Array.Empty<byte>(), "not an SPK") { TestName = "Refuses an empty kernel" };

        static TestCaseData Case(string name, string cause, params SpkArray[] segments) =>
            new(SpkWriter.Bytes(segments), cause) { TestName = $"Refuses a kernel with {name}" };
    }

    private static SpkArray Orbit(int type, int groupSize = 4) => type is 2 or 3
        ? SpkArray.Chebyshev(-5, Naif.Moon, type, ToySky.Earth, 0, 4 * Day, 2)
        : type is 8 or 12 ? SpkArray.Even(-5, Naif.Moon, type, ToySky.Earth, 0, Day / 25, 201, groupSize)
        : SpkArray.Tabulated(-5, Naif.Moon, type, [.. Enumerable.Range(0, 201).Select(UnevenState)], groupSize);

    private static TimedState UnevenState(int index)
    {
        double timeS = 8 * Day * (index + 0.3 * (index % 2)) / 200;
        return new(timeS, ToySky.Earth(timeS));
    }

    private static SpkArray Resting(double xM, double fromS, double toS) =>
        SpkArray.Chebyshev(-5, Naif.Moon, 2, _ => new(new(xM, 0, 0), default), fromS, toS - fromS, 1);

    private static void AssertRefused(Action read, string cause) =>
        Assert.That(read, Throws.TypeOf<InputException>().With.Message.Contains(".bsp: ").And.Message.Contains(cause));

    private static void AssertNear(InertialState actual, double[] expected) =>
        AssertNear(actual, new InertialState(Vec3.From(expected), Vec3.From(expected.AsSpan(3))));

    private static void AssertNear(InertialState actual, InertialState expected)
    {
        Assert.That((actual - expected).PositionM.Length, Is.LessThan(1e-3));
        Assert.That((actual - expected).VelocityMps.Length, Is.LessThan(1e-7));
    }

    private SpkKernel Open(byte[] bytes)
    {
        File.WriteAllBytes(_folder["test.bsp"], bytes);
        return new(_folder["test.bsp"]);
    }
}
