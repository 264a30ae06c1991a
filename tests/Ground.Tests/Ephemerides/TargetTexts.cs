using System.Globalization;
using System.Text.Json;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Time;
using Nrho.TestSupport.Ephemerides;
using static System.FormattableString;

namespace Nrho.Ground.Tests.Ephemerides;

/// <summary>Moon-centred states, at times since <see cref="ToySky.Start"/>, as other programs write them.</summary>
internal static class TargetTexts
{
    private const double AuM = 149_597_870_700, Day = 86_400, StartJd = 2_461_831.5;
    private const string Stars = "*******************";

    public static string[] Formats { get; } =
    [
        "opm", "opm-xml", "horizons-csv", "horizons-json", "horizons-labelled", "horizons-bare", "horizons-old",
        "stk", "stk-dates",
    ];

    public static string Write(string format, TimedState[] states) => format switch
    {
        "opm" => "CCSDS_OPM_VERS = 3.0\nCOMMENT A state.\nORIGINATOR = TEST\n" + string.Concat(
            Parameters(states[0]).Select(p => $"{p.Name} = {p.Value}{(p.Unit is null ? "" : $" [{p.Unit}]")}\n"))
            + "MASS = 40000 [kg]\n",
        "opm-xml" => $"""
            <?xml version="1.0"?>
            <opm version="2.0"><header><ORIGINATOR>TEST</ORIGINATOR></header><body><segment>
            <metadata>{Elements(Parameters(states[0])[..5])}</metadata>
            <data><stateVector>{Elements(Parameters(states[0])[5..])}</stateVector></data>
            </segment></body></opm>
            """,
        "horizons-csv" => Horizons(
            "Moon (301)", "KM-S", "ICRF", "JDUT , Calendar Date (UT ), delta-T, X, Y, Z, VX, VY, VZ, LT,",
            states.Select(s => $"{Dates(s, TimeScale.Utc, ", ")}, 69.18, {Join(", ", s.State, 1000, 1)}, 0.01,")),
        "horizons-json" => JsonSerializer.Serialize(
            new { signature = new { version = "1.2" }, result = Write("horizons-csv", states) }),
        "horizons-labelled" => Horizons(
            "Earth (399)", "AU-D", "Ecliptic of J2000.0", "JDTDB\n X Y Z\n VX VY VZ\n LT RG RR",
            states.Select(s => Lines(s, Ecliptic(s.State - ToySky.Earth(s.TimeS)), AuM, labels: true))),
        "horizons-bare" => Horizons(
            "Sun (10)", "KM-D", "ICRF", "JDTDB\n X Y Z\n VX VY VZ\n LT RG RR",
            states.Select(s => Lines(s, s.State - ToySky.Sun(s.TimeS), 1000, labels: false))),
        "horizons-old" => Horizons(
            "Solar System Barycenter (0)",
            "KM-S",
            "ICRF/J2000.0\nCoordinate systm: Ecliptic and Mean Equinox of Reference Epoch",
            "JDCT ,   , X, Y, Z, VX, VY, VZ,",
            states.Select(s =>
                $"{Dates(s, TimeScale.Tdb, ", ")}, {Join(", ", Ecliptic(s.State - ToySky.Sun(s.TimeS)), 1000, 1)},")),
        "stk" => Stk(
            $"ScenarioEpoch {ToySky.Start.Format(TimeScale.Utc)}\nCentralBody Moon\nCoordinateSystem ICRF",
            "EphemerisTimePosVel",
            states.Select(s => Invariant($"{s.TimeS} {Join(" ", s.State, 1, 1)}"))),
        _ => Stk(
            "TimeFormat UTCG\nCentralBody Earth\nCoordinateSystem J2000\nDistanceUnit Kilometers",
            "EphemerisTimePosVelAcc",
            states.Select(s =>
                $"{Date(s, TimeScale.Utc)} {Join(" ", s.State - ToySky.Earth(s.TimeS), 1000, 1)} 0 0 0")),
    };

    /// <summary>The same vectors in the ecliptic, by the sine and cosine of the obliquity that JPL gives.</summary>
    public static InertialState Ecliptic(InertialState state)
    {
        const double Cos = 0.91748206206918181, Sin = 0.39777715593191371;
        ((double x, double y, double z), (double vx, double vy, double vz)) = state;
        return new(new(x, Cos * y + Sin * z, Cos * z - Sin * y), new(vx, Cos * vy + Sin * vz, Cos * vz - Sin * vy));
    }

    public static string[] Numbers(InertialState state, double metres, double seconds)
    {
        ((double x, double y, double z), (double vx, double vy, double vz)) = state;
        double[] values = [x, y, z, vx * seconds, vy * seconds, vz * seconds];
        return [.. values.Select(value => (value / metres).ToString("E16", CultureInfo.InvariantCulture))];
    }

    private static string Join(string mark, InertialState state, double metres, double seconds) =>
        string.Join(mark, Numbers(state, metres, seconds));

    private static string Date(TimedState state, TimeScale scale) => ToySky.Start.AddSeconds(state.TimeS).Format(scale);

    private static string Dates(TimedState state, TimeScale scale, string mark)
    {
        double days = StartJd + (state.TimeS - (scale == TimeScale.Utc ? 69.1854 : 0)) / Day;
        string calendar = Date(state, scale).Replace("-02-", "-Feb-").Replace("-03-", "-Mar-").Replace('T', ' ');
        return Invariant($"{days:F9}{mark}A.D. {calendar}");
    }

    private static string Lines(TimedState state, InertialState written, double metres, bool labels)
    {
        string[] names = ["X =", "Y =", "Z =", "VX=", "VY=", "VZ=", "LT=", "RG=", "RR="];
        IEnumerable<string> items = Numbers(written, metres, Day).Concat(["1.0", "2.0", "3.0"])
            .Select((number, i) => labels ? names[i] + number : number);
        return $"{Dates(state, TimeScale.Tdb, " = ")} TDB \n "
            + string.Join("\n ", items.Chunk(3).Select(line => string.Join(' ', line)));
    }

    private static (string Name, string Value, string? Unit)[] Parameters(TimedState state) =>
    [
        ("OBJECT_NAME", "GATEWAY", null), ("OBJECT_ID", "2027-001A", null), ("CENTER_NAME", "MOON", null),
        ("REF_FRAME", "ICRF", null), ("TIME_SYSTEM", "TT", null), ("EPOCH", Date(state, TimeScale.Tt), null),
        .. Numbers(state.State, 1000, 1).Select((number, i) =>
            ($"{"XYZ"[i % 3]}{(i < 3 ? "" : "_DOT")}", number, i < 3 ? "km" : "km/s")),
    ];

    private static string Elements((string Name, string Value, string? Unit)[] parameters) =>
        string.Concat(parameters.Select(p => $"<{p.Name}>{p.Value}</{p.Name}>\n"));

    private static string Horizons(
        string centre, string units, string frame, string legend, IEnumerable<string> rows) => $$"""
        {{Stars}}
        Revised: the mission's history, 5° from the plan.
        Target body name: Gateway (spacecraft) (-60000)   {source: test}
        Center body name: {{centre}}   {source: DE441}
        Center-site name: BODY CENTER
        Output units    : {{units}}
        Output type     : GEOMETRIC cartesian states
        Reference frame : {{frame}}
        {{Stars}}
        {{legend}}
        {{Stars}}
        $$SOE
        {{string.Join('\n', rows)}}
        $$EOE
        {{Stars}}
          JDTDB    Julian Day Number, Barycentric Dynamical Time

        """;

    private static string Stk(string header, string format, IEnumerable<string> rows) => $"""
        stk.v.12.0
        # WrittenBy a test, with a comment that is long enough for some mutants to do no harm: ± 5°
        BEGIN Ephemeris
        NumberOfEphemerisPoints {rows.Count()}
        InterpolationMethod Lagrange
        {header}
        BEGIN SegmentBoundaryTimes
          0.0
        END SegmentBoundaryTimes
        {format}
        {string.Join('\n', rows)}
        CovarianceTimePos
        0.0 1 0 0 1 0 1
        END Ephemeris

        """;
}
