using System.Reflection;
using System.Runtime.Loader;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Packaging;
using Nrho.Onboard.Flight;
using Nrho.TestSupport;

namespace Nrho.Benchmarks.Peers;

/// <summary>
/// The libraries of release 1.0.0, in this process. A second copy of this program is loaded against them, so that the
/// very same code times both versions, on the package that 1.0.0 built.
/// </summary>
/// <param name="folder">The folder of that release's nrho-onboard.dll.</param>
internal sealed class Release(string folder) : AssemblyLoadContext
{
    /// <summary>Guarded's mean step now, over the release's.</summary>
    public double StepRatio(string scenario)
    {
        byte[] package = File.ReadAllBytes(
            Path.Combine(Folders.Repository, "products", "packages", "v1", scenario + ".uplink"));
        RecordedFlights ours = new(PackageReader.Read(package).Content, ControllerKind.Guarded, runs: 10);
        double[][][] states = [.. ours.Runs.Select(run => run.Select(Numbers).ToArray())];
        var theirs = (Func<double>)LoadFromAssemblyPath(typeof(Release).Assembly.Location)
            .GetType(typeof(Release).FullName!)!.GetMethod(nameof(Timer))!.Invoke(null, [package, states])!;
        double[] stepUs = Figure.SideBySide(15, Timer(package, states), theirs);
        return stepUs[0] / stepUs[1];
    }

    /// <summary>Takes and gives only the runtime's own types, which both copies share.</summary>
    public static Func<double> Timer(byte[] package, double[][][] states)
    {
        IController controller = Controllers.Create(ControllerKind.Guarded, PackageReader.Read(package).Content.Flight);
        Measurement[][] runs = [.. states.Select(run => run.Select(x => new Measurement(LvlhState.From(x))).ToArray())];
        return () => RecordedFlights.PassUs(controller, runs);
    }

    // One of the project's libraries that the release lacks is an error, or its present version would be timed.
    protected override Assembly? Load(AssemblyName assemblyName) =>
        assemblyName.Name!.StartsWith("Nrho.", StringComparison.Ordinal)
            ? LoadFromAssemblyPath(Path.GetFullPath(Path.Combine(folder, assemblyName.Name + ".dll")))
            : null;

    private static double[] Numbers(Measurement measurement)
    {
        double[] numbers = new double[6];
        measurement.State!.Value.CopyTo(numbers);
        return numbers;
    }
}
