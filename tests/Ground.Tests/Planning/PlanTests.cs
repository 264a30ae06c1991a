using Nrho.Contracts.Model;
using Nrho.Ground.Cli.Planning;
using Nrho.Ground.Products.Planning;
using Nrho.Ground.Products.Planning.Burns;
using Nrho.Ground.Products.Planning.Feedback;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Plots;
using Nrho.Tooling.Plots.Legs;

namespace Nrho.Ground.Tests.Planning;

/// <summary>The ground's plans, against independent values and in the simulator's plant.</summary>
public sealed class PlanTests
{
    [TestCase("paper-impulsive", 0.203, 0.203)]
    [TestCase("gateway-perilune", 0.354, 0.354)]
    [TestCase("gateway-flyaround", 0.301, 0.232)]
    [TestCase("artemis2-sun", 0.424, 0.422)]
    public void The_least_delta_v_is_the_independent_one(string name, double leastMps, double withoutSpheresMps)
    {
        Assert.That(Studies.Report(name).LeastDeltaVMps, Is.EqualTo(leastMps).Within(1).Percent);
        Assert.That(Studies.Of(name).WithoutSpheresMps, Is.EqualTo(withoutSpheresMps).Within(1).Percent);
    }

    [Test]
    public void The_plant_confirms_a_docking_on_less_than_the_independent_search_found()
    {
        (UplinkPackage package, var report) = (Studies.Package("gateway-docking"), Studies.Report("gateway-docking"));
        FlightMetrics flown = FlyBlind(package, new FlownPlan(package.Flight, package.Simulation, report.Search.Least));
        Assert.That(flown.Broken, Is.Empty);
        Assert.That((flown.Success, flown.Contact is not null), Is.EqualTo((true, true)));
        Assert.That(flown.LeastDriftMarginM, Is.InRange(0, 1), "It sits on a sphere, and its drifts were judged.");
        Assert.That(flown.DeltaVMps, Is.LessThan(0.887).And.EqualTo(report.LeastDeltaVMps).Within(0.5).Percent);
        Assert.That(Studies.Of("gateway-docking").WithoutSpheresMps, Is.EqualTo(0.664).Within(1).Percent);
    }

    [TestCase("paper-impulsive", 12)]
    [TestCase("gateway-perilune", 16)]
    [TestCase("gateway-flyaround", 12)]
    [TestCase("gateway-docking", 24)]
    public void The_listed_burns_are_few_and_alone_keep_every_rule(string name, int mostBurns)
    {
        FlownPlan plan = Studies.Of(name).Flown;
        FlightMetrics flown = FlyBlind(Studies.Package(name), plan);
        Assert.That(plan.Burns, Has.Count.InRange(2, mostBurns));
        Assert.That(flown.Broken, Is.Empty);
        Assert.That(flown.DeltaVMps, Is.EqualTo(plan.DeltaVMps()).Within(1e-12), "Each burn fired, and whole.");
        Assert.That(flown.DeltaVMps, Is.EqualTo(Studies.Report(name).DeltaVMps).Within(0.6).Percent);
        Assert.That(flown.PropellantKg ?? -1, Is.EqualTo(plan.PropellantKg() ?? -1).Within(1e-9));
        Assert.That(Studies.Of(name).Warnings(), Is.Empty);
    }

    [Test]
    public void Each_clearance_is_the_margin_that_the_plant_finds()
    {
        PlanStudy study = Studies.Of("gateway-docking");
        FlightMetrics flown = FlyBlind(Studies.Package("gateway-docking"), study.Flown);
        Assert.That(study.Rules.Select(rule => rule.Sigmas), Is.Ordered.And.All.GreaterThan(3));
        foreach ((FlightLeg leg, LegMetrics metrics) in study.Flown.Schedule.Legs.Zip(flown.Legs))
        {
            foreach (RuleOutcome outcome in metrics.Rules.Where(outcome => outcome.Rule.Name != "contact"))
            {
                // The tightest place in σ need not be the nearest one, but for a box at one node it nearly is.
                double clearance = study.Rules.Single(r => (r.Leg, r.Rule) == (leg.Name, outcome.Rule.Name)).Clearance;
                double most = outcome.Rule.Name == "end" ? 3 * outcome.LeastMargin : double.MaxValue;
                Assert.That(clearance, Is.InRange(0.99 * outcome.LeastMargin, most), $"{leg.Name} {outcome.Rule.Name}");
            }
        }
    }

    /// <summary>NRHO_SURVEY_RUNS=200 gives the manual's figures.</summary>
    [TestCase("paper-impulsive", 40)]
    [TestCase("gateway-flyaround", 40)]
    [TestCase("gateway-perilune", 0)]
    [TestCase("paper-electric", 0)]
    [TestCase("paper-hybrid", 0)]
    [TestCase("gateway-docking", 0)]
    public void The_predicted_spread_is_that_of_a_campaign(string name, int usualRuns)
    {
        int runs =
            int.TryParse(Environment.GetEnvironmentVariable("NRHO_SURVEY_RUNS"), out int asked) ? asked : usualRuns;
        if (runs == 0)
        {
            Assert.Ignore("It runs only with NRHO_SURVEY_RUNS.");
        }

        (PlanStudy study, Simulator simulator) = (Studies.Of(name), new(Studies.Package(name)));
        IController guarded = Controllers.Create(ControllerKind.Guarded, simulator.Flight);
        FlightRecord[] flights = [.. Enumerable.Range(0, runs).Select(run => simulator.Fly(guarded, 7, run))];
        Dispersion spread = study.Spread;
        (double Ratio, double Inside)[] nodes =
        [
            .. from node in Enumerable.Range(1, simulator.Flight.Steps - 1)
               let sigmaM = spread.Nodes[node].PositionSigmaM
               let offsets = Array.ConvertAll(flights, flight => Offset(flight, node))
               let mean = offsets.Aggregate((a, b) => a + b) / runs
               select (
                   Math.Sqrt(offsets.Average(offset => (offset - mean).LengthSquared)) / sigmaM.Length,
                   offsets.Average(offset =>
                       Enumerable.Range(0, 3).Count(i => Math.Abs(offset[i]) < 3 * sigmaM[i]) / 3.0)),
        ];
        double[] ratios = [.. nodes.Select(node => node.Ratio).Order()];
        (double inside, double meanMps) =
            (nodes.Average(node => node.Inside), flights.Average(f => f.Metrics.DeltaVMps));
        TestContext.Out.WriteLine($"{name}: flown over predicted {ratios[0]:F2}, {ratios[ratios.Length / 2]:F2}, "
            + $"{ratios[^1]:F2}; {inside:P1} within 3σ; {spread.MeanDeltaVMps:F3} m/s for {meanMps:F3}");
        Assert.That(ratios, Is.All.InRange(0.4, 1.4));
        Assert.That(ratios[ratios.Length / 2], Is.InRange(0.7, 1.2));
        Assert.That(inside, Is.GreaterThan(0.98));
        Assert.That(spread.MeanDeltaVMps, Is.EqualTo(meanMps).Within(5).Percent);

        Vec3 Offset(FlightRecord flight, int node) =>
            flight.States[LinearModel.SamplesPerStep * node].PositionM - spread.Nodes[node].Mean.PositionM;
    }

    [Test]
    public void The_envelope_reaches_three_sigma_along_each_axis_of_its_plane()
    {
        PlanStudy study = Studies.Of("gateway-flyaround");
        (Mat3 turn, List<Trace> envelopes) = (Mat3.Rotation(new(0.3, -0.8, 0.5)), []);
        new PlanPictures(study).InPlanes(0, turn, traces =>
        {
            envelopes.Add(traces[0]);
            return new Plot[2];
        });
        foreach ((int plane, Vec3 own) in new[] { (0, Vec3.UnitX), (0, Vec3.UnitY), (1, Vec3.UnitX), (1, Vec3.UnitZ) })
        {
            Vec3 axis = turn * own;
            (double Mean, double Sigma)[] nodes =
            [
                .. from node in study.Spread.Nodes
                   select (axis.Dot(node.Mean.PositionM), Math.Sqrt(axis.Dot(node.PositionM2 * axis))),
            ];
            (double mean, double sigma) = nodes.MaxBy(node => node.Mean + 3 * node.Sigma);
            Assert.That(envelopes[plane].PositionsM.Max(axis.Dot) - mean, Is.EqualTo(3 * sigma).Within(0.5).Percent);
        }
    }

    /// <summary>Fires a plan's impulses in the plant, with no error and no feedback.</summary>
    private static FlightMetrics FlyBlind(UplinkPackage package, FlownPlan plan)
    {
        FlightSection flight = package.Flight;
        var conditions = new FlightConditions(flight.PlannedStart, new(Vec3.Zero, 0, []))
        {
            Vehicle = flight with { Impulsive = flight.Impulsive! with { BiasMaxMps = Vec3.Zero } },
        };
        return new Simulator(package, conditions).Fly(new Blind(plan.Plan), seed: 0, run: 0).Metrics;
    }

    private sealed class Blind(FlightPlan plan) : IController
    {
        public int NextStep { get; private set; }

        public IReadOnlyList<TelemetryChannel> Channels => [];

        public void Reset() => NextStep = 0;

        public Command Step(in Measurement measurement) => new() { ImpulseMps = plan.Nodes[NextStep++].ImpulseMps };

        public TelemetryValue Read(int channel) => default;
    }
}
