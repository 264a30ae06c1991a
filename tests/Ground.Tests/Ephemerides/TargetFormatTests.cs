using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Oem;
using Nrho.Ground.Astro.Targets;
using Nrho.TestSupport;
using Nrho.TestSupport.Ephemerides;

namespace Nrho.Ground.Tests.Ephemerides;

/// <summary>OPMs, Horizons tables and STK files, and the files that are known but cannot serve.</summary>
public sealed class TargetFormatTests : IDisposable
{
    private const double WindowS = 1200;

    private static readonly TimedState[] States = Flyby.States(-300, 1500, 450);

    private readonly ScratchFolder _folder = new();
    private readonly EphemerisModel _model;

    public TargetFormatTests() => _model = new(ToySky.WriteKernel(_folder["sky.bsp"]), ToySky.Start);

    private static string[] Formats => TargetTexts.Formats;

    public void Dispose()
    {
        _model.Dispose();
        _folder.Dispose();
    }

    [Test]
    public void Reads_the_true_start([ValueSource(nameof(Formats))] string format, [Values] bool backward)
    {
        SourceTrajectory source = Read(TargetTexts.Write(format, backward ? [.. Enumerable.Reverse(States)] : States));
        Assert.That((source.Start - Flyby.Start.State).PositionM.Length, Is.LessThan(0.01));
        Assert.That((source.Start - Flyby.Start.State).VelocityMps.Length, Is.LessThan(2e-6));
        Assert.That((source.Events.Count, source.Warnings.Count), Is.EqualTo((0, 0)));
        Assert.That(source.CoastS, format is ['o', ..] ? Is.EqualTo(backward ? -1500 : 300).Within(1e-6) : Is.Null);
    }

    [Test]
    public void Reads_the_same_however_it_was_saved([ValueSource(nameof(Formats))] string format)
    {
        string text = TargetTexts.Write(format, States);
        InertialState expected = Read(text).Start;
        List<byte[]> forms =
        [
            .. new[] { text.Replace("\n", "\r\n"), text.Replace('\n', '\r'), text.ToLowerInvariant() }
                .Select(Encoding.UTF8.GetBytes),
            Encoding.Latin1.GetBytes(text),
        ];
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32];
        foreach (Encoding encoding in encodings)
        {
            forms.AddRange([encoding.GetBytes(text), [.. encoding.Preamble, .. encoding.GetBytes(text)]]);
        }

        // In JSON's escapes and XML's declaration, capitals are wrong.
        forms.AddRange(format is "horizons-json" or "opm-xml" ? [] : [Encoding.UTF8.GetBytes(text.ToUpperInvariant())]);
        var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = german;
        Assert.That(forms.Select(bytes => Read(bytes).Start), Is.All.EqualTo(expected));
    }

    [Test]
    public void Has_the_limits_of_an_OEM([Values("opm", "horizons-csv", "horizons-json", "stk")] string format)
    {
        string text = TargetTexts.Write(format, States), word = Regex.Match(text, "A state|Revised|WrittenBy").Value;
        AssertRefused(text.Replace(word, new string('x', 70_000)), "longer than 65536");
        File.WriteAllText(_folder["target"], text + new string('\n', 1 << 18));
        using (FileStream file = File.OpenWrite(_folder["target"]))
        {
            file.SetLength((256 << 20) + 1);
        }

        Assert.That(
            () => TargetFile.Read(_folder["target"], _model, WindowS), Throws.Exception.Message.Contains("256 MiB"));
    }

    [TestCase("horizons-csv", "GEOMETRIC", "LT CORRECTED", "corrected for light time")]
    [TestCase("horizons-csv", "cartesian states", "osculating elements", "not states")]
    [TestCase("horizons-csv", "JDUT.*", "Date__(UT)__HR:MN, R.A._(ICRF)", "observer table")]
    [TestCase("horizons-csv", @"(?s)\A.*?(?=\$\$SOE)", "", "without its header")]
    [TestCase("horizons-csv", @"(?s)\A.*?\$\$SOE", "", "without its header")]
    [TestCase("horizons-csv", @"(?s)\$\$SOE.*", "No ephemeris after 2023", "'No ephemeris after 2023'")]
    [TestCase("horizons-csv", @"\$\$EOE", "", "in turn")]
    [TestCase("horizons-csv", @"(?s)\$\$EOE.*", "", "ends before $$EOE")]
    [TestCase("horizons-csv", " VX, VY, VZ,", "", "lacks VX, VY, VZ, and")]
    [TestCase("horizons-csv", " X, Y, Z,", "", "lacks X, Y, Z, and")]
    [TestCase("horizons-csv", " X, Y, Z, VX, VY, VZ,", "", "lacks X, Y, Z, VX, VY, VZ, and")]
    [TestCase("horizons-labelled", " VX VY VZ\n", "", "lacks VX, VY, VZ, and")]
    [TestCase("horizons-bare", " VX VY VZ\n", " X_s Y_s Z_s\n$0", "do not begin with X, Y, Z, VX")]
    [TestCase("horizons-labelled", " X =", " XYZ : ", "VEC_TABLE=2")]
    [TestCase("horizons-csv", @"(?m)(?<=^2461\d+\.\d{3})\d+", "", "let no spreadsheet round")]
    [TestCase("horizons-csv", "BODY CENTER", "Goldstone", "the site 'Goldstone'")]
    [TestCase("horizons-csv", "Moon .301.", "Mars (499)", "Center body name is 'MARS (499)'")]
    [TestCase("horizons-csv", ": ICRF", ": FK4/B1950.0", "Reference frame is 'FK4/B1950.0'")]
    [TestCase("horizons-csv", "(?m)^2461831", "2461832", "not the date beside it")]
    [TestCase("horizons-csv", "(?s)(.*)-60000(.*)", "$0$1-60001$2", "(-60001)' here, but")]
    [TestCase("horizons-old", "Ecliptic and Mean Equinox", "Body Mean Equator and Node", "BODY MEAN EQUATOR")]
    [TestCase("horizons-labelled", " VX=.*\n", "", "in turn")]
    [TestCase("horizons-json", @"\}\z", "", "JSON cannot be read")]
    [TestCase("horizons-json", @"\A", "HTTP/1.1 200 OK\n\n", "with nothing around it")]
    [TestCase("horizons-json", "\"result\"", "\"error\":\"No such object\",$0", "'No such object'")]
    [TestCase("stk", "CoordinateSystem.*", "", "Fixed")]
    [TestCase("stk", "ICRF", "Inertial", "CoordinateSystem is 'INERTIAL'")]
    [TestCase("stk", "ScenarioEpoch.*", "", "no ScenarioEpoch")]
    [TestCase("stk", "TimePosVel", "LLATimePos", "does not give Cartesian states")]
    [TestCase("stk", "END Ephemeris", "", "ends before END Ephemeris")]
    [TestCase("stk", "(?s).+", "$0$0", "one ephemeris in each")]
    [TestCase("stk", "CentralBody", "DistanceUnit Kilometers\n$0", "look like metres")]
    [TestCase("stk", @"(?<=\n-300 \d)\.", ",", "decimal comma")]
    [TestCase("opm", @"\[km\]", "[m]", "X has the unit 'm'")]
    [TestCase("opm", "Z_DOT.*", "", "lacks Z_DOT")]
    [TestCase("opm", "2028-02", "2028-01", "the limit is 30")]
    [TestCase("opm", @"E\+003 \[km\]", "E+002", "inside the Moon")]
    [TestCase("opm", @"E\+00(\d) \[km\]|E.00\d \[km/s\]", "E+006", "too far or too fast")]
    [TestCase("opm", "(?s)(.*)GATEWAY(.*)", "$0$1ORION$2", "'ORION' here, but 'GATEWAY'")]
    [TestCase("opm", "MASS.*", "MAN_EPOCH_IGNITION = 2028-02-29T23:59:00\nMAN_DV_2 = 1e-3", "1.000 m/s at")]
    public void Refuses_with_the_cause(string format, string pattern, string replacement, string cause) =>
        AssertRefused(Regex.Replace(TargetTexts.Write(format, States), pattern, replacement), cause);

    [TestCase("PK\u0003\u0004\0", "zip archive")]
    [TestCase("\u001F\u008B\0", "gunzip")]
    [TestCase("<!DOCTYPE html><html>", "web page")]
    [TestCase("version https://git-lfs.github.com/spec/v1", "git lfs pull")]
    [TestCase("KPL/LSK\n", "not of positions")]
    [TestCase("CCSDS_OMM_VERS = 2.0\nMEAN_ELEMENT_THEORY = SGP4", "mean elements")]
    [TestCase("stk.v.12.0\nBEGIN Attitude", "Attitude file")]
    [TestCase("t,x,y,z\n0,1,2,3", "no known format begins with 't,x,y,z")]
    public void Says_what_a_file_is(string content, string cause) => Assert.That(
        () => Read(Encoding.Latin1.GetBytes(content)), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void Warns_of_an_OPMs_manoeuvre_within_the_window()
    {
        TargetEvent burn = Read(TargetTexts.Write("opm", States)
            + "MAN_EPOCH_IGNITION = 2028-03-01T00:10:00\nMAN_DURATION = 20 [s]\nMAN_DV_1 = 3e-3\nMAN_DV_3 = 4e-3\n")
            .Events.Single();
        Assert.That(new[] { burn.FromS, burn.ToS, burn.DeltaVMps }, Is.EqualTo(new[] { 600, 620, 5 }).Within(0.002));
    }

    [TestCase("horizons-labelled", " TDB \n", " TDB [del_T=     69.185393 s]\n")]
    [TestCase("horizons-bare", " TDB \n", " TDB [del_T=     69.185393 s]\n")]
    [TestCase("horizons-csv", @"\A", "API VERSION: 1.2\nAPI SOURCE: NASA/JPL Horizons API\n\n")]
    [TestCase("horizons-csv", "(?s).+", "$0$0")]
    [TestCase("horizons-csv", @"(?m)^(2461|\$).*", "$0,checked")]
    [TestCase("horizons-csv", @"(?m)^.+", "$0,checked")]
    [TestCase("horizons-csv", @"(?m)^.+", "7,$0")]
    [TestCase("horizons-csv", @"(?m)^(JDUT |2461[^,]+),", "$0\"one, two\",")]
    [TestCase("horizons-csv", @"(?m)^(JDUT |2461[^,]+),", "")]
    [TestCase("horizons-csv", @"(?m)^(JDUT |2461[^,]+),([^,]+),", "$2,$1,")]
    [TestCase("horizons-csv", @"(?m)(?<= LT,)$|(?<= 0\.01,)$", " X_s, Y_s, n.a., n.a.,")]
    [TestCase("horizons-csv", @"(?m),|$", ";")]
    [TestCase("horizons-csv", @"(?m), ?|$", "\t")]
    [TestCase("horizons-csv", @"(?m)^(Target body name: )Gateway(.*?) +\{.*", "\"$1Gate, way$2\",checked")]
    [TestCase("horizons-csv", "BODY CENTER", "BODYCENTRIC")]
    [TestCase("horizons-labelled", " TDB \n", " (TDB)\n")]
    [TestCase("horizons-labelled", " LT=", " sigmas: 1.0 2.0 3.0 4.0 5.0 6.0\n$0")]
    [TestCase("horizons-json", @"(?s)(.+)\}", "// Gateway\n$1,}")]
    [TestCase("stk", "(?s)(ScenarioEpoch[^\n]*\n)(.*)(EphemerisTimePosVel)", "$2$1$3")]
    public void Reads_the_same_with(string format, string pattern, string replacement)
    {
        string text = TargetTexts.Write(format, States), changed = Regex.Replace(text, pattern, replacement);
        Assert.That(changed, Is.Not.EqualTo(text));
        Assert.That(Read(changed).Start, Is.EqualTo(Read(text).Start));
    }

    // Nine decimals of a day are good to 43 µs, in which the Moon moves 1.4 m about the Sun.
    [TestCase(@", A\.D\.[^,]+|(?<=JDCT ),   ")]
    [TestCase(@"(?<=:\d\d)\.\d+")]
    [TestCase(@"(?<=:\d\d):\d\d\.\d+")]
    public void Dates_a_row_of_Horizons_by_its_number_where_the_calendar_is_cut(string cut)
    {
        string text = TargetTexts.Write("horizons-old", Flyby.States(-310.6, 1500, 450));
        Assert.That(text, Does.Match(cut));
        Assert.That((Read(Regex.Replace(text, cut, "")).Start - Flyby.Start.State).PositionM.Length, Is.LessThan(1.4));
    }

    [Test]
    public void Reads_Julian_dates_in_STKs_scientific_notation()
    {
        string text = Regex.Replace(
            TargetTexts.Write("stk", States).Replace("CentralBody", "TimeFormat JED\nCentralBody"),
            @"(?m)^-?\d+(?= )",
            time => (2_461_831.5m + decimal.Parse(time.Value, CultureInfo.InvariantCulture) / 86_400)
                .ToString("0.000000000000000000e+00", CultureInfo.InvariantCulture));
        Assert.That((Read(text).Start - Flyby.Start.State).PositionM.Length, Is.LessThan(0.01));
    }

    [Test]
    public void Warns_where_a_file_without_a_name_may_hide_another_object(
        [Values("stk", "horizons-csv")] string other, [Values] bool overlaps, [Values] bool isFirst)
    {
        File.WriteAllText(_folder["a.e"], TargetTexts.Write("stk", overlaps ? States : States[..3]));
        File.WriteAllText(_folder["b"], TargetTexts.Write(other, States[2..]));
        string[] paths = isFirst ? [_folder["a.e"], _folder["b"]] : [_folder["b"], _folder["a.e"]];
        SourceTrajectory source = TargetFile.Read(paths, new(_model, WindowS));
        Assert.That(source.Warnings, overlaps ? Has.One.Contains("names no object") : Is.Empty);
        Assert.That(source.Deviation.GreatestM, Is.LessThan(0.01));
    }

    [Test]
    public void Refuses_a_list_of_an_SPK_and_a_text_file()
    {
        File.WriteAllText(_folder["a.e"], TargetTexts.Write("stk", States));
        Assert.That(
            () => TargetFile.Read([_folder["sky.bsp"], _folder["a.e"]], new(_model, WindowS)),
            Throws.TypeOf<InputException>().With.Message.Contains("a.e: this is no SPK, but"));
    }

    // TDB − TT differs by 3 ms between October and the window.
    [Test]
    public void Cites_a_far_span_by_the_files_own_times() => AssertRefused(
        Regex.Replace(TargetTexts.Write("stk", States), "ScenarioEpoch.*", "ScenarioEpoch 1 Oct 2020 12:05:00"),
        "It covers 2020-10-01T12:00:00.000Z to 2020-10-01T12:30:00.000Z");

    [TestCase("opm-xml", "<body>", "<a>", "nested over 16 deep")]
    [TestCase("opm-xml", "GATEWAY", "&name;", "no entities of its own")]
    [TestCase("horizons-json", "\"1.2\"", "[", "JSON cannot be read")]
    public void Refuses_deep_nesting_and_entities(string format, string part, string pattern, string cause) =>
        AssertRefused(
            TargetTexts.Write(format, States).Replace(part, string.Concat(Enumerable.Repeat(pattern, 10_000))), cause);

    [TestCase("horizons/moon_1970.txt", "0", 121, -9.302069913435148E-01 * 149_597_870_700)]
    [TestCase("horizons/capstone_apolune.txt", "301", 7, -1.402011259977861E+07)]
    [TestCase("stk/anise_v12.e", "EARTH", 34, 2.865691508757101e+05)]
    [TestCase("stk/gmat_sample.e", "EARTH", 2610, 7.1e6)]
    [TestCase("opm/OPMExample2.txt", "EARTH", 1, 6655994.2)]
    [TestCase("opm/OPMExample3.xml", "EARTH", 1, 6503514)]
    public void Reads_the_files_of_other_tools(string file, string centre, int states, double firstXM)
    {
        OemSegment segment = TargetFormats.Read(Folders.PublicData(file), []).Single();
        Assert.That((segment.Centre, segment.States.Count), Is.EqualTo((centre, states)));
        Assert.That(segment.States[0].State.PositionM.X, Is.EqualTo(firstXM).Within(1e-4));
    }

    [Test]
    public void Refuses_the_public_table_without_a_header() =>
        AssertRefused(File.ReadAllText(Folders.PublicData("horizons/artemis1_no_header.txt")), "without its header");

    private void AssertRefused(string text, string cause) => Assert.That(
        () => Read(text),
        Throws.TypeOf<InputException>().With.Message.StartsWith(_folder["target"]).And.Message.Contains(cause));

    private SourceTrajectory Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    private SourceTrajectory Read(byte[] bytes)
    {
        File.WriteAllBytes(_folder["target"], bytes);
        return TargetFile.Read(_folder["target"], _model, WindowS);
    }
}
