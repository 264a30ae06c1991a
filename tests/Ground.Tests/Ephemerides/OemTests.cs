using System.Text;
using System.Text.RegularExpressions;
using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Oem;
using Nrho.Numerics;
using Nrho.TestSupport;
using Nrho.TestSupport.Ephemerides;

namespace Nrho.Ground.Tests.Ephemerides;

public sealed class OemTests : IDisposable
{
    private static readonly TimedState[][] Arcs = [Flyby.States(0, 120, 60), Flyby.States(120, 300, 70)];
    private static readonly OemSample Sample = new(Arcs) { Scale = TimeScale.Tdb, NumberFormat = "e15" };

    private static readonly OemSample Backward =
        Sample with { Segments = [.. Arcs.Select(arc => Enumerable.Reverse(arc).ToArray())] };

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestCase("artemis2_2026_04_10.asc", 1, 3262, "EARTH", -24468.231698271986)]
    [TestCase("ccsds_g13.kvn", 1, 4, "MARS BARYCENTER", -2432.166)]
    [TestCase("ccsds_g14.xml", 1, 4, "MARS BARYCENTER", 2789.6)]
    [TestCase("gmat_DemoLuna-1.oem", 1, 2161, "EARTH", 33122.55891774543)]
    [TestCase("nyx_LRO.oem", 1, 4, "MOON", -197.253745)]
    [TestCase("orekit_ISS.resampled.truncated.txt", 1, 25, "EARTH", 545.284043961596)]
    [TestCase("orekit_OEMExample1.txt", 3, 13, "MARS BARYCENTER", 2789.619)]
    [TestCase("orekit_OEMExample3.xml", 1, 4, "MARS BARYCENTER", 2789.6)]
    [TestCase("orekit_OEMExample5.txt", 1, 49, "EARTH", 2906.2752178573)]
    [TestCase("orekit_oemLowerCaseValue.oem", 1, 6, "EARTH", -1600.194956730110)]
    [TestCase("pyoem_GEO_60s.oem", 1, 61, "EARTH", 42002.43572628212)]
    public void Reads_the_files_of_other_tools(string file, int segments, int states, string centre, double firstXKm)
    {
        IReadOnlyList<OemSegment> oem = OemReader.Read(Folders.PublicData("oem/" + file));
        Assert.That((oem.Count, oem.Sum(s => s.States.Count), oem[0].Centre), Is.EqualTo((segments, states, centre)));
        Assert.That(oem[0].States[0].State.PositionM.X, Is.EqualTo(1000 * firstXKm).Within(1e-6));
    }

    [Test]
    public void Reads_each_time_system([Values] TimeScale scale, [Values] bool xml)
    {
        OemSample sample = Sample with { Scale = scale };
        AssertHoldsTheArcs(Encoding.UTF8.GetBytes(xml ? sample.Xml() : sample.Kvn()));
    }

    [Test]
    public void Reads_each_encoding(
        [Values(65001, 1200, 1201, 12000, 1252)] int page, [Values] bool mark, [Values] bool xml)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
        AssertHoldsTheArcs([.. mark ? encoding.Preamble : [], .. encoding.GetBytes(xml ? Sample.Xml() : Sample.Kvn())]);
    }

    [TestCase(false, @"\n", "\r\n")]
    [TestCase(false, @"\n", "\r")]
    [TestCase(false, @"\n", "  \n\n ")]
    [TestCase(false, " ", "\t")]
    [TestCase(false, @"\n\z", "")]
    [TestCase(false, "= MOON", "=Moon")]
    [TestCase(false, "TIME_SYSTEM = TDB", "time_system = tdb")]
    [TestCase(false, "= TDB", "= ET")]
    [TestCase(false, "VERS = 2.0", "VERS = 1.0")]
    [TestCase(false, @"(\d)e", "$1D")]
    [TestCase(false, @"(\d)T(\d)", "$1 $2")]
    [TestCase(false, @"2028-03-01(T\S+)", "2028-061$1Z")]
    [TestCase(false, @"(?m)^(2028.*)$", "$1 +1e-3 0 -.5")]
    [TestCase(true, @"\A", "\n\n")]
    [TestCase(true, "<X>", "<X units=\"km\"> <!-- east -->")]
    [TestCase(true, "<(/?)([a-zA-Z])", "<$1n:$2", "<n:oem ", "<n:oem xmlns:n=\"urn:ccsds:schema:ndmxml\" ")]
    [TestCase(true, "(?s)<oem.*", "<ndm><opm><metadata/><stateVector/></opm>$0</ndm>")]
    [TestCase(true, "(?s)<oem.*", "<ndm><aem><metadata/><stateVector/></aem>$0</ndm>")]
    public void Reads_the_same_from(bool xml, params string[] edits) => AssertHoldsTheArcs(Edit(xml, edits));

    [TestCase(false, @"(?m)(?<=^2028\S+ \d)\.", ",", ":16: '1,000000000000000e+003' has a decimal comma")]
    [TestCase(false, @"(?m)(?<=^2028\S+ )\S+", "\"$0\"", "quoted number")]
    [TestCase(false, @"(?m)(?<=^2028\S+ )\S+", "$0 [m]", "'[m]' is not a bare number")]
    [TestCase(false, @"(?m)(?<=^2028\S+ )\S+", "NaN", "'NaN' is not a finite number")]
    [TestCase(false, @"(?m)(?<=^2028\S+ )\S+", "1e300", "too far")]
    [TestCase(false, @"(?m)(?<=^2028\S+ )\S+", "", "6 or 9 numbers")]
    [TestCase(false, "(?m)^2028-03-01T00:01", "2028-03-01T00:03", ":18: 2028-03-01T00:02")]
    [TestCase(false, "(?m)^2028-03-01T", "01/03/2028 ", "ambiguous")]
    [TestCase(false, "(?m)^2028.*", "", "no state follows")]
    [TestCase(false, "STOP_TIME = 2028", "STOP_TIME = 2027", "no state lies between")]
    [TestCase(false, "= TDB", "= UT1", ":11: TIME_SYSTEM 'UT1'")]
    [TestCase(false, "CENTER_NAME", "CENTRE_NAME", "lack CENTER_NAME")]
    [TestCase(false, "OBJECT_ID", "REF_FRAME", "twice")]
    [TestCase(false, "VERS = 2.0", "VERS = 4.0", "version '4.0'")]
    [TestCase(false, "OEM_VERS", "OCM_VERS", "begins with CCSDS_OEM_VERS")]
    [TestCase(false, "(?s)META_STOP.*", "", "ends before META_STOP")]
    [TestCase(false, "COVARIANCE_STOP", "", "inside a covariance block")]
    [TestCase(false, "(?s).*", "", "empty")]
    [TestCase(false, "A coast", "\0", "binary")]
    [TestCase(true, "<X>", "<X units=\"m\">", ":8: X has the unit 'm'")]
    [TestCase(true, "<Y>[^<]*</Y>", "", "lacks Y")]
    [TestCase(true, "(?s)</data>.*", "", "XML cannot be read")]
    [TestCase(true, @"(</?)oem", "$1tdm", "root element")]
    public void Refuses_with_the_place_and_the_cause(bool xml, string pattern, string replacement, string cause) =>
        AssertRefused(Edit(xml, pattern, replacement), cause);

    [Test]
    public void Expands_no_XML_entity([Values] bool external)
    {
        File.WriteAllText(_folder["centre.txt"], "MOON");
        string value = external ? $"SYSTEM \"{new Uri(_folder["centre.txt"])}\"" : "\"MOON\"";
        AssertRefused(Edit(true, "<oem ", $"<!DOCTYPE oem [<!ENTITY c {value}>]><oem ", "MOON<", "&c;<"), "entit");
    }

    [Test]
    public void Refuses_a_file_past_the_limit_without_reading_it()
    {
        using (FileStream file = File.Create(_folder["large.oem"]))
        {
            file.SetLength((256 << 20) + 1);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.That(() => OemReader.Read(_folder["large.oem"]), Throws.Exception.Message.Contains("limit of 256 MiB"));
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(1 << 20));
    }

    [Test]
    public void Refuses_an_endless_line() =>
        AssertRefused(Edit(false, "A coast", new string('x', 70_000)), "longer than");

    [Test]
    public void Reads_back_what_we_write()
    {
        using StringWriter text = new();
        OemWriter.Write(text, "Gateway\nÅ", ToySky.Start, Arcs);
        AssertHoldsTheArcs(Encoding.ASCII.GetBytes(text.ToString()));
        Assert.That(text.ToString(), Does.Contain("OBJECT_NAME = Gateway__\n"));
    }

    [Test]
    public void Writes_version_1_with_the_same_states_in_the_words_that_GMAT_takes()
    {
        using StringWriter text = new();
        OemWriter.Write(text, "Gateway", ToySky.Start, Arcs, version: 1);
        AssertHoldsTheArcs(Encoding.ASCII.GetBytes(text.ToString()));
        Assert.That(
            text.ToString(),
            Does.StartWith("CCSDS_OEM_VERS = 1.0\n").And.Contain("REF_FRAME = EME2000\nTIME_SYSTEM = UTC\n")
                .And.Contain("LAGRANGE\nINTERPOLATION_DEGREE = 2\n").And.Not.Contain("HERMITE"));
    }

    [Test]
    public void Reads_a_backward_propagation([Values] bool xml) => AssertHoldsTheArcs(Encoding.UTF8.GetBytes(
        xml ? Backward.Xml() : Backward.Kvn()));

    private static byte[] Edit(bool xml, params string[] edits) => Encoding.UTF8.GetBytes(edits.Chunk(2).Aggregate(
        xml ? Sample.Xml() : Sample.Kvn(),
        (text, edit) => Regex.IsMatch(text, edit[0])
            ? Regex.Replace(text, edit[0], edit[1])
            : throw new ArgumentException($"{edit[0]} matches nothing.", nameof(edits))));

    private IReadOnlyList<OemSegment> Read(byte[] bytes)
    {
        File.WriteAllBytes(_folder["test.oem"], bytes);
        return OemReader.Read(_folder["test.oem"]);
    }

    private void AssertRefused(byte[] bytes, string cause) => Assert.That(
        () => Read(bytes),
        Throws.TypeOf<InputException>().With.Message.Contains("test.oem:").And.Message.Contains(cause));

    private void AssertHoldsTheArcs(byte[] bytes)
    {
        IReadOnlyList<OemSegment> oem = Read(bytes);
        Assert.That(oem.Select(s => (s.Centre, s.States.Count)), Is.EqualTo(new[] { ("MOON", 3), ("MOON", 4) }));
        foreach ((OemState read, TimedState written) in oem.SelectMany(s => s.States).Zip(Arcs.SelectMany(arc => arc)))
        {
            (Vec3 errorM, Vec3 errorMps) = read.State - written.State;
            Assert.That(read.Epoch.SecondsSince(ToySky.Start), Is.EqualTo(written.TimeS).Within(2e-9));
            Assert.That(errorM.Length, Is.LessThan(1e-6));
            Assert.That(errorMps.Length, Is.LessThan(1e-10));
        }
    }
}
