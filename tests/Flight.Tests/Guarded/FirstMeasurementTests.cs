using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests.Guarded;

/// <summary>Until two measurements agree, only the plan can say which is wrong.</summary>
[TestFixture("paper-impulsive")]
[TestFixture("paper-electric")]
[TestFixture("gateway-perilune")]
public sealed class FirstMeasurementTests(string scenario)
{
    private UplinkPackage Package => ExamplePackages.Build(scenario);

    // 0.05 m/s or 200 m, either way along each axis and each diagonal of the state's two cubes.
    private static IEnumerable<LvlhState> Errors =>
        from x in new[] { -1, 0, 1 }
        from y in new[] { -1, 0, 1 }
        from z in new[] { -1, 0, 1 }
        where (x, y, z) != (0, 0, 0)
        let direction = new Vec3(x, y, z).Normalized()
        from error in new LvlhState[] { new(200 * direction, Vec3.Zero), new(Vec3.Zero, 0.05 * direction) }
        select error;

    // After a missed measurement less is known, and it takes a larger error to be wild.
    [TestCase(1, 1)]
    [TestCase(2, 4)]
    public void A_wild_second_measurement_loses_to_a_perfect_first(int node, double size)
    {
        IController controller = Controllers.Create(ControllerKind.Guarded, Package.Flight);
        Measurement[] truth =
            Measurements(controller.Misinformed((step, seen) => step > 0 && step < node ? default : seen));

        Assert.That(
            Errors.Select(error =>
                Told(controller, truth, node, new(size * error.PositionM, size * error.VelocityMps))),
            Is.All.EqualTo(Alerts.MeasurementRejected));
    }

    // A wrong first velocity looks just like an impulse that went wrong, and may be taken for one.
    [Test]
    public void A_wild_first_measurement_loses_to_a_perfect_second()
    {
        IController controller = Controllers.Create(ControllerKind.Guarded, Package.Flight);
        foreach (LvlhState error in Errors.Take(18))
        {
            Alerts second = Package
                .Fly(controller.Misinformed((step, seen) => step == 0 ? new(seen.State + error) : seen))
                .Steps[1].Command.Alerts;

            using IDisposable scope = Assert.EnterMultipleScope();
            Assert.That(second.HasFlag(Alerts.MeasurementRejected), Is.False);
            Assert.That(second.HasFlag(Alerts.EstimateRestarted) || error.PositionM == Vec3.Zero);
        }
    }

    [TestCase(1e-3, 1e-3, true)]
    [TestCase(1e-3, 1, true)]
    [TestCase(1, 1e-3, true)]
    [TestCase(3.28, 3.28, true)]
    [TestCase(-1, -1, true)]
    [TestCase(1.3, 0.7, false)]
    public void A_first_state_in_another_unit_or_frame_gets_an_alert(double position, double velocity, bool isWild)
    {
        (Vec3 positionM, Vec3 velocityMps) = Package.Flight.PlannedStart;
        IController controller = Controllers.Create(ControllerKind.Guarded, Package.Flight);

        Command command = controller.Step(new(new(position * positionM, velocity * velocityMps)));

        Assert.That(command.Alerts.HasFlag(Alerts.UnexpectedStart), Is.EqualTo(isWild));
    }

    [Test]
    public void A_late_first_state_is_compared_with_where_the_start_has_coasted_to([Values(1, 1e-3)] double unit)
    {
        IController controller = Controllers.Create(ControllerKind.Guarded, Package.Flight);

        Command command = Package.Fly(controller.Misinformed((step, seen) => step < 4 ? default
            : new(new(unit * seen.State!.Value.PositionM, unit * seen.State.Value.VelocityMps)))).Steps[4].Command;

        Assert.That(command.Alerts.HasFlag(Alerts.UnexpectedStart), Is.EqualTo(unit != 1));
    }

    private static Alerts Told(IController controller, Measurement[] truth, int node, in LvlhState error)
    {
        controller.Reset();
        controller.Step(truth[0]);
        while (controller.NextStep < node)
        {
            controller.Step(Measurement.Missed);
        }

        return controller.Step(new(truth[node].State + error)).Alerts & ~Alerts.PromiseLost;
    }

    private Measurement[] Measurements(IController controller) =>
        [.. Package.Fly(controller).Steps.Select(step => step.Measurement)];
}
