using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Guidance.Motion;
using Nrho.Numerics;
using Nrho.TestSupport;

namespace Nrho.Ground.Tests.Dynamics;

/// <summary>Seeded drifts that pass near the target, away from perilune, towards it, and through it.</summary>
[TestFixture(250_000, "lvlh-synodic", 86_400)]
[TestFixture(-60_000, "inertial", 86_400)]
[TestFixture(-9_000, "lvlh-inertial", 86_400)]
[TestFixture(-9_000, "lvlh-synodic", 900)]
public sealed class DriftTests(int afterPeriluneS, string frame, int driftS)
{
    private readonly UplinkPackage _package = ExamplePackages.Unplanned(
        "gateway-flyaround",
        "environment.model=cr3bp",
        $"environment.frame={frame}",
        $"window.after_perilune_s={afterPeriluneS}",
        $"safety.drift_s={driftS}",
        "leg.around.steps=7");

    private static ForceModel Forces => EarthMoonSystem.Default.Forces(eccentricity: 0);

    [Test]
    public void The_nonlinear_drift_is_the_difference_of_two_coasts()
    {
        var drift = new FreeDrift(_package.Simulation, _package.Flight);
        foreach ((int node, double startS, LvlhState state) in Passes(missM: 300))
        {
            InertialState target = _package.Simulation.Target.At(startS).State;
            InertialState chaser = target + _package.Simulation.FrameAt(startS).ToInertial(state);
            double RangeM(double timeS) =>
                (Forces.Propagate(chaser, startS, timeS) - Forces.Propagate(target, startS, timeS)).PositionM.Length;

            DriftPoint nearest = drift.Nearest(node, state, Vec3.Zero);
            Assert.That(nearest.RangeM, Is.EqualTo(RangeM(nearest.TimeS)).Within(0.01).Percent);
            Assert.That(nearest.RangeM, Is.AtMost(300.03));
            IReadOnlyList<DriftPoint> path = drift.Path(node, state, Vec3.Zero, intervals: 2000);
            Assert.That(path.Min(point => point.RangeM), Is.EqualTo(nearest.RangeM).Within(1e-9));
            Assert.That(path[^1].RangeM, Is.EqualTo(RangeM(startS + driftS)).Within(0.01).Percent);
        }
    }

    // A size of 1e-6 leaves the linear model alone to be tested. At 3, drifts pass perilune tens of km out, where
    // that model alone errs by up to 15 km.
    [Test]
    public void The_planners_drift_agrees_with_it_within_its_stated_error([Values(1e-6, 3)] double size)
    {
        var drift = new FreeDrift(_package.Simulation, _package.Flight);
        Vec3 pushMps2 = size / driftS / driftS * new Vec3(200, -100, 300);
        foreach ((int node, double startS, LvlhState large) in Passes(missM: 300))
        {
            LvlhState state = new(size * large.PositionM, size * large.VelocityMps);
            Vec3 flownM = _package.Simulation.FrameAt(startS + driftS)
                .ToInertial(drift.Path(node, state, pushMps2, intervals: 1)[^1].State).PositionM;
            PredictedDrift predicted = new(_package.Flight.Model.Drift!, node, startS, driftS);
            predicted.Fly(state, pushMps2);
            Vec3 errorM = predicted.At(predicted.End).PositionM - flownM;
            (LvlhState on, Vec3 onPush, double bendM, double sigmaM) =
                predicted.Along(errorM.Normalized(), predicted.End);

            Assert.That(
                on.PositionM.Dot(state.PositionM) + on.VelocityMps.Dot(state.VelocityMps)
                    + onPush.Dot(pushMps2) + bendM,
                Is.EqualTo(errorM.Normalized().Dot(flownM)).Within(sigmaM),
                $"node {node}");
        }
    }

    [Test]
    public void Each_drift_has_sixteen_intervals_or_more_and_the_grid_is_small()
    {
        (DriftModel model, Schedule schedule) = (_package.Flight.Model.Drift!, new(_package.Flight));
        Assert.That(
            schedule.DriftNodes.Select(schedule.TimeS).Select(t => model.IntervalOf(t + driftS) - model.IntervalOf(t)),
            Is.All.AtLeast(15));
        Assert.That(model.TimesS, Has.Count.LessThan(200));
    }

    /// <summary>From each node, a state that later passes at a given distance, found by coasting backwards.</summary>
    private IEnumerable<(int Node, double StartS, LvlhState State)> Passes(double missM)
    {
        var random = new Random(afterPeriluneS);
        var schedule = new Schedule(_package.Flight);
        foreach (int node in schedule.DriftNodes)
        {
            double startS = schedule.TimeS(node), passS = startS + random.NextDouble() * driftS;
            Vec3 side = Direction(), course = side.Cross(Direction()).Normalized();
            InertialState target = _package.Simulation.Target.At(passS).State;
            InertialState chaser = target + new InertialState(missM * side, 30 * missM / driftS * course);
            InertialState offset = Forces.Propagate(chaser, passS, startS) - Forces.Propagate(target, passS, startS);
            yield return (node, startS, _package.Simulation.FrameAt(startS).ToLvlh(offset));
        }

        Vec3 Direction() => (new Vec3(random.NextDouble(), random.NextDouble(), random.NextDouble()) - Vec3.All(0.5))
            .Normalized();
    }
}
