using System.Globalization;
using System.Text;
using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Targets;
using Nrho.TestSupport;
using Nrho.TestSupport.Ephemerides;

namespace Nrho.Ground.Tests.Ephemerides;

/// <summary>
/// Damaged files give a named refusal or a finite result. NRHO_FUZZ_CASES raises the number of cases.
/// </summary>
public sealed class EphemerisMutationTests : IDisposable
{
    private const double WindowS = 600;

    private static readonly string[] Words =
    [
        "", "0", "-1", "1e308", "1e-320", "NaN", "2000000000", "9", "60", "\n", " ", "=", ":", ",", "<", "/>", "&amp;",
        "<a>", "META_START\n", "META_STOP\n", "COVARIANCE_START\n", "COMMENT", "EARTH", "TAI", "1800", "2199", "Z", "٣",
        "$$SOE\n", "$$EOE\n", "\"", "'", "[m]", "END Ephemeris\n", "TimeFormat UTCG\n", "\\ud800", "\0",
    ];

    private static readonly double[] Reals =
        [0, -1, 1, 2, 0.5, 25, 2e9, 1e13, -1e19, 1e300, 5e-324, double.NaN, 1 / 0.0, -1 / 0.0];

    private static readonly int[] Integers = [0, -1, 1, 2, 3, 9, 13, 301, 399, -5, 385, int.MaxValue, int.MinValue];

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Test]
    public void Mutated_OEMs()
    {
        OemSample sample = new(Flyby.States(-100, 300, 200), Flyby.States(300, 700, 200)) { NumberFormat = "F6" };
        string[] originals = [sample.Kvn(), sample.Xml(), (sample with { EarthCentred = true }).Kvn()];
        using EphemerisModel model = new(ToySky.WriteKernel(_folder["sky.bsp"]), ToySky.Start);
        Run(
            random => MutateText(originals[random.Next(originals.Length)], random),
            path => AssertFinite(TargetFile.ReadOem(path, model, WindowS)));
    }

    [Test]
    public void Mutated_tables([Values("opm", "horizons", "stk")] string family)
    {
        string[] originals =
        [
            .. TargetTexts.Formats.Where(format => format.StartsWith(family, StringComparison.Ordinal))
                .Select(format => TargetTexts.Write(format, Flyby.States(-100, 700, 400))),
        ];
        using EphemerisModel model = new(ToySky.WriteKernel(_folder["sky.bsp"]), ToySky.Start);
        Run(
            random => MutateText(originals[random.Next(originals.Length)], random),
            path => AssertFinite(TargetFile.Read(path, model, WindowS)));
    }

    [Test]
    public void Mutated_meta_kernels()
    {
        ToySky.WriteKernel(_folder["sky.bsp"]);
        const string Original = """
            KPL/MK
            The planets, for a test of the reader, with enough words here that some mutants do no harm at all.
            \begindata
            PATH_VALUES = ( '.' )  PATH_SYMBOLS = 'K'
            KERNELS_TO_LOAD = ( 'naif.tls', '$K/sk+'
                'y.bsp' )
            \begintext
            """;
        Run(
            random => MutateText(Original, random),
            path =>
            {
                using EphemerisModel model = new(path, ToySky.Start);
                Assert.That(model.Forces(0, WindowS, "The test").Bodies[0].MotionAt(1).PositionM.IsFinite);
            });
    }

    [Test]
    public void Mutated_SPKs()
    {
        // One file is both the planetary kernel and the target's, with a segment of every type.
        SpkArray[] segments =
        [
            SpkArray.Chebyshev(10, 301, 2, AtTdb(ToySky.Sun), ToySky.StartTdbS - 1000, 3000, 1),
            SpkArray.Chebyshev(
                301, 399, 3, AtTdb(t => default(InertialState) - ToySky.Earth(t)), ToySky.StartTdbS - 1000, 3000, 1),
            SpkArray.Tabulated(-5, 301, 9, Dated(Flyby.States(-100, 300, 100)), 4),
            SpkArray.Tabulated(399, 0, 13, Dated([new(-1000, default), new(500, default), new(2000, default)]), 2),
            SpkArray.Chebyshev(-5, 301, 2, AtTdb(Flyby.At), ToySky.StartTdbS + 300, 200, 1),
            SpkArray.Even(-5, 301, 12, AtTdb(Flyby.At), ToySky.StartTdbS + 500, 100, 3, 2),
        ];
        Run(
            random => MutateBinary(segments, random),
            path =>
            {
                using EphemerisModel model = new(path, ToySky.Start);
                ForceModel forces = model.Forces(0, 2 * WindowS, "The test");
                Assert.That(forces.Bodies.All(body => body.MotionAt(1).PositionM.IsFinite));
                AssertFinite(TargetFile.ReadSpk(path, -5, model, WindowS));
            });

        static Func<double, InertialState> AtTdb(Func<double, InertialState> motion) =>
            t => motion(t - ToySky.StartTdbS);

        static TimedState[] Dated(TimedState[] states) =>
            [.. states.Select(state => state with { TimeS = ToySky.StartTdbS + state.TimeS })];
    }

    private static void AssertFinite(SourceTrajectory source) => Assert.That(
        source.Start.PositionM.IsFinite && source.Start.VelocityMps.IsFinite && double.IsFinite(source.Deviation.FinalM)
        && source.Events.All(found => double.IsFinite(found.JumpM + found.DeltaVMps + found.FromS + found.ToS)));

    private static byte[] MutateText(string text, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0 && text.Length > 0; edits--)
        {
            int at = random.Next(text.Length), end = Math.Min(at + random.Next(1 << random.Next(8)), text.Length);
            text = random.Next(8) switch
            {
                0 => text[..at] + text[end..],
                1 => text.Insert(random.Next(text.Length), text[at..end]),
                2 or 3 => text[..at] + Words[random.Next(Words.Length)] + text[end..],
                4 => text[..at] + (char)random.Next(256) + text[(at + 1)..],
                _ when char.IsAsciiDigit(text[at]) => text[..at] + (char)('0' + random.Next(10)) + text[(at + 1)..],
                _ => text,
            };
        }

        return Encoding.UTF8.GetBytes(text);
    }

    private static byte[] MutateBinary(SpkArray[] segments, Random random)
    {
        bool bigEndian = random.Next(2) == 0;
        byte[] file = SpkWriter.Bytes(segments, bigEndian);
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            // The header, the summaries or the data, but not the padding between them.
            (int from, int to) = random.Next(8) switch { 0 => (0, 96), < 4 => (1024, 1288), _ => (3072, file.Length) };
            int at = random.Next(from, to);
            byte[] patch = random.Next(3) switch
            {
                0 => [(byte)(file[at] ^ (1 << random.Next(8)))],
                1 => BitConverter.GetBytes(Integers[random.Next(Integers.Length)]),
                _ => BitConverter.GetBytes(Reals[random.Next(Reals.Length)]),
            };
            (bigEndian ? [.. Enumerable.Reverse(patch)] : patch).CopyTo(file, at - at % patch.Length);
        }

        return random.Next(20) == 0 ? file[..random.Next(file.Length)] : file;
    }

    private void Run(Func<Random, byte[]> mutate, Action<string> read)
    {
        int cases =
            int.Parse(Environment.GetEnvironmentVariable("NRHO_FUZZ_CASES") ?? "1000", CultureInfo.InvariantCulture);
        int refused = 0;
        string path = _folder["mutant"];
        for (int seed = 0; seed < cases; seed++)
        {
            File.Delete(path);
            File.WriteAllBytes(path, mutate(new(seed)));
            try
            {
                read(path);
            }
            catch (InputException refusal) when (refusal.Message.StartsWith(_folder.Root, StringComparison.Ordinal))
            {
                refused++;
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"The mutant of seed {seed} failed.", error);
            }
        }

        TestContext.Out.WriteLine($"{refused} of {cases} mutants were refused.");
        Assert.That(refused, Is.InRange(cases / 10, cases * 9 / 10), "Mutants must reach both outcomes.");
    }
}
