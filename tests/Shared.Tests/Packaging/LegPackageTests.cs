using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Packaging;
using Nrho.Contracts.Prediction;
using Nrho.Numerics;
using Nrho.TestSupport;
using static Nrho.TestSupport.SmallPackages;

namespace Nrho.Shared.Tests.Packaging;

/// <summary>What the validator makes of legs, the drifts' model and the plan.</summary>
public class LegPackageTests
{
    private static readonly byte[] Honest = InLegs.Bytes();

    [TestCase("flight.legs.0.steps", 4, PackageFault.WrongDimension)]
    [TestCase("flight.legs.0.duration_s", 1801.0, PackageFault.OutOfRange)]
    [TestCase("flight.legs.1.name", "in", PackageFault.OutOfRange)]
    [TestCase("flight.legs.0.rules.0.type", "plume", PackageFault.OutOfRange)]
    [TestCase("flight.legs.0.rules.0.within_m.1", 0.0, PackageFault.OutOfRange)]
    [TestCase("flight.legs.0.rules.1.type", "corridor", PackageFault.WrongDimension)]
    [TestCase("flight.legs.2.rules.1.type", "corridor", PackageFault.OutOfRange)]
    [TestCase("flight.legs.2.rules.1.type", "end_speed", PackageFault.OutOfRange)]
    [TestCase("flight.legs.2.rules.2.min_closing_mps", 0.2, PackageFault.OutOfRange)]
    [TestCase("flight.legs", new int[] { }, PackageFault.OutOfRange)]
    [TestCase("flight.plan", null, PackageFault.MissingField)]
    [TestCase("flight.model.drift", null, PackageFault.MissingField)]
    [TestCase("flight.model.disturbance", null, PackageFault.MissingField)]
    [TestCase("flight.disturbance_sigma_mps2", 0.0, PackageFault.WrongDimension)]
    [TestCase("flight.drift_s", 7300.0, PackageFault.OutOfRange)]
    [TestCase("flight.stacks", 1, PackageFault.WrongDimension)]
    [TestCase("flight.mass_kg", 0.0, PackageFault.OutOfRange)]
    [TestCase("flight.mass_kg", null, null)]
    [TestCase("flight.navigation.scale_sigma", -0.1, PackageFault.OutOfRange)]
    [TestCase("simulation.frame", "sun", PackageFault.OutOfRange)]
    [TestCase("simulation.frame", "inertial", PackageFault.PhysicsMismatch)]
    [TestCase("format_version", 1, PackageFault.WrongDimension)]
    public void Judges_a_changed_field(string path, object? value, PackageFault? fault) =>
        Assert.That(FaultOf(new PackageEdit(Honest).Set(path, value).ToBytes()), Is.EqualTo(fault));

    [TestCase("thrust", 54)]
    [TestCase("interior_transition", 18 * 9)]
    [TestCase("disturbance", 18)]
    [TestCase("drift.transition", 54)]
    [TestCase("drift.entry", 54)]
    [TestCase("drift.moon_curvature", 3)]
    [TestCase("drift.other_curvature", 1)]
    public void Refuses_any_block_scaled_by_one_part_in_ten_thousand(string field, int size)
    {
        string path = "flight.model." + field;
        for (int start = 0; start < new PackageEdit(Honest).Reals(path).Length; start += size)
        {
            PackageEdit edit = new PackageEdit(Honest).Scale(path, start..(start + size), 1.0001);
            Assert.That(Refuse(edit).Message, Does.StartWith($"PhysicsMismatch: {path}[{start / size}]"));
        }
    }

    [Test]
    public void Refuses_a_drift_whose_time_or_response_to_the_disturbance_alone_is_wrong()
    {
        Assert.That(
            Refuse(new PackageEdit(Honest).Scale("flight.model.drift.times_s", 5..6, 1.0001)).Cause,
            Does.StartWith("flight.model.drift.transition[4]"));
        Assert.That(
            Refuse(new PackageEdit(Honest).Scale("flight.model.drift.transition", 6..9, 1.0001)).Cause,
            Does.StartWith("flight.model.drift.transition[0]"));
    }

    [Test]
    public void Refuses_times_too_far_apart_for_a_cubic()
    {
        UplinkPackage honest = Coasting("window.after_perilune_s=-9000");
        DriftModel drift = honest.Flight.Model.Drift!;
        drift = new()
        {
            TimesS = [drift.TimesS[0], drift.TimesS[^1]],
            Transition = new(6, 9, drift.Transition[0].ToArray()),
            Entry = drift.Entry,
            MoonCurvature = [drift.MoonCurvature[0]],
            OtherCurvature = [drift.OtherCurvature[0]],
        };
        FlightSection flight = honest.Flight with { Model = honest.Flight.Model with { Drift = drift } };
        Assert.That(Refuse(new((honest with { Flight = flight }).Bytes())).Cause, Does.Contain("for a cubic"));
    }

    [TestCase("window.after_perilune_s=-9000", "environment.frame=lvlh-synodic")]
    [TestCase("window.after_perilune_s=-40000", "target.perilune_altitude_km=400", "environment.model=cr3bp")]
    [TestCase("safety.drift_s=1")]
    [TestCase("safety.drift_s=1300000", "environment.model=cr3bp")]
    public void Accepts_honest_drifts(params string[] settings) =>
        Assert.That(() => PackageReader.Read(Coasting(settings).Bytes()), Throws.Nothing);

    [TestCase("position_m", 0, "from the planned start, at node 0")]
    [TestCase("position_m", 27, "from where the linear model leads, at node 9")]
    [TestCase("velocity_mps", 12, "from where the linear model leads, at node 4")]
    [TestCase("impulse_mps", 3, "from where the linear model leads, at node 2")]
    [TestCase("start_thrust_mps2", 0, "at node 0")]
    [TestCase("end_thrust_mps2", 27, "thrust past its bound, at node 9")]
    [TestCase("impulse_mps", 27, "impulse past its bound, at node 9")]
    public void Refuses_a_changed_plan(string part, int index, string cause)
    {
        PackageEdit edit = new(Honest);
        edit.Reals("flight.plan." + part)[index] += 2e-4;
        Assert.That(Refuse(edit).Message, Does.StartWith("BadPlan").And.Contain(cause));
    }

    [TestCase("legs.0.rules.0.centre_m.0", 140.0, "rule end of the leg in")]
    [TestCase("legs.0.rules.1.radius_m", 250.0, "rule keep_out of the leg in")]
    [TestCase("legs.1.rules.0.centre_m.2", 60.0, "rule hold of the leg wait")]
    [TestCase("legs.1.rules.1.radius_m", 130.0, "rule keep_out of the leg wait")]
    [TestCase("corridor.axis", new[] { 0.6, 0.8, 0 }, "rule corridor of the leg dock")]
    [TestCase("legs.2.rules.1.max_mps", 0.06, "rule closing of the leg dock")]
    [TestCase("legs.2.rules.2.max_closing_mps", 0.05, "rule contact of the leg dock")]
    [TestCase("impulsive.acceleration_mps2", new[] { 1e-9, 1e-9, 1e-9 }, "impulse past its bound")]
    public void Refuses_a_plan_that_was_made_for_other_rules(string path, object value, string cause) => Assert.That(
        Refuse(new PackageEdit(Honest).Set("flight." + path, value)).Message,
        Does.StartWith("BadPlan").And.Contain(cause));

    [Test]
    public void Refuses_a_plan_whose_nodes_are_safe_and_whose_drifts_are_not()
    {
        // It coasts towards the port, and is still 1,200 m from it at the last node.
        UplinkPackage package = Coasting("chaser.velocity_mps=[0.1, 0, 0]", "leg.around.duration_s=3000");
        Assert.That(FaultOf(package.Bytes()), Is.Null);
        Assert.That(
            Refuse(new PackageEdit(package.Bytes()).Set("flight.legs.0.rules.1.radius_m", 500.0)).Cause,
            Does.Contain("keep_out"));
        Assert.That(
            Refuse(new PackageEdit(package.Bytes()).Set("flight.legs.0.rules.2.max_mps", 0.09)).Cause,
            Does.Contain("rule end of"));
    }

    [Test]
    public void A_section_that_no_package_vouches_for_is_checked_too()
    {
        FlightSection flight = InLegs.Flight;
        (FlightSection Flight, string Cause)[] cases =
        [
            (flight with { Plan = null }, "flight.plan is missing"),
            (flight with { Plan = new([.. flight.Plan!.Nodes.Skip(1)]) }, "9 nodes in place of 10"),
            (flight with { Plan = new([.. flight.Plan.Nodes.Select(Spoilt)]) }, "not a finite number at node 0"),
            (flight with { Legs = [flight.Legs[0], flight.Legs[2]] }, "7 steps in all"),
            (flight with { Legs = [.. flight.Legs.Reverse()] }, "only in the last leg"),
            (flight with { Model = flight.Model with { Drift = null } }, "flight.model.drift is missing"),
            (flight with { Model = Hybrid.Flight.Model }, "6 blocks of 6×6 in place of 9"),
            (flight with { Corridor = flight.Corridor with { HalfWidthYM = 1 } }, "the flight's corridor"),
            (flight with { Tuning = flight.Tuning with { Risk = double.NaN } }, "flight.controller.risk is NaN"),
            (WithRule(new KeepOutRule(-1)), "flight.legs[0].rules[0].radius_m is -1"),
            (WithRule(ArrivalRule.Default), "no rule of a leg"),
            (Hybrid.Flight with { Plan = flight.Plan }, "flight.plan is only for legs"),
            (Hybrid.Flight with { Steps = 4 }, "flight.model.transition has 6 blocks"),
            (Hybrid.Flight with { DisturbanceSigmaMps2 = 1e-8 }, "flight.model.disturbance is missing"),
        ];
        Assert.That(flight.Validate, Throws.Nothing);
        Assert.That((Hybrid.Flight with { Steps = 2, Electric = null }).Validate, Throws.Nothing);
        foreach ((FlightSection wrong, string cause) in cases)
        {
            Assert.That(wrong.Validate, Throws.ArgumentException.With.Message.Contains(cause));
        }

        static PlannedNode Spoilt(PlannedNode node) => node with { ImpulseMps = Vec3.All(double.NaN) };
        FlightSection WithRule(FlightRule rule) =>
            flight with { Legs = [flight.Legs[0] with { Rules = [rule] }, .. flight.Legs.Skip(1)] };
    }

    private static PackageRefusedException Refuse(PackageEdit edit) =>
        Refusal(() => PackageReader.Read(edit.ToBytes()));

    /// <summary>One leg whose rules ask next to nothing, with the plan that fires no thruster.</summary>
    private static UplinkPackage Coasting(params string[] settings)
    {
        string[] slack = ["steps=5", "end_within_m=1e6", "keep_out_m=0.001", "end_speed_mps=1000"];
        UplinkPackage package =
            ExamplePackages.Unplanned("gateway-flyaround", [.. slack.Select(key => "leg.around." + key), .. settings]);
        List<PlannedNode> nodes = [At(package.Flight.PlannedStart)];
        for (int step = 0; step < package.Flight.Steps; step++)
        {
            nodes.Add(At(package.Flight.NextState(step, nodes[^1])));
        }

        return package with { Flight = package.Flight with { Plan = new(nodes) } };

        static PlannedNode At(LvlhState state) => new() { State = state };
    }
}
