using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Simulation;

/// <summary>Short legs in inertial axes, where gravity bends a path by less than a tenth of a millimetre.</summary>
public class LegRuleTests
{
    private static readonly ContactRule Port = new(Vec3.UnitX, 0.05, 0.1, 0.04, 0.1);

    private static UplinkPackage Inertial => ExamplePackages.Unplanned("gateway-flyaround");

    private static FlightSection Vehicle => Inertial.Flight with
    {
        Impulsive = new(Vec3.All(10), Vec3.Zero, Vec3.Zero, 0) { IspS = 300 },
        Electric = new(Vec3.All(1), Vec3.Zero, Vec3.Zero, 0, 1) { IspS = 1500 },
        MassKg = 1000,
        DriftS = 50,
    };

    private static CorridorRule Cone => new(Inertial.Flight.Corridor);

    // The chaser is at x = 100 − t and y = 0. The first leg has the nodes 0 to 2, at 0, 10 and 20 s. The second ends at
    // node 4 and 30 s. An impulse of 2 m/s along y at node 3 takes it to y = 10 at the end.
    private static IEnumerable<TestCaseData> Rules()
    {
        yield return Case(0, new EndRule(new(81.5, 0, 0), new(2, 1, 1)), 0.5, null);
        yield return Case(0, new EndRule(new(83, 0, 0), Vec3.All(2)), -1, 1);
        yield return Case(0, new HoldRule(new(90, 0, 0), Vec3.All(10)), 0, null);
        yield return Case(0, new HoldRule(new(100, 0, 0), Vec3.All(9.5)), -10.5, 0);
        yield return Case(1, new HoldRule(new(75, 0, 0), new(50, 6, 50)), -4, 3);
        yield return Case(0, new KeepOutRule(39), 1, null);
        yield return Case(0, new KeepOutRule(45), -5, 1);
        yield return Case(1, new KeepOutRule(31), -1, 2);
        yield return Case(0, new ClosingRule(Vec3.UnitX, 1.25), 0.25, null);
        yield return Case(1, new ClosingRule(-Vec3.UnitY, 1.5), -0.5, 3);
        yield return Case(1, new EndSpeedRule(2.5), 0.5, null);
        yield return Case(1, new EndSpeedRule(1.5), -0.5, 4);
        yield return Case(1, new CorridorRule(new(Math.Atan(0.1), 1, 1, 1, Vec3.UnitX)), -2 / Math.Sqrt(1.01), 3);

        static TestCaseData Case(int leg, FlightRule rule, double margin, int? step) => new(leg, rule, margin, step);
    }

    [TestCaseSource(nameof(Rules))]
    public void Judges_a_rule_at_its_moments_in_its_leg_alone(int leg, FlightRule rule, double margin, int? brokenStep)
    {
        FlightLeg[] legs = [new("a", 20, 2, leg == 0 ? [rule] : []), new("b", 10, 2, leg == 1 ? [rule] : [])];

        FlightRecord flight = Fly(legs, new(new(100, 0, 0), new(-1, 0, 0)), default, default, default, Kick(0, 2));

        Assert.That(flight.Metrics.Legs[leg].Rules[0].LeastMargin, Is.EqualTo(margin).Within(1e-4));
        Assert.That(flight.Breaches.SingleOrDefault()?.FirstStep, Is.EqualTo(brokenStep));
        Assert.That(flight.Metrics.Broken, Is.EqualTo(brokenStep is null ? [] : new[] { rule.Name }));
    }

    [Test]
    public void Closing_is_judged_just_after_an_impulse_by_the_leg_that_starts_there()
    {
        // By the first tenth, the electric thrust has taken back what the impulse gave.
        var closing = new ClosingRule(Vec3.UnitX, 0.5);
        Command spike = Kick(-1, 0) with { Thrust = new([new(1, 0, 0)]) };

        FlightRecord flight =
            Fly([new("a", 10, 1, [closing]), new("b", 10, 1, [closing])], new(new(100, 0, 0), default), default, spike);

        Assert.That(flight.Metrics.Legs.Select(leg => leg.Rules[0].LeastMargin), Is.EqualTo([0.5, -0.5]).Within(1e-6));
    }

    [Test]
    public void The_last_nodes_drift_starts_after_its_impulse()
    {
        FlightRecord flight =
            Fly([new("a", 10, 1, [new KeepOutRule(10)])], new(new(30, 4, 0), default), default, Kick(-1, 0));

        Assert.That(flight.Steps[1].Drift!.Value.TimeS, Is.EqualTo(40).Within(1e-4));
        Assert.That(flight.Metrics.LeastDriftMarginM, Is.EqualTo(-6).Within(1e-4));
    }

    [Test]
    public void An_impulse_is_bounded_by_the_step_that_follows_and_paid_by_its_leg()
    {
        FlightSection weak = Vehicle with { Impulsive = Vehicle.Impulsive! with { AccelerationMps2 = Vec3.All(0.1) } };
        Command full = Kick(9, -9), pushed = full with { Thrust = new([new(0.003, 0, -0.004)]) };

        FlightRecord flight = Fly(weak, [new("a", 100, 1, []), new("b", 10, 1, [])], default, full, pushed, pushed);

        Assert.That(flight.TimesS[^1], Is.EqualTo(110));
        Assert.That(flight.Steps.Select(step => step.AppliedImpulseMps.X), Is.EqualTo([2, 0.2, 0.2]).Within(1e-12));
        Assert.That(
            flight.Metrics.Legs.Select(leg => leg.DeltaVMps),
            Is.EqualTo([2 * Math.Sqrt(2), 0.4 * Math.Sqrt(2) + 0.05]).Within(1e-12));
        Assert.That(
            flight.Metrics.Legs.Select(leg => leg.PropellantKg * 9.80665 / 1000),
            Is.EqualTo([4.0 / 300, 0.8 / 300 + 0.07 / 1500]).Within(1e-15));
    }

    [Test]
    public void Propellant_is_unknown_while_one_type_lacks_its_specific_impulse()
    {
        FlightSection vague = Vehicle with { Electric = Vehicle.Electric! with { IspS = null } };

        Assert.That(Fly(vague, [new("a", 10, 1, [])], default, Kick(1, 0)).Metrics.PropellantKg, Is.Null);
    }

    // The leg lasts 40 s, and the coast 60 s more.
    [TestCase(1.13, 0.08, 0.06, 0.001, true)]
    [TestCase(7.9, 0.08, 0, 0, true)]
    [TestCase(1, 0.049, 0, 0, false)]
    [TestCase(1, 0.101, 0, 0, false)]
    [TestCase(1, 0.08, 0.102, 0, false)]
    [TestCase(0.1, 0.08, 0, 0.041, false)]
    [TestCase(-1, -0.08, 0, 0, false)]
    public void Contact_is_the_first_crossing_of_the_ports_plane(
        double startM, double closingMps, double asideM, double lateralMps, bool succeeds)
    {
        var start = new LvlhState(new(startM, asideM, 0), new(-closingMps, 0, lateralMps));

        FlightRecord flight = Fly([new("final", 40, 4, [Port])], start);

        double timeS = startM / closingMps;
        Contact contact = flight.Metrics.Contact!.Value;
        Assert.That((contact.TimeS, flight.TimesS[^1]), Is.EqualTo((timeS, timeS)).Within(1e-4));
        Assert.That(
            (contact.ClosingMps, contact.LateralMps, contact.OffsetM),
            Is.EqualTo((closingMps, lateralMps, double.Hypot(asideM, lateralMps * timeS))).Within(1e-5));
        Assert.That(flight.States[^1].PositionM.X, Is.Zero.Within(1e-10));
        Assert.That(flight.Metrics.Success, Is.EqualTo(succeeds));
    }

    // The walls are at |y| = 0.3 + 0.1 x, and the tenths a second apart. From 1.13 m the last lies 1 cm out.
    [TestCase(1.13, 0.05, true, 0.3 + 0.001 - 0.05)]
    [TestCase(1.13, 0.35, true, 0.3 + 0.001 - 0.35)]
    [TestCase(1.61, 0.05, false, 0.01)]
    [TestCase(-0.5, 0, true, -2.1)]
    public void The_corridors_base_counts_for_a_dockings_margin_only_from_behind(
        double startM, double asideM, bool docks, double expected)
    {
        CorridorRule cone = new(new(Math.Atan(0.1), 1, 0.3, 5, Vec3.UnitX));
        FlightLeg leg = new("final", 20, 2, docks ? [cone, Port] : [cone]);

        FlightMetrics metrics = Fly([leg], new(new(startM, asideM, 0), new(-0.08, 0, 0))).Metrics;

        bool isWall = docks && startM > 0;
        Assert.That(metrics.LeastMarginM, Is.EqualTo(isWall ? expected / Math.Sqrt(1.01) : expected).Within(1e-5));
        Assert.That(metrics.CorridorKept, Is.EqualTo(expected > 0));
    }

    [Test]
    public void A_docking_that_never_touches_fails_and_has_no_last_impulse()
    {
        FlightRecord flight =
            Fly([new("final", 40, 1, [Port])], new(new(8.1, 0, 0), new(-0.08, 0, 0)), default, Kick(-1, 0));

        Assert.That(flight.Metrics is { Contact: null, DeltaVMps: 0, Forewarning: Forewarning.NotGiven });
        Assert.That(flight.Metrics.Broken, Is.EqualTo(["contact"]));
        Assert.That((flight.TimesS[^1], flight.Metrics.MissM), Is.EqualTo((100.0, 0.1)).Within(1e-5));
    }

    [Test]
    public void A_graze_between_samples_is_a_contact_and_ends_the_thrust_and_the_rules()
    {
        // x = 0.02 − 0.1 t + 0.1 t², which is back at 0.02 by the first tenth. It would go on to leave the box.
        var brake = new Command { Thrust = new([new(0.2, 0, 0)]) };
        FlightLeg leg = new("final", 20, 2, [new HoldRule(default, Vec3.All(1)), Cone, Port]);

        FlightRecord flight = Fly([leg], new(new(0.02, 0, 0), new(-0.1, 0, 0)), brake, Kick(5, 5));

        double timeS = (1 - Math.Sqrt(0.2)) / 2;
        Assert.That(flight.Metrics.Contact!.Value.TimeS, Is.EqualTo(timeS).Within(1e-8));
        Assert.That(flight.Metrics.DeltaVMps, Is.EqualTo(0.2 * timeS).Within(1e-8));
        Assert.That(flight.Metrics.PropellantKg, Is.EqualTo(1000 * 0.2 * timeS / (1500 * 9.80665)).Within(1e-9));
        Assert.That((flight.Steps.Length, flight.Metrics.Broken.Single()), Is.EqualTo((1, "contact")), "too slow");
    }

    [Test]
    public void A_crossing_before_the_docking_leg_is_no_contact()
    {
        FlightLeg[] legs = [new("around", 20, 1, []), new("final", 40, 1, [Port])];

        FlightRecord flight = Fly(legs, new(new(-1, 0, 0), new(0.1, 0, 0)), default, Kick(-0.18, 0));

        Assert.That(flight.Metrics.Contact!.Value.TimeS, Is.EqualTo(32.5).Within(1e-4));
        Assert.That(flight.Metrics.Success);
    }

    [Test]
    public void The_runs_disturbance_pushes_both_the_flight_and_its_drifts()
    {
        FlightSection leaky = Vehicle with { DisturbanceSigmaMps2 = 1e-3, Scatter = default, Steps = 1 };
        UplinkPackage package =
            Inertial with { Flight = leaky with { Legs = [new("a", 10, 1, [new KeepOutRule(1)])] } };
        var simulator = new Simulator(package, new(new(new(0, 0, 10), default), new(Vec3.Zero, 1, [])));

        FlightRecord flight = simulator.Fly(new Script(), 1, 2);

        Vec3 push = flight.DisturbanceMps2, start = flight.States[0].PositionM;
        Assert.That(push.Length, Is.GreaterThan(1e-4));
        Assert.That((flight.States[^1].PositionM - start - 50 * push).Length, Is.LessThan(1e-5));
        Assert.That(
            (simulator.DriftPath(flight, 0, 5)[^1].State.PositionM - start - 1250 * push).Length, Is.LessThan(1e-5));
    }

    private static Command Kick(double xMps, double yMps) => new() { ImpulseMps = new(xMps, yMps, 0) };

    private static FlightRecord Fly(FlightLeg[] legs, LvlhState start, params Command[] commands) =>
        Fly(Vehicle, legs, start, commands);

    // The plant reads none of the matrices, which are left as those of other legs.
    private static FlightRecord Fly(FlightSection vehicle, FlightLeg[] legs, LvlhState start, params Command[] commands)
    {
        UplinkPackage package =
            Inertial with { Flight = vehicle with { Legs = legs, Steps = legs.Sum(leg => leg.Steps) } };
        return new Simulator(package, new(start, new(Vec3.Zero, NoiseScale: 0, []))).Fly(new Script(commands), 0, 0);
    }
}
