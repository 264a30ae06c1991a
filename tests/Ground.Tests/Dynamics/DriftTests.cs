using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Prediction;
using Nrho.Ground.Astro.Dynamics;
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

    [Test]
    public void The_linear_drift_agrees_with_it_at_short_range()
    {
        var drift = new FreeDrift(_package.Simulation, _package.Flight);
        DriftModel model = _package.Flight.Model.Drift!;

        // A perilune leaves 1e-4 of even a 10 m drift to the second order, so all is scaled down to millimetres.
        const double Scale = 1e-6;
        Vec3 pushMps2 = Scale / driftS / driftS * new Vec3(200, -100, 300);
        foreach ((int node, double startS, LvlhState large) in Passes(missM: 300))
        {
            LvlhState state = new(Scale * large.PositionM, Scale * large.VelocityMps);
            double flownM = drift.Nearest(node, state, pushMps2).RangeM;
            double linearM = model.Nearest(node, new(startS, startS + driftS), state, pushMps2).State.PositionM.Length;
            Assert.That(linearM, Is.EqualTo(flownM).Within(1e-5 * state.PositionM.Length), $"node {node}");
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
