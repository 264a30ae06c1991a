using System.Globalization;
using System.Text.RegularExpressions;
using CsCheck;
using Nrho.Contracts.Time;
using Nrho.TestSupport;

namespace Nrho.Shared.Tests.Time;

public sealed partial class EpochTests
{
    [TestCase("2026-04-06T18:00:00Z")]
    [TestCase("2026-04-06T18:00:00")]
    [TestCase(" 2026-04-06 18:00 ")]
    [TestCase("2026-04-06t18:00:00.000000000000z")]
    [TestCase("2026-04-06T18:00:00,0 utc")]
    [TestCase("2026-04-06T20:00:00+02:00")]
    [TestCase("2026-04-06 12:30:00 -0530")]
    [TestCase("2026-04-07T03:00 UTC+09")]
    [TestCase("2026-096T18:00:00")]
    [TestCase("2026-096 18:00:00Z")]
    [TestCase("20260406T180000Z")]
    [TestCase("2026/4/6 18:00")]
    [TestCase("06 Apr 2026 18:00:00.000")]
    [TestCase("2026-APRIL-06 18:00")]
    [TestCase("2026-04-06T18:00:37 TAI")]
    [TestCase("2026-04-06T18:01:09.184TT")]
    [TestCase("2026-04-06T18:00:18 gps")]
    [TestCase("2026-04-06T18:00:18 GPST")]
    [TestCase("2026-04-06T18:01:09.184 TDT")]
    [TestCase("6 Apr 2026 18:00:00.000 UTCG")]
    [TestCase("A.D. 2026-Apr-06 18:00:00.0000 UT")]
    [TestCase("2461137.25")]
    [TestCase("JD 2461137.25 UTC")]
    [TestCase("jdut 2461137.25")]
    [TestCase("2461137.25 JD")]
    [TestCase("2.46113725000000e+06")]
    [TestCase("2.46113725E+006 UTC")]
    [TestCase("MJD 61136.75")]
    public void Reads_one_instant_however_it_is_written(string text)
    {
        long expectedS = (long)(new DateTime(2026, 4, 6, 18, 0, 37) - new DateTime(2000, 1, 1, 12, 0, 0)).TotalSeconds;
        Assert.That(Epoch.Parse(text).TaiNanoseconds, Is.EqualTo(expectedS * 1_000_000_000));
    }

    [TestCase("2026-04-06", "2026-04-06T00:00:00.000Z")]
    [TestCase("2026-04-06 TAI", "2026-04-05T23:59:23.000Z")]
    [TestCase("JD 2451545.0 TT", "2000-01-01T11:58:55.816Z")]
    [TestCase("2461137.2500000001", "2026-04-06T18:00:00.000008640Z")]
    [TestCase("2026-12-31T24:00:00", "2027-01-01T00:00:00.000Z")]
    [TestCase("2028-366T00:00:00.000001", "2028-12-31T00:00:00.000001Z")]
    [TestCase("2026-04-06T23:59:59.9999999996", "2026-04-07T00:00:00.000Z")]
    [TestCase("2017-01-01T08:59:60.25+09:00", "2016-12-31T23:59:60.250Z")]
    [TestCase("1969-07-20T20:17:40 TAI", "1969-07-20T20:17:40.000 TAI")]
    public void Writes_what_it_read(string text, string written) =>
        Assert.That(Epoch.Parse(text).ToString(), Is.EqualTo(written));

    [TestCase("04/06/2026", "ambiguous")]
    [TestCase("4.6.26 18:00", "ambiguous")]
    [TestCase("2026-04-06T18:00:00Z TDB", "ambiguous")]
    [TestCase("2026-04-06T18:00:00 EST", "no time scale")]
    [TestCase("2026-04-06 6:00 PM", "24-hour")]
    [TestCase("2026-02-29", "calendar")]
    [TestCase("2026-366", "calendar")]
    [TestCase("2026-04-06T24:00:01", "out of range")]
    [TestCase("2016-06-30T23:59:60Z", "no leap second")]
    [TestCase("2016-12-31T23:59:60 TAI", "no leap second")]
    [TestCase("2016-12-31T23:59:60+01:00", "no leap second")]
    [TestCase("1969-07-20T20:17:40Z", "before 1972")]
    [TestCase("9999-01-01", "years")]
    [TestCase("61136.75", "not an epoch")]
    [TestCase("JD 61136.75", "years")]
    [TestCase("", "not an epoch")]
    public void Refuses_with_the_cause(string text, string cause)
    {
        Assert.That(Epoch.TryParse(text, TimeScale.Utc, out _, out string? problem), Is.False);
        Assert.That(problem, Does.Contain(cause).And.Contain($"'{text}'"));
    }

    [TestCase("2015-06-30T23:59:59.500", "2015-07-01T00:00:34.500")]
    [TestCase("2015-06-30T23:59:60.000", "2015-07-01T00:00:35.000")]
    [TestCase("2015-06-30T23:59:60.999999", "2015-07-01T00:00:35.999999")]
    [TestCase("2015-07-01T00:00:00.000", "2015-07-01T00:00:36.000")]
    [TestCase("2016-12-31T23:59:59.500", "2017-01-01T00:00:35.500")]
    [TestCase("2016-12-31T23:59:60.000", "2017-01-01T00:00:36.000")]
    [TestCase("2016-12-31T23:59:60.999999", "2017-01-01T00:00:36.999999")]
    [TestCase("2017-01-01T00:00:00.000", "2017-01-01T00:00:37.000")]
    public void Crosses_a_leap_second_in_both_directions(string utc, string tai)
    {
        Assert.That(Epoch.Parse(utc).Format(TimeScale.Tai), Is.EqualTo(tai));
        Assert.That(Epoch.Parse(tai + " TAI").Format(TimeScale.Utc), Is.EqualTo(utc));
    }

    [Test]
    public void Counts_the_leap_second_in_a_duration()
    {
        Epoch before = Epoch.Parse("2016-12-31T23:00:00Z"), after = Epoch.Parse("2017-01-01T00:00:00Z");
        Assert.That(after.SecondsSince(before), Is.EqualTo(3601));
        Assert.That(after.AddSeconds(-3601), Is.EqualTo(before));
    }

    // From the whole series, as ERFA's dtdb gives it.
    [TestCase("1975-02-01", 767.087)]
    [TestCase("2000-01-01", -113.763)]
    [TestCase("2016-10-03", -1659.320)]
    [TestCase("2026-04-06", 1629.913)]
    [TestCase("2028-07-20", -438.215)]
    [TestCase("2080-01-01", -124.632)]
    public void Holds_TDB_to_a_microsecond(string date, double aheadOfTtUs) => Assert.That(
        1e6 * Epoch.Parse(date + " TT").SecondsSince(Epoch.Parse(date + " TDB")), Is.EqualTo(aheadOfTtUs).Within(0.6));

    [Test]
    public void Counts_ephemeris_time_from_J2000()
    {
        Epoch epoch = Epoch.Parse("2000-01-02T12:00:00.25 TDB");
        Assert.That(epoch.ToTdbSeconds(), Is.EqualTo((86_400.0, 0.25)));
        Assert.That(Epoch.FromTdbSeconds(86_400.25), Is.EqualTo(epoch));
    }

    [Test]
    public void Reads_back_what_it_writes_in_every_scale()
    {
        foreach ((long nanoseconds, TimeScale scale) in
            Gen.Long[-880_000_000_000_000_000, 6_000_000_000_000_000_000].Select(Gen.Enum<TimeScale>()).Cases(2000))
        {
            string text = $"{new Epoch(nanoseconds).Format(scale)} {scale}";
            long errorNs = Math.Abs(Epoch.Parse(text).TaiNanoseconds - nanoseconds);
            Assert.That(errorNs, Is.AtMost(scale == TimeScale.Tdb ? 1 : 0), text);
        }
    }

    [Test]
    public void Has_every_leap_second_of_NAIFs_kernel()
    {
        MatchCollection steps = NaifStep().Matches(File.ReadAllText(Folders.PublicData("time/naif0012.tls")));
        Assert.That(steps, Has.Count.EqualTo(28));
        foreach (Match step in steps)
        {
            string date = step.Groups[2].Value;
            Assert.That(
                Epoch.Parse(date).SecondsSince(Epoch.Parse(date + " TAI")),
                Is.EqualTo(int.Parse(step.Groups[1].Value, CultureInfo.InvariantCulture)));
        }
    }

    [GeneratedRegex(@"(\d\d),\s+@(\d{4}-[A-Z]{3}-1)")]
    private static partial Regex NaifStep();
}
