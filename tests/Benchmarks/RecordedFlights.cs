using Nrho.Contracts.Model;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;

namespace Nrho.Benchmarks;

/// <summary>A controller, with the measurements of the first runs of campaign 1 to give it again.</summary>
internal sealed class RecordedFlights
{
    private const int Repeats = 5;

    private readonly ControllerKind _kind;

    public RecordedFlights(UplinkPackage package, ControllerKind kind, int runs)
    {
        (Package, _kind, Controller) = (package, kind, Controllers.Create(kind, package.Flight));
        Simulator simulator = new(package);
        Runs = [.. Enumerable.Range(0, runs).Select(run =>
            simulator.Fly(Controller, seed: 1, run).Steps.Select(step => step.Measurement).ToArray())];
    }

    public UplinkPackage Package { get; }

    public FlightSection Flight => Package.Flight;

    public IController Controller { get; }

    public Measurement[][] Runs { get; }

    /// <summary>The mean step of one pass through all the runs.</summary>
    public static double PassUs(IController controller, Measurement[][] runs)
    {
        double startUs = ThreadClock.NowUs, steps = 0;
        foreach (Measurement[] run in runs)
        {
            controller.Reset();
            steps += run.Length;
            foreach (Measurement measurement in run)
            {
                controller.Step(measurement);
            }
        }

        return (ThreadClock.NowUs - startUs) / steps;
    }

    public double PassUs() => PassUs(Controller, Runs);

    /// <summary>The mean step of the fastest pass.</summary>
    public double MeanUs() => Enumerable.Range(0, Repeats).Min(_ => PassUs());

    /// <summary>The slowest step, the first included, where each takes the least time of its repeats.</summary>
    public double SlowestUs()
    {
        double[][] repeats = [.. Enumerable.Range(0, Repeats).Select(_ => Runs.SelectMany(TimeSteps).ToArray())];
        return repeats[0].Select((_, step) => repeats.Min(times => times[step])).Max();
    }

    /// <summary>What this thread allocates in all the recorded steps.</summary>
    public long AllocatedBytes()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        PassUs();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary>The memory that a freshly loaded controller holds, with its flight section's matrices.</summary>
    public double LoadedMegabytes()
    {
        LinearModel model = Flight.Model;
        BlockArray?[] blocks =
        [
            model.Transition, model.Thrust, model.InteriorTransition, model.InteriorThrust, model.Disturbance,
            model.Drift?.Transition, model.Drift?.Entry,
        ];
        long matrices = sizeof(double) * blocks.Sum(block => block?.Values.Length ?? 0);
        long before = GC.GetTotalMemory(forceFullCollection: true);
        IController controller = Controllers.Create(_kind, Flight);
        long held = GC.GetTotalMemory(forceFullCollection: true) - before;
        GC.KeepAlive(controller);
        GC.KeepAlive(this);
        return (held + matrices) / 1e6;
    }

    private double[] TimeSteps(Measurement[] run)
    {
        double[] timesUs = new double[run.Length];
        Controller.Reset();
        for (int step = 0; step < run.Length; step++)
        {
            double startUs = ThreadClock.NowUs;
            Controller.Step(run[step]);
            timesUs[step] = ThreadClock.NowUs - startUs;
        }

        return timesUs;
    }
}
