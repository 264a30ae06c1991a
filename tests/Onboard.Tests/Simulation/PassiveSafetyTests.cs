using System.Text.Json.Nodes;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Simulation;

[TestFixture("gateway-docking", 46)]
[TestFixture("gateway-flyaround", 31)]
public class PassiveSafetyTests(string name, int driftCount)
{
    private UplinkPackage Package => ExamplePackages.Unplanned(name);

    [Test]
    public void The_plants_drifts_are_the_references()
    {
        var simulator = new Simulator(Package);
        JsonArray drifts = ReferenceLegs.Read(name)["drifts"]!.AsArray();

        Assert.That(drifts, Is.Not.Empty);
        foreach (JsonNode? drift in drifts)
        {
            DriftPoint? nearest = simulator.NearestOfDrift(
                (int)drift!["node"]!,
                LvlhState.From(ReferenceLegs.Numbers(drift["state"])),
                Vec3.From(ReferenceLegs.Numbers(drift["acceleration_mps2"])));
            double expectedM = (double)drift["least_range_m"]!;
            Assert.That(nearest?.RangeM, Is.EqualTo(expectedM).Within(Math.Max(1e-3 * expectedM, 0.1)));
        }
    }

    [Test]
    public void The_references_least_plan_costs_what_it_says_and_grazes_a_sphere()
    {
        FlightSection exact =
            Package.Flight with { Impulsive = Package.Flight.Impulsive! with { BiasMaxMps = default } };
        var simulator = new Simulator(Package with { Flight = exact }, new(exact.PlannedStart, new(default, 0, [])));

        FlightMetrics metrics = simulator.Fly(new Script(ReferenceLegs.LeastPlan(name)), 0, 0).Metrics;

        // The impulses' fifth decimal is worth a metre in a day, and the plan is linear.
        Assert.That(metrics.DeltaVMps, Is.EqualTo((double)ReferenceLegs.Read(name)["least_delta_v_mps"]!).Within(1e-4));
        Assert.That(metrics.LeastDriftMarginM, Is.Zero.Within(3));
    }

    [Test]
    public void With_all_thrust_cut_at_a_node_a_days_flight_comes_as_near_as_the_run_reported()
    {
        Command[] plan = ReferenceLegs.LeastPlan(name);
        var simulator = new Simulator(Package);
        FlightRecord run = simulator.Fly(new Script(plan), seed: 3, run: 7);
        int[] nodes = [.. run.Steps.Index().Where(step => step.Item.Drift is not null).Select(step => step.Index)];

        Assert.That(nodes, Has.Length.EqualTo(driftCount));
        foreach (int node in nodes)
        {
            FlightRecord cut = CutAfter(simulator.Schedule, node).Fly(new Script(plan), seed: 3, run: 7);
            Vec3[] day = [.. cut.States.Skip(10 * node).Select(state => state.PositionM)];

            Assert.That(cut.TimesS[^1] - run.TimesS[10 * node], Is.EqualTo(86_400).Within(1e-6));
            Assert.That(
                day.Zip(day[1..], NearestOnChordM).Min(),
                Is.EqualTo(run.Steps[node].Drift!.Value.RangeM).Within(0.02),
                $"node {node}");
        }

        Assert.That(
            run.Metrics.LeastDriftMarginM,
            Is.EqualTo(nodes.Min(k => run.Steps[k].Drift!.Value.RangeM - simulator.Schedule.KeepOutAt(k)!.RadiusM)));
    }

    private static double NearestOnChordM(Vec3 from, Vec3 to) =>
        (from + Math.Clamp(-from.Dot(to - from) / (to - from).LengthSquared, 0, 1) * (to - from)).Length;

    /// <summary>The same steps up to a node, and then a day of steps at which no thruster fires.</summary>
    private Simulator CutAfter(Schedule schedule, int node)
    {
        const int DaySteps = 96;
        FlightLeg[] legs =
        [
            .. Enumerable.Range(0, node).Select(step => new FlightLeg($"{step}", schedule.StepDurationS(step), 1, [])),
            new("day", 86_400, DaySteps, []),
        ];
        FlightSection flight = Package.Flight with { Legs = legs, Steps = node + DaySteps };
        Truth truth = Package.Simulation.Truth with { MissedSteps = [.. Enumerable.Range(node + 1, DaySteps)] };
        return new(Package with { Flight = flight }, new(flight.PlannedStart, truth));
    }
}
