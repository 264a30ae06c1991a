using System.Globalization;
using System.Text.RegularExpressions;

namespace Nrho.Contracts.Time;

/// <summary>Text to <see cref="Epoch"/>. Each step returns what is wrong, or null.</summary>
internal static partial class EpochParser
{
    private const string Cure = "Write it as in 2026-04-06T18:00:00Z";
    private const int LongestText = 80;

    private const RegexOptions Options = RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase
        | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant;

    private static string OutOfYears => $"is not in the years {Epoch.FirstYear} to {Epoch.LastYear}. Check the year";

    public static string? Parse(string text, TimeScale scale, out Epoch epoch)
    {
        epoch = default;
        if (text.Length > LongestText)
        {
            return $"'{text[..LongestText]}...' is too long for an epoch. {Cure}.";
        }

        Match match = Form().Match(text.Trim());
        string? problem = JulianForm().Match(text.Trim()) is { Success: true } julian
                ? ReadJulian(julian.Groups, scale, out epoch)
            : match.Success ? Read(match.Groups, scale, out epoch)
            : YearLast().IsMatch(text) ? $"is ambiguous: either the day or the month may come first. {Cure}"
            : $"is not an epoch. {Cure}";
        return problem is null ? null : $"'{text}' {problem}.";
    }

    /// <summary>The scale of a name, as CCSDS, SPICE, ANISE or STK spells it.</summary>
    public static TimeScale? ScaleNamed(string name) => name.ToUpperInvariant() switch
    {
        "UTC" or "GMT" or "UTCG" => TimeScale.Utc,
        "TAI" or "TAIG" => TimeScale.Tai,
        "TT" or "TDT" or "TDTG" => TimeScale.Tt,
        "TDB" or "ET" or "TDBG" => TimeScale.Tdb,
        "GPS" or "GPST" or "GPSG" => TimeScale.Gps,
        _ => null,
    };

    /// <summary>Each Julian day has 86,400 s, so none names a leap second.</summary>
    private static string? ReadJulian(GroupCollection parts, TimeScale scale, out Epoch epoch)
    {
        epoch = default;
        decimal days = decimal.Parse(parts["days"].ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture)
            - (parts["modified"].Success ? 51_544.5m : 2_451_545m);
        if (Math.Abs(days) > 100_000)
        {
            return OutOfYears;
        }

        var clock = ClockReading.FromNanoseconds((long)Math.Round(days * ClockReading.WholeDay));
        return ReadScale(parts, ref scale)
            ?? (clock.Day.Year is < Epoch.FirstYear or > Epoch.LastYear ? OutOfYears : Place(clock, scale, out epoch));
    }

    private static string? Read(GroupCollection parts, TimeScale scale, out Epoch epoch)
    {
        epoch = default;
        if (ReadScale(parts, ref scale) is { } scaleProblem)
        {
            return scaleProblem;
        }

        int year = Number(parts["year"]);
        if (year is < Epoch.FirstYear or > Epoch.LastYear)
        {
            return OutOfYears;
        }

        if (ReadDay(parts, year) is not { } day)
        {
            return "names a day that the calendar lacks. The order is year, month, day";
        }

        return ReadTime(parts, day, scale, out ClockReading clock) ?? Place(clock, scale, out epoch);
    }

    private static string? Place(ClockReading clock, TimeScale scale, out Epoch epoch)
    {
        bool isDefined = scale != TimeScale.Utc || clock.Day.Year >= LeapSeconds.FirstYear;
        epoch = isDefined ? Epoch.From(clock, scale) : default;
        return isDefined
            ? null
            : $"is before {LeapSeconds.FirstYear}, when UTC's leap seconds began. Give it in TAI, TT or TDB";
    }

    private static string? ReadScale(GroupCollection parts, ref TimeScale scale)
    {
        bool zoned = parts["zulu"].Success || parts["sign"].Success;
        TimeScale? named = parts["scale"].Value.ToUpperInvariant() switch
        {
            "" => zoned ? TimeScale.Utc : scale,

            // Horizons calls UTC so.
            "UT" => TimeScale.Utc,
            string name => ScaleNamed(name),
        };
        if (named is null)
        {
            return $"ends in {parts["scale"].Value}, which is no time scale. "
                + "Use UTC, TAI, TT, TDB or GPS with a 24-hour clock, or an offset such as -05:00";
        }

        scale = named.Value;
        return zoned && scale != TimeScale.Utc
            ? $"is ambiguous: Z or an offset means UTC, not {parts["scale"].Value}. Keep one of the two"
            : null;
    }

    private static DateOnly? ReadDay(GroupCollection parts, int year)
    {
        if (parts["ordinal"].Success)
        {
            DateOnly date = new DateOnly(year, 1, 1).AddDays(Number(parts["ordinal"]) - 1);
            return date.Year == year ? date : null;
        }

        int day = Number(parts["day"]);
        int month = parts["month"].Success ? Number(parts["month"]) : MonthNamed(parts["name"].Value);
        return month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;
    }

    private static int MonthNamed(string name) => 1 + Array.FindIndex(
        DateTimeFormatInfo.InvariantInfo.MonthNames,
        month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase));

    private static string? ReadTime(GroupCollection parts, DateOnly day, TimeScale scale, out ClockReading clock)
    {
        clock = default;
        int hour = Number(parts["hour"]), minute = Number(parts["minute"]), second = Number(parts["second"]);
        int zoneHours = Number(parts["zoneHours"]), zoneMinutes = Number(parts["zoneMinutes"]);
        long inMinute = second * ClockReading.Second + Nanoseconds(parts["fraction"].Value);
        bool endOfDay = (hour, minute, inMinute) == (24, 0, 0);
        if ((hour > 23 && !endOfDay) || minute > 59 || second > 60 || zoneHours > 23 || zoneMinutes > 59)
        {
            return "has an hour, a minute or a second out of range. Check the time of day";
        }

        // The offset moves the minute and leaves the seconds, so that a leap second stays in the day that it ends.
        int zone = (parts["sign"].Value == "+" ? 1 : -1) * (60 * zoneHours + zoneMinutes);
        ClockReading start = ClockReading.FromNanoseconds(
            new ClockReading(day, (60 * hour + minute - zone) * ClockReading.Minute).Nanoseconds);
        bool lastMinute = start.NanosecondOfDay == ClockReading.WholeDay - ClockReading.Minute;
        if (second == 60 && !(scale == TimeScale.Utc && lastMinute && LeapSeconds.Ends(start.Day)))
        {
            return "has a second 60, but no leap second falls there. Write second 00 of the next minute";
        }

        clock = start with { NanosecondOfDay = start.NanosecondOfDay + inMinute };
        return null;
    }

    private static long Nanoseconds(string decimals) =>
        (long.Parse(decimals.PadRight(10, '0').AsSpan(0, 10), CultureInfo.InvariantCulture) + 5) / 10;

    private static int Number(Group digits) =>
        digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        """
        ^(A\.D\.\s*)?
        (  (?<year>[0-9]{4}) (?<mark>[-/.]) (?<month>[0-9]{1,2}) \k<mark> (?<day>[0-9]{1,2})  # 2026-04-06
         | (?<year>[0-9]{4}) -? (?<ordinal>[0-9]{3})                                          # 2026-096
         | (?<year>[0-9]{4}) (?<month>[0-9]{2}) (?<day>[0-9]{2})                              # 20260406
         | (?<year>[0-9]{4}) [-\s] (?<name>[a-z]{3,9}) [-\s] (?<day>[0-9]{1,2})               # SPICE: 2026 APR 06
         | (?<day>[0-9]{1,2}) [-\s] (?<name>[a-z]{3,9}) [-\s] (?<year>[0-9]{4})               # GMAT, STK: 06 Apr 2026
        )
        ( (T|\s+)
          ( (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) (: (?<second>[0-9]{2}) ([.,] (?<fraction>[0-9]*))? )?
          | (?<hour>[0-9]{2}) ( (?<minute>[0-9]{2}) ( (?<second>[0-9]{2}) ([.,] (?<fraction>[0-9]*))? )? )?
          )
          \s* ( (?<zulu>Z) | (UTC|GMT)? (?<sign>[-+]) (?<zoneHours>[0-9]{2}) (:? (?<zoneMinutes>[0-9]{2}))? )?
        )?
        \s* (?<scale>[a-z][a-z0-9]{1,4})? $
        """,
        Options)]
    private static partial Regex Form();

    // Without JD, seven digits from 2300000 on are no year and day of the year, as the years end before.
    [GeneratedRegex(
        """
        ^( (?<modified>M)? JD \s* (?<days>[0-9]{1,8} (\.[0-9]{0,18})?) \s* (?<scale>[a-z]{2,4})?  # JD 2461137.25 TDB
         | JD (?<scale>[a-z]{2,4}) \s* (?<days>[0-9]{1,8} (\.[0-9]{0,18})?)                        # JDTDB 2461137.25
         | (?<days>2[3-5][0-9]{5} (\.[0-9]{0,18})?) \s* (JD)? \s* (?<scale>[a-z]{2,4})?            # 2461137.25
         | (?<days>2\.[3-5][0-9]{0,24} e\+?0{0,2}6) \s* (?<scale>[a-z]{2,4})?                      # STK: 2.46113725e+06
        )$
        """,
        Options)]
    private static partial Regex JulianForm();

    [GeneratedRegex(@"^\s*[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2,4}")]
    private static partial Regex YearLast();
}
