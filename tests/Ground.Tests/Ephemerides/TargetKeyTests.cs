using System.Globalization;
using System.Text;
using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Packaging;
using Nrho.Ground.Astro.Spk;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Review;
using Nrho.Ground.Products.Scenarios;
using Nrho.Numerics;
using Nrho.TestSupport;
using Nrho.TestSupport.Ephemerides;

namespace Nrho.Ground.Tests.Ephemerides;

/// <summary>The keys that name kernels and targets, from the scenario to the rebuild of its package.</summary>
public sealed class TargetKeyTests : IDisposable
{
    private const string Toml = """
        name = "flyby"
        environment = { model = "ephemeris", kernel = "sky.bsp", frame = "lvlh-inertial" }
        target = { file = "target.bsp" }
        window = { start = 2461831.5, duration_s = 1800, steps = 2 }
        chaser = { position_m = [400, 200, -200], velocity_mps = [0.1, -0.1, 0.1] }
        impulsive = { max_mps = 0.1 }
        """;

    private readonly ScratchFolder _folder = new();

    public TargetKeyTests()
    {
        ToySky.WriteKernel(_folder["sky.bsp"]);
        SpkWriter.Write(_folder["target.bsp"], Target(-5, Flyby.At));
    }

    public void Dispose() => _folder.Dispose();

    [TestCase("moon", -7200)]
    [TestCase("Earth", 5000)]
    [TestCase("solar system barycentre", 0)]
    [TestCase("earth-moon-barycenter", 60)]
    public void One_state_coasts_to_the_window(string centre, double epochS)
    {
        (Vec3 earthM, Vec3 earthMps) = ToySky.Earth(epochS);
        InertialState origin = centre switch
        {
            "moon" => default,
            "Earth" => new(earthM, earthMps),
            "earth-moon-barycenter" => new((1 - 0.0121505843) * earthM, (1 - 0.0121505843) * earthMps),
            _ => ToySky.Sun(epochS),
        };
        BuildResult result = Build(
            $"target.state_km=[{string.Join(", ", TargetTexts.Numbers(Flyby.At(epochS) - origin, 1000, 1))}]",
            $"target.epoch={ToySky.Start.AddSeconds(epochS)}",
            $"target.center={centre}");
        AssertStartsAndRebuilds(result.Package, "sky.bsp");
        Assert.That(result.Warnings, Has.One.Contains("Nothing checks"));
    }

    [TestCase("target.state_km=5", "is not a list")]
    [TestCase("target.state_km=[5000, 0, 0, 0, 1, 0]", "target.epoch: the key is missing")]
    [TestCase("target.spk=target.bsp", "target.naif_id: the key is missing")]
    [TestCase("target.center=moon", "only beside target.state_km")]
    [TestCase("target.file=sky.bsp", "holds no spacecraft")]
    [TestCase("environment.kernel=['sky.bsp', 'gone.bsp']", "no such file")]
    public void Refuses(string setting, string cause) =>
        Assert.That(() => Build(setting), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void An_SPK_of_two_spacecraft_needs_the_number()
    {
        SpkWriter.Write(_folder["target.bsp"], Target(-5, Flyby.At), Target(-6, ToySky.Earth));
        Assert.That(() => Build(), Throws.TypeOf<InputException>().With.Message.Contains("2 objects: -6, -5"));
        AssertStartsAndRebuilds(Build("target.naif_id=-5").Package, "sky.bsp", "target.bsp");
    }

    [Test]
    public void The_later_of_several_kernels_wins([Values] bool meta)
    {
        Directory.CreateDirectory(_folder["mk"]);
        SpkWriter.Write(_folder["sun.bsp"], [.. ToySky.Segments.Take(2)]);
        SpkWriter.Write(_folder["moon's.bsp"], [.. ToySky.Segments.Skip(2)]);
        SpkWriter.Write(_folder["new.bsp"], Target(-5, t => TargetTexts.Ecliptic(Flyby.At(t))) with { Frame = 17 });
        SpkWriter.Write(_folder["target.bsp"], Target(-5, ToySky.Earth));
        File.WriteAllText(
            _folder["mk/all.tm"],
            """
            KPL/MK
            KERNELS_TO_LOAD = 'a comment.bsp'
            \begindata
            PATH_VALUES = ( '/nowhere', '..' )
            PATH_SYMBOLS = ( 'K' 'KK' )
            KERNELS_TO_LOAD = ( '$K/naif0012.tls', '$KK/su+',
                                'n.bsp' '$KK/moon''s.bsp' )
            \begintext
            \begindata
            KERNELS_TO_LOAD += ( '../target.bsp', '../new.bsp' )
            """.ReplaceLineEndings("\r\n"),
            Encoding.Unicode);
        string[] planets = ["sun.bsp", "moon's.bsp"], targets = ["target.bsp", "new.bsp"];
        AssertStartsAndRebuilds(
            meta
                ? Build("environment.kernel=mk/all.tm", "target.file=mk/all.tm").Package
                : Build("""environment.kernel=["sun.bsp", "moon's.bsp"]""", "target.file=['target.bsp', 'new.bsp']")
                    .Package,
            meta ? [.. planets, .. targets, .. planets, .. targets] : [.. planets, .. targets]);
    }

    [Test]
    public void A_package_of_release_1_rebuilds_with_that_releases_start()
    {
        SpkWriter.Write(_folder["target.bsp"], Target(-5, Flyby.At, groupSize: 2));
        Scenario scenario = Parse(Toml, "target.spk=target.bsp", "target.naif_id=-5");
        UplinkPackage today = PackageBuilder.Build(scenario).Package;
        scenario.StartsAsRelease1 = true;
        UplinkPackage old = PackageBuilder.Build(scenario).Package;
        Kinematics apart = today.Simulation.Target.At(0) - old.Simulation.Target.At(0);
        Assert.That(apart.PositionM.Length, Is.GreaterThan(100));
        AssertStartsAndRebuilds(Made(old, "1.0.0"), "sky.bsp", "target.bsp");
        Assert.That(() => Check(Made(today, "1.0.0")), Throws.Nothing);
        Assert.That(() => Check(Made(old, "1.1.0")), Throws.TypeOf<PackageRefusedException>());
        Assert.That(today.Provenance.Scenario, Does.Not.Contain("frame_bias").And.Contain("spk = \"target.bsp\"\n"));

        static UplinkPackage Made(UplinkPackage package, string release) =>
            package with { Provenance = package.Provenance with { ToolVersion = release } };
    }

    [TestCase("""
        "\\server\share\new.oem"
        """, "//server/share/new.oem")]
    [TestCase("""
        "\\\\server\\share\\new.oem"
        """, "//server/share/new.oem")]
    [TestCase(@"'\\server\share\new.oem'", "//server/share/new.oem")]
    [TestCase("""
        "\\data\\new.oem"
        """, "/data/new.oem")]
    [TestCase("""["a\b.oem", "\\server\tables\new.oem"]""", "//server/tables/new.oem")]
    public void A_path_can_be_pasted_from_Windows(string value, string path)
    {
        Assert.That(Parse(Toml.Replace("\"target.bsp\"", value)).Get(Keys.File)[^1], Is.EqualTo(path));
        Assert.That(Parse(Toml, $"target.file={value}").Get(Keys.File)[^1], Is.EqualTo(path));
    }

    [Test]
    public void A_scenario_with_legs_reads_the_same_however_it_was_saved()
    {
        string path = Folders.Scenario("small-legs"), expected = Scenario.Load(path).ToToml();
        string text = "# ± 5°\n" + File.ReadAllText(path).Replace("cr3bp", "CR3BP").Replace("l2-south", "L2-South");
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = german;
        Assert.That(Saved(text).Select(file => Scenario.Load(file).ToToml()), Is.All.EqualTo(expected));
    }

    [Test]
    public void A_meta_kernel_reads_the_same_however_it_was_saved() => Assert.That(
        Saved("kpl/mk\n± 5°\n\\BEGINDATA\nkernels_to_load = ( 'sky.bsp',\n'target.bsp' )\n").Select(MetaKernel.Expand),
        Is.All.EqualTo(new[] { _folder["sky.bsp"], _folder["target.bsp"] }));

    [TestCase("'sky.bsp'\n", 5001, "at most 5000 texts")]
    [TestCase("'sky.bsp' ", 7000, "longer than 65536")]
    [TestCase("\n", 1 << 20, "limit of 1 MiB")]
    public void A_meta_kernel_has_limits(string part, int times, string cause)
    {
        string values = string.Concat(Enumerable.Repeat(part, times));
        File.WriteAllText(_folder["all.tm"], $"KPL/MK\n\\begindata\nKERNELS_TO_LOAD = (\n{values})");
        Assert.That(
            () => MetaKernel.Expand(_folder["all.tm"]), Throws.TypeOf<InputException>().With.Message.Contains(cause));
    }

    /// <summary>One file, saved anew in each encoding and with each line end.</summary>
    private IEnumerable<string> Saved(string text)
    {
        Encoding[] encodings =
            [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, Encoding.Latin1];
        foreach (Encoding encoding in encodings)
        {
            foreach ((string end, bool hasMark) in new[] { ("\n", true), ("\r\n", true), ("\r", false) })
            {
                byte[] mark = hasMark ? encoding.GetPreamble() : [];
                File.WriteAllBytes(_folder["saved"], [.. mark, .. encoding.GetBytes(text.ReplaceLineEndings(end))]);
                yield return _folder["saved"];
            }
        }
    }

    private static SpkArray Target(int body, Func<double, InertialState> motion, int groupSize = 8) => SpkArray.Even(
        body, 301, 8, tdbS => motion(tdbS - ToySky.StartTdbS), ToySky.StartTdbS - 450, 100, 25, groupSize);

    private void AssertStartsAndRebuilds(UplinkPackage package, params string[] sources)
    {
        InertialState expected = Flyby.At(package.Simulation.Start!.Value.SecondsSince(ToySky.Start));
        Assert.That((package.Simulation.Target.At(0).State - expected).PositionM.Length, Is.LessThan(0.05));
        Assert.That(package.Provenance.Sources.Select(source => source.Path), Is.EqualTo(sources));
        Check(package);
    }

    private void Check(UplinkPackage package) =>
        Rebuild.Check(PackageReader.Read(PackageWriter.Write(package, StackForm.Factored)), [_folder.Root]);

    private BuildResult Build(params string[] overrides) => PackageBuilder.Build(Parse(Toml, overrides));

    private Scenario Parse(string toml, params string[] overrides) =>
        Scenario.Parse(toml, "test.toml", _folder.Root, overrides);
}
