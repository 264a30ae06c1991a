using MathNet.Numerics.Statistics;
using Nrho.Contracts.Model;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Simulation;

public class CampaignTests
{
    private static readonly Simulator FourSteps = new(ExamplePackages.Build("paper-impulsive", "window.steps=4"));

    private static IReadOnlyList<FlightLeg> Window => FourSteps.Schedule.Legs;

    // Means of an independent implementation, from as many runs as stand beside them.
    [TestCase("paper-impulsive", ControllerKind.Nominal, 300, 500, 0.29, 0.308, 1.6)]
    [TestCase("paper-impulsive", ControllerKind.Robust, 40, 500, 1, 0.353, 6.0)]
    [TestCase("paper-electric", ControllerKind.Nominal, 100, 100, 0.12, 0.320, 2.6)]
    [TestCase("paper-electric", ControllerKind.Robust, 20, 100, 1, 0.364, 11.7)]
    [TestCase("paper-hybrid", ControllerKind.Robust, 10, 30, 1, 0.366, 8.3)]
    [TestCase("gateway-perilune", ControllerKind.Robust, 15, 200, 1, 0.573, 6.0)]
    [TestCase("gateway-apolune", ControllerKind.Robust, 15, 100, 1, 0.574, 136)]
    public void Agrees_with_the_independent_implementation_within_sampling_error(
        string scenario, ControllerKind kind, int runs, int theirRuns, double kept, double deltaVMps, double missM)
    {
        var simulator = new Simulator(ExamplePackages.Build(scenario));
        using var journal = new Journal(new MemoryStream(), new(0, runs), 1, simulator.Schedule.Legs);
        new CampaignRunner(simulator, [kind], 0).Fly(journal, 2, _ => { }, default);
        FlightMetrics[] flights = [.. journal.Flights(0).Select(flight => flight.Metrics)];
        var statistics = new ControllerStatistics(journal, 0);

        Assert.That(statistics.Kept.Fraction, Is.EqualTo(kept).Within(Tolerance(m => m.CorridorKept ? 1 : 0, 0.005)));
        Assert.That(statistics.DeltaVMps.Mean, Is.EqualTo(deltaVMps).Within(Tolerance(m => m.DeltaVMps, 0.0005)));
        Assert.That(statistics.MissM.Mean, Is.EqualTo(missM).Within(Tolerance(m => m.MissM, 0.05)));

        // Three standard errors of the difference, and the rounding of their figure.
        double Tolerance(Func<FlightMetrics, double> of, double rounding) =>
            3 * flights.Select(of).StandardDeviation() * Math.Sqrt(1.0 / runs + 1.0 / theirRuns) + rounding;
    }

    [Test]
    public void Holds_each_run_as_a_lone_flight_gives_it()
    {
        using Journal journal = Fly(new MemoryStream(), new(30, 90), threads: 5);
        IController controller = Controllers.Create(ControllerKind.Robust, FourSteps.Flight);

        Assert.That(
            journal.Flights(1).Select(flight => (flight.Run, flight.Metrics)),
            Is.EqualTo(Enumerable.Range(30, 60).Select(run => (run, FourSteps.Fly(controller, 9, run).Metrics))));
    }

    [Test]
    public void Picks_the_worst_runs_and_a_bounded_number_to_draw()
    {
        using Journal journal = Fly(new MemoryStream(), new(0, 1500));
        FlightResult[] all = [.. journal.Flights(0)];

        ExampleFlights examples = new ControllerStatistics(journal, 0).Examples;

        Assert.That(
            examples.Tightest.Select(f => f.Run),
            Is.EqualTo(all.OrderBy(f => f.Metrics.LeastMarginM).Take(5).Select(f => f.Run)));
        Assert.That(examples.MostDeltaV.Run, Is.EqualTo(all.MaxBy(f => f.Metrics.DeltaVMps).Run));
        Assert.That(examples.GreatestMiss.Run, Is.EqualTo(all.MaxBy(f => f.Metrics.MissM).Run));
        Assert.That(examples.Fastest.Run, Is.EqualTo(all.MaxBy(f => f.Metrics.SpeedMps).Run));
        Assert.That(examples.Drawn, Has.Count.InRange(40, 60));
        Assert.That(examples.Scattered, Has.Count.InRange(1000, 1200));
    }

    [Test]
    public void A_stop_keeps_the_finished_runs()
    {
        using var stop = new CancellationTokenSource();
        using var journal = new Journal(new MemoryStream(), new(0, 1_000_000), 1, Window);

        new CampaignRunner(FourSteps, [ControllerKind.Nominal], 0).Fly(journal, 3, _ => stop.Cancel(), stop.Token);

        Assert.That(journal.Finished.Count, Is.InRange(1, 999_999));
        Assert.That(
            journal.Flights(0).Select(flight => flight.Run),
            Is.EqualTo(Enumerable.Range(0, journal.Finished.Count)));
    }

    [Test]
    public void A_full_disk_ends_the_campaign_with_its_error() => Assert.That(
        () => Fly(new FullDisk(), new(0, 1_000_000), threads: 3),
        Throws.TypeOf<AggregateException>().With.InnerException.TypeOf<IOException>());

    [Test]
    public void A_journal_that_is_cut_or_changed_anywhere_keeps_the_records_before_that_place()
    {
        byte[][] records = [.. Enumerable.Range(0, 3).Select(run => Bytes(new(run, run + 1)))];
        byte[] whole = [.. records.SelectMany(record => record)];
        for (int place = 0; place < whole.Length; place += 23)
        {
            int sound = place < records[0].Length ? 0 : place < records[0].Length + records[1].Length ? 1 : 2;
            byte[] changed = [.. whole];
            changed[place] ^= 0x10;
            using Journal cut = new(new MemoryStream(whole[..place]), new(0, 3), 2, Window);
            using Journal damaged = new(new MemoryStream(changed), new(0, 3), 2, Window);

            Assert.That((cut.Finished.Count, damaged.Finished.Count), Is.EqualTo((sound, sound)), $"byte {place}");
        }
    }

    [Test]
    public void Resuming_replaces_a_torn_record()
    {
        var stream = new MemoryStream();
        stream.Write([.. Bytes(new(0, 10)), .. Bytes(new(10, 11))[..^1], .. new byte[100_000]]);

        using Journal resumed = Fly(stream, new(0, 20)), straight = Fly(new MemoryStream(), new(0, 20));

        Assert.That(resumed.Flights(1).Select(f => f.Metrics), Is.EqualTo(straight.Flights(1).Select(f => f.Metrics)));
        Assert.That(resumed.TornBytes, Is.Zero);
    }

    private static Journal Fly(Stream stream, RunRange runs, int threads = 1)
    {
        var journal = new Journal(stream, runs, 2, Window);
        new CampaignRunner(FourSteps, [ControllerKind.Nominal, ControllerKind.Robust], 9)
            .Fly(journal, threads, _ => { }, default);
        return journal;
    }

    private static byte[] Bytes(RunRange runs)
    {
        var stream = new MemoryStream();
        Fly(stream, runs).Dispose();
        return stream.ToArray();
    }

    private sealed class FullDisk : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer) => throw new IOException("No space left on device");
    }
}
