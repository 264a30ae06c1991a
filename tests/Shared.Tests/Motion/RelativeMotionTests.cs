using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.TestSupport;

namespace Nrho.Shared.Tests.Motion;

/// <summary>About a circular orbit with no third body to speak of, the motion is known in closed form.</summary>
public sealed class RelativeMotionTests
{
    private const double Mu = 4.9e12, RadiusM = 2e6, HigherM = RadiusM + 50e3, StepS = 3000;
    private const int Steps = 4;

    private static readonly double Rate = Math.Sqrt(Mu / (RadiusM * RadiusM * RadiusM));
    private static readonly double Lag = Math.Sqrt(Mu / Math.Pow(HigherM, 3)) - Rate;

    private static FlightSection InLegs => SmallPackages.Smallest.Flight with
    {
        Steps = 5,
        DriftS = 7000,
        Legs =
        [
            new("long", 4000, 2, [new KeepOutRule(100)]),
            new("short", 300, 3, [new ContactRule(Vec3.UnitX, 0.05, 0.1, 0.04, 0.1)]),
        ],
    };

    [Test]
    public void A_chaser_far_behind_on_a_higher_circle_keeps_to_it()
    {
        var motion = new RelativeMotion(Circle(), StepS, Steps);
        LvlhState end = Enumerable.Range(0, Steps).Aggregate(Higher(0), (state, step) => motion.Coast(step, state));
        AssertClose(end, Higher(Steps * StepS), 1e-7);
    }

    [Test]
    public void Unequal_steps_part_of_a_tenth_and_the_coast_to_contact_keep_to_that_circle()
    {
        var motion = new RelativeMotion(Circle(), new Schedule(InLegs));
        LvlhState state = Enumerable.Range(0, 5).Aggregate(Higher(0), (state, step) => motion.Coast(step, state));
        AssertClose(state, Higher(4300), 1e-7);
        AssertClose(motion.Coast(5, state), Higher(4360), 1e-7);
        foreach (double share in new[] { 0, 0.37, 1 })
        {
            LvlhState part = motion.AdvancePart(1, 3, share, Higher(2600), default(NoThrust), Vec3.Zero);
            AssertClose(part, Higher(2600 + 200 * share), 1e-8);
        }
    }

    [Test]
    public void A_disturbance_across_the_plane_and_a_ramp_of_thrust_add_up()
    {
        // The orbit's normal is inertial z and LVLH's −y. So ÿ + n² y = c t − a, from rest.
        const double Slope = 1e-10, Push = 3e-8, TimeS = 0.25 * 2000;
        var motion = new RelativeMotion(Circle(), new Schedule(InLegs));
        var ramp = new Ramp(Slope * 2000 * Vec3.UnitY);
        LvlhState state = motion.Advance(1, 0, default, ramp, Push * Vec3.UnitZ);
        state = motion.Advance(1, 1, state, ramp, Push * Vec3.UnitZ);
        state = motion.AdvancePart(1, 2, 0.5, state, ramp, Push * Vec3.UnitZ);

        (double sin, double cos) = Math.SinCos(Rate * TimeS);
        Vec3 gain = Vec3.UnitY / (Rate * Rate);
        double y = Slope * (TimeS - sin / Rate) - Push * (1 - cos), speed = Slope * (1 - cos) - Push * Rate * sin;
        AssertClose(state, new(y * gain, speed * gain), 1e-6);
    }

    [TestCase(0, 0)]
    [TestCase(1, 2000)]
    [TestCase(3, 4100)]
    public void A_drift_on_the_higher_circle_is_nearest_when_it_passes_overhead(int node, double timeS)
    {
        const double Lead = 0.15;
        var drift = new FreeDrift(Circle(), InLegs);
        DriftPoint nearest = drift.Nearest(node, Higher(timeS, Lead), Vec3.Zero);
        Assert.That(nearest.TimeS, Is.EqualTo(-Lead / Lag).Within(0.01));
        AssertClose(nearest.State, Higher(-Lead / Lag, Lead), 1e-5);

        IReadOnlyList<DriftPoint> path = drift.Path(node, Higher(timeS, Lead), Vec3.Zero, intervals: 7);
        Assert.That(path, Has.Count.EqualTo(9).And.Contain(nearest).And.Ordered.By(nameof(DriftPoint.TimeS)));
        Assert.That(path[^1].TimeS, Is.EqualTo(timeS + InLegs.DriftS));
        foreach (DriftPoint point in path)
        {
            AssertClose(point.State, Higher(point.TimeS, Lead), 1e-5);
        }
    }

    [TestCase(-0.1, 2000)]
    [TestCase(0.5, 9000)]
    public void A_drift_that_only_recedes_or_only_closes_is_nearest_at_one_end(double lead, double timeS)
    {
        DriftPoint nearest = new FreeDrift(Circle(), InLegs).Nearest(1, Higher(2000, lead), Vec3.Zero);
        Assert.That(nearest.TimeS, Is.EqualTo(timeS));
        AssertClose(nearest.State, Higher(timeS, lead), 1e-5);
    }

    [Test]
    public void A_ramp_of_thrust_across_the_plane_drives_an_oscillator()
    {
        // ÿ + n² y = c t, from rest.
        const double Slope = 1e-10;
        var motion = new RelativeMotion(Circle(), StepS, Steps);
        LvlhState state = default;
        for (int tenth = 0; tenth < 10; tenth++)
        {
            state = motion.Advance(2, tenth, state, new Ramp(Slope * StepS * Vec3.UnitY));
        }

        (double sin, double cos) = Math.SinCos(Rate * StepS);
        double gain = Slope / (Rate * Rate);
        AssertClose(state, new(gain * (StepS - sin / Rate) * Vec3.UnitY, gain * (1 - cos) * Vec3.UnitY), 1e-6);
    }

    [Test]
    public void Flying_allocates_nothing()
    {
        var motion = new RelativeMotion(Circle(), StepS, Steps);
        var drift = new FreeDrift(Circle(), InLegs);
        long Fly()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            LvlhState state = motion.Advance(1, 0, motion.Coast(0, new(Vec3.UnitX, Vec3.Zero)), new Ramp(Vec3.UnitZ));
            drift.Nearest(1, motion.AdvancePart(1, 1, 0.5, state, new Ramp(Vec3.UnitZ), Vec3.Zero), Vec3.Zero);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The runtime also counts what it takes to load types, and what a collection leaves unused.
        Assert.That(Enumerable.Range(0, 4).Min(_ => Fly()), Is.Zero);
    }

    [TestCase(1e30)]
    [TestCase(double.NaN)]
    public void An_absurd_package_takes_bounded_memory(double moonMu)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        _ = new RelativeMotion(Circle() with { MoonMuM3ps2 = moonMu }, StepS, Steps);
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(100 << 20));
    }

    /// <summary>A chaser on the higher circle, which leads the target by some angle at the start.</summary>
    private static LvlhState Higher(double timeS, double leadRad = -0.1)
    {
        (double sin, double cos) = Math.SinCos(leadRad + Lag * timeS);
        return new(new(HigherM * sin, 0, RadiusM - HigherM * cos), HigherM * Lag * new Vec3(cos, 0, sin));
    }

    private static void AssertClose(LvlhState actual, LvlhState expected, double share)
    {
        Assert.That((actual.PositionM - expected.PositionM).Length, Is.LessThan(share * expected.PositionM.Length));
        Assert.That(
            (actual.VelocityMps - expected.VelocityMps).Length, Is.LessThan(share * Rate * expected.PositionM.Length));
    }

    private static SimulationSection Circle()
    {
        double[] timesS = [.. Enumerable.Range(0, 501).Select(i => Steps * StepS * i / 500)];
        Kinematics farAway = new(new(4e8, 0, 0), Vec3.Zero, Vec3.Zero);
        return new()
        {
            Frame = LvlhConvention.Inertial,
            MoonMuM3ps2 = Mu,
            Target = new(timesS, [.. timesS.Select(OnCircle)]),
            Bodies = [new("Earth", 0, new([0, timesS[^1]], [farAway, farAway]))],
            Truth = new(Vec3.Zero, 1, []),
        };

        static Kinematics OnCircle(double timeS)
        {
            (double sin, double cos) = Math.SinCos(Rate * timeS);
            Vec3 position = RadiusM * new Vec3(cos, sin, 0);
            return new(position, Rate * Vec3.UnitZ.Cross(position), -Rate * Rate * position);
        }
    }

    private readonly struct Ramp(Vec3 finalMps2) : IThrustHistory
    {
        public Vec3 AccelerationMps2(double fraction) => fraction * finalMps2;
    }
}
