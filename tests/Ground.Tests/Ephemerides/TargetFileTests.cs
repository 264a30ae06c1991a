using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Targets;
using Nrho.Numerics;
using Nrho.TestSupport;
using Nrho.TestSupport.Ephemerides;

namespace Nrho.Ground.Tests.Ephemerides;

public sealed class TargetFileTests : IDisposable
{
    private const double WindowS = 3600;

    private static readonly Vec3 JumpM = new(3000, 0, -4000), BurnMps = new(0, 0.3, 0.4);

    private readonly ScratchFolder _folder = new();
    private readonly EphemerisModel _model;

    public TargetFileTests() => _model = new(ToySky.WriteKernel(_folder["sky.bsp"]), ToySky.Start);

    public void Dispose()
    {
        _model.Dispose();
        _folder.Dispose();
    }

    [Test]
    public void Finds_a_coast_between_states_however_far_apart([Values(7, 240, 9000)] double stepS, [Values] bool earth)
    {
        SourceTrajectory source = Read(new OemSample(Flyby.States(-1000, 9000, stepS)) { EarthCentred = earth });
        AssertStarts(source, Flyby.Start.State);
        Assert.That(source.Events, Is.Empty);
        Assert.That(source.Deviation.GreatestM, Is.LessThan(0.01));
    }

    [Test]
    public void Takes_no_rounding_for_an_event(
        [Values("F2", "F3", "F6", "e6")] string format, [Values(1, 300)] double stepS)
    {
        OemSample oem = new(Flyby.States(-100, 4000, stepS)) { EarthCentred = true, NumberFormat = format };
        Assert.That(Read(oem).Events, Is.Empty);
    }

    [Test]
    public void Takes_no_error_of_velocity_from_epochs_microseconds_apart()
    {
        TimedState[] states = ToySky.Fly(Flyby.Start, [-300, -2e-6, -1e-6, 1e-6, 300, 300.000001, 2000, 4000]);
        SourceTrajectory source = Read(new OemSample(states) { NumberFormat = "F9" });
        AssertStarts(source, Flyby.Start.State);
        Assert.That(source.Events, Is.Empty);
    }

    [Test]
    public void Tells_a_small_burn_from_the_Earths_bulge([Values(0, 1.0826e-3)] double j2)
    {
        InertialState perigee = ToySky.Earth(0) + new InertialState(new(8e6, 0, 3e6), new(0, 8000, 4000));
        TimedState[] before = ToySky.Fly(new(0, perigee), Flyby.Times(0, 240, 120), Bulge);
        TimedState[] after = ToySky.Fly(
            new(240, before[^1].State + new InertialState(default, BurnMps)), Flyby.Times(360, 4000, 240), Bulge);
        SourceTrajectory source = Read(new OemSample([.. before, .. after]) { EarthCentred = true });
        Assert.That(source.Events.Select(e => (e.Kind, e.ToS)), Is.EqualTo(new[] { (TargetEventKind.Burn, 360.0) }));

        // The gradient of the potential, by central differences.
        Vec3 Bulge(double timeS, Vec3 place)
        {
            Vec3 r = place - ToySky.Earth(timeS).PositionM;
            return new(Slope(Vec3.UnitX), Slope(Vec3.UnitY), Slope(Vec3.UnitZ));

            double Slope(Vec3 axis) => (Potential(r + axis) - Potential(r - axis)) / 2;
        }

        double Potential(Vec3 r) =>
            3.986e14 * j2 * 6378e3 * 6378e3 * (1 - 3 * r.Z * r.Z / r.LengthSquared) / (2 * Math.Pow(r.Length, 3));
    }

    // The thresholds that the manual gives for states 240 s apart, on a circle about the Moon.
    [TestCase(70_000e3, 1.3e-3, 4)]
    [TestCase(3_250e3, 0.05, 20)]
    [TestCase(1_837e3, 1.2, 300)]
    public void Finds_events_above_a_threshold(double radiusM, double burnMps, double jumpM)
    {
        TimedState start = new(0, new(new(0, 0, radiusM), new(Math.Sqrt(4.9028e12 / radiusM), 0, 0)));
        InertialState burn = new(default, new(0, burnMps, 0)), jump = new(new(0, jumpM, 0), default);
        Assert.That(new[] { Events(burn, 0.7), Events(jump, 0.7) }, Is.All.Zero);
        Assert.That(new[] { Events(burn, 1.3), Events(jump, 1.3) }, Is.All.EqualTo(1));

        int Events(InertialState change, double share)
        {
            InertialState scaled = new(share * change.PositionM, share * change.VelocityMps);
            TimedState changed = new(240, ToySky.Fly(start, [240])[0].State + scaled);
            return Read(new OemSample([start, .. ToySky.Fly(changed, Flyby.Times(240, WindowS, 240))])).Events.Count;
        }
    }

    [Test]
    public void Finds_a_burn_and_what_it_does()
    {
        TimedState[] after = Flyby.After(1000, default, BurnMps, 1200, WindowS, 240);
        SourceTrajectory source = Read(new OemSample([.. Flyby.States(0, 960, 240), .. after]));
        AssertEvent(source, TargetEventKind.Burn, 960, 1200, 0, 0.5);
        double strayM = (after[^1].State - Flyby.At(WindowS)).PositionM.Length;
        Assert.That(source.Deviation.FinalM, Is.EqualTo(strayM).Within(0.01));
        Assert.That(source.Deviation.GreatestM, Is.EqualTo(source.Deviation.FinalM));
        Assert.That(source.Deviation.GreatestAtS, Is.EqualTo(WindowS));
    }

    [Test]
    public void Finds_a_burn_between_close_epochs([Values(0, 1e-6)] double apartS, [Values] bool newSegment)
    {
        TimedState[] before =
            Flyby.States(0, 1000, 240), after = Flyby.After(1000, default, BurnMps, 1000 + apartS, 4000, 240);
        SourceTrajectory source =
            Read(newSegment ? new OemSample(before, after) : new OemSample([.. before, .. after]));
        AssertEvent(source, TargetEventKind.Burn, 1000, 1000 + apartS, 0, 0.5);
    }

    [Test]
    public void Finds_weak_thrust_between_dense_states_as_one_burn()
    {
        TimedState[] thrusting = ToySky.Fly(Flyby.Start, Flyby.Times(0, WindowS, 2), (_, _) => new(0, 0, 1e-4));
        AssertEvent(Read(new OemSample(thrusting)), TargetEventKind.Burn, 0, WindowS, 0, 0.36);
    }

    [Test]
    public void Follows_a_long_burn_between_its_states()
    {
        TimedState[] thrusting = ToySky.Fly(Flyby.Start, Flyby.Times(-130, 4000, 60), (_, _) => new(0, 0, 1e-3));
        AssertStarts(Read(new OemSample(thrusting)), Flyby.Start.State, toleranceMps: 1e-5);
    }

    [Test]
    public void Finds_a_jump_and_does_not_interpolate_across_it()
    {
        SourceTrajectory source = Read(
            new OemSample([.. Flyby.States(-400, 20, 60), .. Flyby.After(80, JumpM, default, 80, 4000, 60)]));
        AssertEvent(source, TargetEventKind.Jump, 20, 80, 5000, 0);
        AssertStarts(source, Flyby.Start.State);
    }

    [Test]
    public void Starts_after_a_jump_that_spans_the_start()
    {
        SourceTrajectory source = Read(
            new OemSample([.. Flyby.States(-400, -20, 60), .. Flyby.After(0, JumpM, default, 40, 4000, 60)]));
        AssertStarts(source, Flyby.Start.State + new InertialState(JumpM, default));
        Assert.That(source.Events.Single().Kind, Is.EqualTo(TargetEventKind.Jump));
    }

    [Test]
    public void Starts_on_the_right_side_of_a_burn_near_the_start([Values(-30, 30)] double burnS)
    {
        TimedState[] after = Flyby.After(burnS, default, BurnMps, 100, 4000, 200);
        SourceTrajectory source = Read(new OemSample([.. Flyby.States(-500, -100, 200), .. after]));
        AssertStarts(source, burnS > 0 ? Flyby.Start.State : ToySky.Fly(after[0], [0])[0].State);
    }

    [Test]
    public void Leaves_out_burns_at_the_ends_of_the_window([Values] bool newSegment)
    {
        TimedState[] before = Flyby.After(0, default, BurnMps, -600, 0, 200), within = Flyby.States(0, WindowS, 200);
        TimedState[] after = Flyby.After(WindowS, JumpM, BurnMps, WindowS, 4000, 200);
        SourceTrajectory source =
            Read(newSegment ? new OemSample(before, within, after) : new OemSample([.. before, .. within, .. after]));
        AssertStarts(source, Flyby.Start.State);
        Assert.That(source.Events, Is.Empty);
        Assert.That(source.Deviation.GreatestM, Is.LessThan(0.01));
    }

    [Test]
    public void Lets_the_later_segment_win()
    {
        SourceTrajectory source =
            Read(new OemSample(Flyby.States(-100, 4000, 240), Flyby.After(1000, JumpM, default, 1000, 5000, 240)));
        AssertEvent(source, TargetEventKind.Jump, 1000, 1000, 5000, 0);
    }

    [Test]
    public void Reports_a_gap()
    {
        OemSample oem = new(Flyby.States(0, 1000, 240), Flyby.States(2000, 4000, 240));
        AssertEvent(Read(oem), TargetEventKind.Gap, 1000, 2000, 0, 0);
    }

    [TestCase("= MOON", "= Mars", "CENTER_NAME is 'MARS'")]
    [TestCase("= EME2000", "= ITRF2000", "REF_FRAME is 'ITRF2000', but a rotating frame")]
    [TestCase("META_STOP", "USEABLE_STOP_TIME = 2028-03-01T00:30:00\nMETA_STOP", "too short")]
    [TestCase("2028-", "2024-", "It covers 2024-02-29T23:58:50.815Z to 2024-03-01T01:05:30.815Z")]
    public void Says_why_an_OEM_cannot_serve(string old, string replacement, string reason) => Assert.That(
        () => Read(new OemSample(Flyby.States(0, 4000, 1000)).Kvn().Replace(old, replacement)),
        Throws.TypeOf<InputException>().With.Message.Contains(reason));

    [Test]
    public void Refuses_a_target_inside_the_Moon()
    {
        InertialState inside = new(new(1000, 0, 0), new(0, 70_000, 0));
        Assert.That(
            () => Read(new OemSample([new TimedState(0, inside), new(WindowS, inside)])),
            Throws.TypeOf<InputException>().With.Message.Contains("deep inside the Moon"));
    }

    [Test]
    public void Refuses_two_objects() => Assert.That(
        () => Read(
            new OemSample(Flyby.States(0, 4000, 1000)).Kvn()
            + new OemSample(Flyby.States(1000, 2000, 1000)).Kvn().Replace("GATEWAY", "ORION")),
        Throws.TypeOf<InputException>().With.Message.Contains("the object is 'ORION' here, but 'GATEWAY' on line"));

    [Test]
    public void Refuses_two_objects_whichever_wins(
        [Values("GATEWAY", "2027-001A")] string label,
        [Values(-1000, 1000)] double otherFromS,
        [Values] bool otherFirst)
    {
        string one = new OemSample(Flyby.States(0, 4000, 1000)).Kvn();
        string other = new OemSample(Flyby.States(otherFromS, 4000, 1000)).Kvn().Replace(label, "OTHER");
        Assert.That(
            () => Read(otherFirst ? other + one : one + other),
            Throws.TypeOf<InputException>().With.Message.Contains("'OTHER'").And.Message.Contains($"'{label}'"));
    }

    [Test]
    public void Takes_no_notice_of_another_object_outside_the_window() => AssertStarts(
        Read(new OemSample(Flyby.States(0, 4000, 1000)).Kvn()
            + new OemSample(Flyby.States(WindowS, 5000, 1000)).Kvn().Replace("GATEWAY", "ORION")),
        Flyby.Start.State);

    [Test]
    public void Cites_the_segment_that_the_window_needs() => Assert.That(
        () => Read(new OemSample(Flyby.States(-900, -100, 400)).Kvn().Replace("EME2000", "TOD")
            + new OemSample(Flyby.States(-100, 4000, 1000)).Kvn().Replace("EME2000", "ITRF")),
        Throws.TypeOf<InputException>().With.Message.Contains("'ITRF'"));

    [Test]
    public void Bridges_gaps_of_under_a_second_at_the_ends()
    {
        SourceTrajectory source = Read(new OemSample(Flyby.States(0.9, WindowS - 0.9, 240)));
        AssertStarts(source, Flyby.Start.State);
        Assert.That(source.Events, Is.Empty);
        Assert.That(() => Read(new OemSample(Flyby.States(1.1, 4000, 240))), Throws.TypeOf<InputException>());
    }

    [Test]
    public void Starts_after_a_burn_whose_time_rounds_to_the_start([Values] bool newSegment)
    {
        TimedState[] before = Flyby.States(-500, 4e-4, 240);
        TimedState[] after = Flyby.After(4e-4, default, BurnMps, 4e-4, 4000, 240);
        SourceTrajectory source =
            Read(newSegment ? new OemSample(before, after) : new OemSample([.. before, .. after]));
        AssertStarts(source, ToySky.Fly(after[0], [0])[0].State);
        Assert.That(source.Events, Is.Empty);
    }

    [Test]
    public void Starts_on_an_SPKs_own_polynomial()
    {
        // Lagrange's polynomial through two states is the straight line, 20 km from the coast.
        TimedState[] states = Flyby.States(-450, 4050, 900);
        SpkArray segment = SpkArray.Tabulated(
            -5, 301, 9, [.. states.Select(state => state with { TimeS = ToySky.StartTdbS + state.TimeS })], 2);
        (Vec3 sumM, Vec3 sumMps) = states[0].State + states[1].State;
        AssertStarts(
            TargetFile.Read(SpkWriter.Write(_folder["target.bsp"], segment), _model, WindowS),
            new(sumM / 2, sumMps / 2));
    }

    [Test]
    public void Refuses_a_start_in_a_gap() => Assert.That(
        () => Read(new OemSample(Flyby.States(-900, -60, 240), Flyby.States(60, 4000, 240))),
        Throws.TypeOf<InputException>().With.Message.Contains("23:57:50.815Z and 2028-02-29T23:59:50.815Z"));

    [Test]
    public void Reads_a_target_from_an_SPK([Values(2, 3, 8, 9, 12, 13)] int type)
    {
        // The target circles a centre that only its own file knows, and that rests 1,000 km from the Earth.
        InertialState offset = new(new(1e6, 0, 0), default);
        SpkArray centre = SpkArray.Chebyshev(-9, 399, 2, _ => offset, ToySky.StartTdbS - 1e4, 2e4, 1);
        SpkArray first = Segment(-1000, 2000, Flyby.At), second = Segment(
            2000, 4000, timeS => Flyby.After(2000, default, BurnMps, timeS, timeS, 1)[0].State);
        SourceTrajectory source =
            TargetFile.ReadSpk(SpkWriter.Write(_folder["target.bsp"], centre, first, second), -5, _model, WindowS);
        AssertStarts(source, Flyby.Start.State);
        AssertEvent(source, TargetEventKind.Burn, 2000, 2000, 0, 0.5);

        SpkArray Segment(double fromS, double toS, Func<double, InertialState> motion)
        {
            double firstS = ToySky.StartTdbS + fromS, lastS = ToySky.StartTdbS + toS;
            int group = type is 8 or 9 ? 8 : 4;
            return type is 2 or 3
                ? SpkArray.Chebyshev(-5, -9, type, AboutCentre, firstS, (toS - fromS) / 2, 2)
                : type is 8 or 12 ? SpkArray.Even(-5, -9, type, AboutCentre, firstS, (toS - fromS) / 25, 26, group)
                : SpkArray.Tabulated(-5, -9, type, [.. Flyby.Times(firstS, lastS, 130).Select(Row)], group);

            TimedState Row(double tdbS) => new(tdbS, AboutCentre(tdbS));

            InertialState AboutCentre(double tdbS) =>
                motion(tdbS - ToySky.StartTdbS) - ToySky.Earth(tdbS - ToySky.StartTdbS) - offset;
        }
    }

    private static void AssertStarts(SourceTrajectory source, InertialState expected, double toleranceMps = 2e-6)
    {
        Assert.That((source.Start - expected).PositionM.Length, Is.LessThan(0.01));
        Assert.That((source.Start - expected).VelocityMps.Length, Is.LessThan(toleranceMps));
    }

    private static void AssertEvent(
        SourceTrajectory source, TargetEventKind kind, double fromS, double toS, double jumpM, double deltaVMps)
    {
        Assert.That(source.Events.Select(found => found.Kind), Is.EqualTo(new[] { kind }));
        TargetEvent found = source.Events[0];
        Assert.That(new[] { found.FromS, found.ToS }, Is.EqualTo(new[] { fromS, toS }).Within(1e-8));
        Assert.That(found.JumpM, Is.EqualTo(jumpM).Within(0.01));
        Assert.That(found.DeltaVMps, Is.EqualTo(deltaVMps).Within(1e-3));
    }

    private SourceTrajectory Read(OemSample oem) => Read(oem.Kvn());

    private SourceTrajectory Read(string text)
    {
        File.WriteAllText(_folder["target.oem"], text);
        return TargetFile.ReadOem(_folder["target.oem"], _model, WindowS);
    }
}
