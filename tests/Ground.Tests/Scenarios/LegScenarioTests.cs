using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Scenarios;
using Nrho.Numerics;
using static Nrho.Ground.Tests.Scenarios.SampleScenarios;

namespace Nrho.Ground.Tests.Scenarios;

/// <summary>Legs, the vehicle and its errors: what they become, and how each fault in them is named.</summary>
public sealed class LegScenarioTests
{
    [Test]
    public void Every_rule_and_error_reaches_the_flight_in_SI()
    {
        FlightSection flight = Parse(Legs, "corridor.axis=[4, 0, 0]").Flight();
        Vec3 holdM = new(100, 0, 0), x = Vec3.UnitX;
        FlightRule[][] rules =
        [
            [new EndRule(holdM, Vec3.All(15)), new KeepOutRule(40)],
            [new HoldRule(holdM, Vec3.All(25)), new KeepOutRule(30)],
            [new CorridorRule(flight.Corridor), new ClosingRule(x, 0.15), new ContactRule(x, 0.05, 0.1, 0.04, 1)],
        ];
        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(flight.Legs.Select(leg => leg.Rules), Is.EqualTo(rules));
        Assert.That(
            flight.Legs.Select(leg => (leg.Name, leg.DurationS, leg.Steps)),
            Is.EqualTo(new[] { ("in", 1800.0, 3), ("wait", 300.0, 2), ("dock", 1000.0, 4) }));
        Assert.That((flight.Steps, flight.DriftS, flight.MassKg), Is.EqualTo((9, 7200.0, 9000.0)));
        Assert.That((flight.Scatter, flight.DisturbanceSigmaMps2), Is.EqualTo((new StartScatter(0.5, 1e-4), 1e-8)));
        Assert.That((flight.Impulsive!.ScaleSigma, flight.Impulsive.IspS), Is.EqualTo((0.001, 290.0)));
        Assert.That((flight.Electric!.ScaleSigma, flight.Electric.IspS), Is.EqualTo((0.002, 2600.0)));
        Assert.That(flight.Electric.MaxMps2.Y, Is.EqualTo(5e-5).Within(1e-18));
        Assert.That(flight.Navigation.ScaleSigma, Is.EqualTo(0.003));
        Assert.That(flight.Navigation.BearingBiasSigmaRad, Is.EqualTo(Math.PI / 3600).Within(1e-18));
    }

    // 450 N on 9 t, for a fifth of steps of 600, 150 and 250 s.
    [TestCase(null, new[] { 6, 1.5, 2.5, 0 })]
    [TestCase(2.0, new[] { 2, 1.5, 2, 0 })]
    public void Thrust_bounds_each_impulse_by_its_step(double? maxMps, double[] expected)
    {
        var schedule = new Schedule(Parse(Legs, maxMps is null ? [] : [$"impulsive.max_mps={maxMps}"]).Flight());
        int[] nodes = [2, 3, 5, 9];
        Assert.That(nodes.Select(node => schedule.MaxImpulseMps(node).X), Is.EqualTo(expected).Within(1e-12));
    }

    [Test]
    public void In_a_single_window_thrust_becomes_the_bound_and_the_lesser_holds()
    {
        ImpulsiveThrusters thrusters =
            Parse(Halo, "chaser.mass_kg=9000", "impulsive.thrust_n=[1, 0, 100]").Flight().Impulsive!;
        Assert.That((thrusters.MaxMps - new Vec3(0.04, 0, 0.1)).MaxAbs, Is.LessThan(1e-15));
        Assert.That(thrusters.AccelerationMps2, Is.Null);
    }

    [Test]
    public void Without_an_end_before_it_a_hold_is_about_the_start_and_a_last_leg_ends_at_rest()
    {
        string text = Legs[..Legs.IndexOf("[[leg]]", StringComparison.Ordinal)]
            + "[[leg]]\nname = 'a b.c'\nduration_s = 600\nsteps = 2\nhold_within_m = 5";
        Assert.That(
            Parse(text, "leg.a b.c.hold_within_m=[1, 2, 3]").Flight().Legs.Single().Rules,
            Is.EqualTo(new FlightRule[] { new HoldRule(new(300, 40, -20), new(1, 2, 3)), new EndSpeedRule(0.02) }));
    }

    [Test]
    public void The_resolved_scenario_and_a_list_of_inline_tables_say_the_same()
    {
        string resolved = Parse(Legs).ToToml();
        string[] parts = resolved.Split("\n[[leg]]\n");
        string inline = string.Join(", ", parts[1..].Select(leg => $"{{ {leg.Trim().Replace("\n", ", ")} }}"));
        Assert.That(Parse(resolved).ToToml(), Is.EqualTo(resolved));
        Assert.That(Parse(resolved).Warnings, Is.Empty);
        Assert.That(Parse($"leg = [{inline}]\n{parts[0]}").ToToml(), Is.EqualTo(resolved));
    }

    [Test]
    public void Overrides_switch_a_sphere_off_and_the_docking_off_and_on()
    {
        Scenario open = Parse(Legs, "leg.in.keep_out_m=0", "leg.dock.dock=false");
        Assert.That(
            open.Flight().Legs.Select(leg => string.Join(' ', leg.Rules.Select(rule => rule.Name))),
            Is.EqualTo(new[] { "end", "hold keep_out", "closing end" }));
        Assert.That(Parse(open.ToToml(), "leg.dock.dock=true").Flight().Legs[^1].Find<ContactRule>(), Is.Not.Null);
    }

    [TestCase("[[leg]]\nname = \"in\"", "[leg]\nname = \"in\"", "s.toml:48: [leg]", "Start each leg with [[leg]]")]
    [TestCase("[[leg]]\nname = \"in\"", "[[legs]]\nname = \"in\"", "s.toml:48: [[legs]]", "with [[leg]]")]
    [TestCase("name = \"wait\"\n", "", "s.toml:56: leg.#2.name", "missing")]
    [TestCase("name = \"wait\"", "name = \"in\"", "s.toml:57: leg.in#2.name", "named in too")]
    [TestCase("steps = 2\n", "", "s.toml:56: leg.wait.steps", "under the leg's [[leg]]")]
    [TestCase("steps = 2", "steps = 2\nsteps = 3", "s.toml:60: leg.wait.steps", "set already")]
    [TestCase("keep_out_m = 30", "keepout_m = 30", "s.toml:61: leg.wait.keepout_m", "mean leg.wait.keep_out_m?")]
    [TestCase("keep_out_m = 30", "keep_out_km = 1", "s.toml:61: leg.wait.keep_out_km", "unit suffix")]
    [TestCase("keep_out_m = 30", "risk = 0.1", "s.toml:61: leg.wait.risk", "belongs under [controller]")]
    [TestCase("drift_s = 7200", "keep_out_m = 1", "s.toml:43: safety.keep_out_m", "under the leg's [[leg]]")]
    [TestCase("end_within_m = 15\n", "", "s.toml:48: leg.in.end_within_m", "missing")]
    [TestCase("end_m = [100, 0, 0]\n", "", "s.toml:52: leg.in.end_within_m", "only beside end_m")]
    [TestCase("dock = true", "dock = True", "s.toml:68: dock", "true or false")]
    [TestCase("dock = true", "dock = \"true\"", "s.toml:68: leg.dock.dock", "without quotes")]
    [TestCase("mass_kg = 9000\n", "", "s.toml:21: impulsive.thrust_n", "needs chaser.mass_kg")]
    [TestCase("thrust_n = 0.45", "thrust_n = 0.45\nmax_mps2 = 1", "s.toml:28: electric.thrust_n", "Keep one")]
    public void Refuses_a_wrong_file(string part, string replacement, string start, string cure) =>
        AssertRefused(() => Parse(Legs.With(part, replacement)), start, cure);

    [TestCase("leg.far.steps=3", "with NAME one of in, wait, dock")]
    [TestCase("leg.in.steps=395", "401 steps in all")]
    [TestCase("leg.in.duration_s=2592000", "the limit is 2592000")]
    [TestCase("window.duration_s=600", "only without [[leg]]")]
    [TestCase("window.steps=9", "only without [[leg]]")]
    [TestCase("leg.wait.dock=true", "only the last leg can dock")]
    [TestCase("leg.dock.in_corridor=false", "a leg with dock is in the corridor")]
    [TestCase("leg.in.end_speed_mps=0.1", "only in the last leg, without dock")]
    [TestCase("leg.dock.end_speed_mps=0.1", "only in the last leg, without dock")]
    [TestCase("contact.closing_mps=[0.1, 0.05]", "the least closing speed and then a greater")]
    [TestCase("environment.frame=sun", "only a date")]
    [TestCase("truth.missed_steps=[10]", "no step 10")]
    [TestCase("electric.thrust_n=1e6", "gives 111 m/s²")]
    [TestCase("impulsive.min_mps=11", "no impulse could be fired")]
    public void Refuses_keys_that_do_not_fit_together(string assignment, string cure) =>
        AssertRefused(() => Parse(Legs, assignment), $"--set {assignment}: ", cure);

    [TestCase("leg.in.keep_out_m", "the start is 303.315 m from the port", "leg.in.keep_out_m=310")]
    [TestCase(
        "leg.in.end_m", "at most 116.9 m from the port, inside the sphere of 120 m of leg in", "leg.in.keep_out_m=120")]
    [TestCase(
        "leg.wait.hold_within_m", "hold point [100, 0, 0] is inside the sphere of 101 m", "leg.wait.keep_out_m=101")]
    [TestCase(
        "leg.in.end_m",
        "sphere of 120 m of leg wait",
        "leg.wait.keep_out_m=120",
        "leg.wait.end_m=[130, 0, 0]",
        "leg.wait.end_within_m=5")]
    [TestCase("leg.wait.hold_within_m", "corridor, which leg dock must keep", "leg.in.end_m=[100, 130, 0]")]
    [TestCase(
        "leg.in.end_m", "corridor, which leg in must keep", "leg.in.end_m=[100, 100, 0]", "leg.in.in_corridor=true")]
    [TestCase("chaser.position_m", "Leg in must keep it", "leg.in.in_corridor=true", "corridor.half_angle_deg=3")]
    [TestCase("leg.in.hold_within_m", "the start [300, 40, -20] is outside this box", "leg.in.hold_within_m=50")]
    [TestCase(
        "leg.wait.hold_within_m",
        "leg in ends about [100, 0, 0], outside",
        "leg.wait.end_m=[50, 0, 0]",
        "leg.wait.end_within_m=5")]
    [TestCase("leg.dock.max_closing_mps", "contact needs at least 0.05 m/s", "leg.dock.max_closing_mps=0.04")]
    [TestCase("leg.dock.keep_out_m", "ends in contact, inside this sphere", "leg.dock.keep_out_m=10")]
    [TestCase("leg.dock.hold_within_m", "keeps the chaser from the port", "leg.dock.hold_within_m=50")]
    [TestCase(
        "leg.in.max_closing_mps", "at least 185 m in 1800 s, which takes 0.103 m/s", "leg.in.max_closing_mps=0.1")]
    [TestCase("leg.dock.max_closing_mps", "at least 69 m in 400 s", "leg.dock.duration_s=400")]
    public void Refuses_a_contradiction_by_its_leg_and_rule(string key, string cause, params string[] settings) =>
        Assert.That(
            () => Parse(Legs, settings),
            Throws.TypeOf<InputException>().With.Message.Contains($": {key}: ").And.Message.Contains(cause));

    [Test]
    public void A_box_needs_only_a_part_in_the_corridor_though_no_corner_is()
    {
        string[] narrow = ["corridor.half_angle_deg=1", "corridor.half_width_m=0.1", "leg.in.end_m=[100, 20, 0]"];
        Assert.That(() => Parse(Legs, narrow), Throws.Nothing);
    }

    [Test]
    public void Refuses_more_than_twenty_legs()
    {
        string more = string.Concat(Enumerable.Range(0, 18).Select(i => $"\n[[leg]]\nname = 'more{i}'"));
        AssertRefused(() => Parse(Legs + more), "s.toml:", "at most 20 legs");
    }

    [Test]
    public void Refuses_a_leg_that_no_plan_can_fly() => AssertRefused(
        () => PackageBuilder.Build(Parse(Legs, "impulsive.thrust_n=0.01", "electric.thrust_n=0.01")),
        "s.toml:52: leg.in.end_m: ",
        "thrust");

    [TestCase("contact.offset_m: it applies only if the last leg has dock", "leg.dock.dock=false")]
    [TestCase("safety.drift_s: it applies only", "leg.in.keep_out_m=0", "leg.wait.keep_out_m=0")]
    [TestCase("arrival.within_m: it applies only without", "arrival.within_m=3")]
    [TestCase("controller.probability: it has no effect", "controller.probability=0.9")]
    [TestCase("corridor.half_width_m: it has no effect", "corridor.half_width_m=1", "leg.dock.dock=false")]
    [TestCase("leg.wait.steps: in steps this short", "impulsive.min_mps=3")]
    [TestCase("leg.in.end_m: this point is inside the sphere", "leg.in.keep_out_m=105")]
    public void Warns_of_what_is_given_in_vain(string warning, params string[] settings) =>
        Assert.That(Parse(Legs, settings).Warnings, Has.One.Contains(warning));

    [Test]
    public void Warns_where_no_propellant_can_be_worked_out()
    {
        Assert.That(Parse(Halo, "impulsive.isp_s=290").Warnings, Has.One.Contains("only beside chaser.mass_kg"));
        Assert.That(Parse(Legs.With("isp_s = 2600\n", "")).Warnings, Has.One.Contains("electric.isp_s"));
    }

    private static void AssertRefused(Func<object> read, string start, string cure) =>
        Assert.That(read, Throws.TypeOf<InputException>().With.Message.StartsWith(start).And.Message.Contains(cure));
}
