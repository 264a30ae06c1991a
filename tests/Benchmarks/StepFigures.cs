using Nrho.Benchmarks.Peers;
using Nrho.Contracts.Model;
using Nrho.Onboard.Flight;
using Nrho.TestSupport;

namespace Nrho.Benchmarks;

/// <summary>Whole control steps, in this process: estimator, margins and solve.</summary>
internal static class StepFigures
{
    private const string Types = "impulsive, electric, both";
    private const int CalmRuns = 10;

    // A chaser in trouble has this share of the scenario's thrust.
    private const double Weak = 1 / 25.0;

    private static readonly string[] Papers = ["paper-impulsive", "paper-electric", "paper-hybrid"];
    private static readonly ControllerKind[] Kinds = [ControllerKind.Robust, ControllerKind.Guarded];

    public static IEnumerable<Figure> Calm()
    {
        foreach (ControllerKind kind in Kinds)
        {
            RecordedFlights[] all = [.. Papers.Select(paper => Record(paper, kind))];
            (double MeanUs, double SlowestUs)[] steps = [.. all.Select(each => (each.MeanUs(), each.SlowestUs()))];
            yield return new($"{Name(kind)}'s calm mean step, µs: {Types}", "", steps.Select(s => $"{s.MeanUs:F0}"));
            yield return new("its slowest over that", "10", steps.Select(s => $"{s.SlowestUs / s.MeanUs:F1}"));
            yield return new("a loaded controller, MB", "16", all.Select(flights => $"{flights.LoadedMegabytes():F1}"));
        }
    }

    public static IEnumerable<Figure> Slowest()
    {
        long bytes = 0;
        foreach (ControllerKind kind in Kinds)
        {
            List<string> cells = [];
            foreach (string paper in Papers)
            {
                RecordedFlights calm = Record(paper, kind);
                RecordedFlights weak = new(Weakened(ExamplePackages.Build(paper), Weak), kind, 3);
                cells.Add($"{weak.SlowestUs() / calm.MeanUs():F0}");
                bytes += calm.AllocatedBytes() + weak.AllocatedBytes();
            }

            yield return new(
                $"{Name(kind)}'s slowest step on a 25th of the thrust, over its calm mean: {Types}", "100", cells);
        }

        yield return new("bytes allocated in all those steps", "0", $"{bytes}");
    }

    public static IEnumerable<Figure> AgainstDaqp()
    {
        PeerComparison[] peers = [.. Papers[..2].Select(p => PeerComparison.Of(Record(p, ControllerKind.Robust)))];
        string name = peers[0].Name;
        yield return new(
            $"{name} on `robust`'s programs, set-up + warm solve, µs: impulsive, electric",
            "",
            peers.Select(peer => $"{peer.SetUpUs:F0} + {peer.SolveUs:F0}"));
        yield return new(
            $"`robust`'s whole step over {name}'s solve alone",
            "0.33, 0.12",
            peers.Select(peer => $"{peer.OurStepUs / peer.SolveUs:F2}"));
        yield return new(
            $"greatest difference between {name}'s commands and ours, m/s",
            "1e-6",
            peers.Select(peer => $"{peer.DisagreementMps:0e0}"));
    }

    public static IEnumerable<Figure> AgainstRelease()
    {
        const string What = $"`guarded`'s calm mean step over that of 1.0.0: {Types}";
        if (Environment.GetEnvironmentVariable("NRHO_RELEASE_BIN") is not { Length: > 0 } folder)
        {
            return [new(What, "1", "not measured: NRHO_RELEASE_BIN is not set")];
        }

        Release release = new(folder);
        return [new(What, "1", Papers.Select(paper => $"{release.StepRatio(paper):F2}"))];
    }

    public static IEnumerable<Figure> Scaling()
    {
        static string Ratio(string paper, ControllerKind kind)
        {
            string[] samples = paper == Papers[0] ? [] : ["electric.bound_samples=4000"];
            RecordedFlights longer = new(ExamplePackages.Build(paper, ["window.steps=400", .. samples]), kind, 1);
            double[] stepUs = Figure.SideBySide(2, longer.PassUs, Record(paper, kind).PassUs);
            return $"{stepUs[0] / stepUs[1]:F0}";
        }

        return Kinds.Select(kind => new Figure(
            $"{Name(kind)}'s step at 400 steps over one at 40: impulsive, electric",
            "100",
            Papers[..2].Select(paper => Ratio(paper, kind))));
    }

    public static IEnumerable<Figure> Legs()
    {
        UplinkPackage package = ExamplePackages.Build("gateway-docking");
        RecordedFlights calm = new(package, ControllerKind.Guarded, 5);
        double meanUs = calm.MeanUs();
        yield return new("`gateway-docking`'s calm mean step, µs", "", $"{meanUs:F0}");

        // Thrust that is ample, short by a little and hopeless; and errors that are far larger than stated.
        Truth noisy = package.Simulation.Truth with { NoiseScale = 4 };
        UplinkPackage[] troubles =
        [
            Weakened(package, Weak), Weakened(package, 1 / 64.0), Weakened(package, Weak * Weak),
            package with { Simulation = package.Simulation with { Truth = noisy } },
        ];
        RecordedFlights[] troubled = [.. troubles.Select(p => new RecordedFlights(p, ControllerKind.Guarded, 1))];
        yield return new(
            "its slowest over that: calm; on a 25th, 64th and 625th of its thrust; in four times the noise",
            "100",
            troubled.Prepend(calm).Select(flights => $"{flights.SlowestUs() / meanUs:F0}"));
        yield return new("bytes allocated in them", "0", $"{troubled.Append(calm).Sum(f => f.AllocatedBytes())}");

        (string Leg, int Steps)[] legs = [("far", 40), ("near", 80), ("hold", 40), ("corridor", 140), ("final", 100)];
        UplinkPackage longest =
            ExamplePackages.Build("gateway-docking", [.. legs.Select(leg => $"leg.{leg.Leg}.steps={leg.Steps}")]);
        double megabytes = new RecordedFlights(longest, ControllerKind.Guarded, 0).LoadedMegabytes();
        yield return new("a loaded controller for its legs in 400 steps, MB", "32", $"{megabytes:F1}");
    }

    private static string Name(ControllerKind kind) => $"`{kind.ToString().ToLowerInvariant()}`";

    private static RecordedFlights Record(string scenario, ControllerKind kind) =>
        new(ExamplePackages.Build(scenario), kind, CalmRuns);

    // The ground would refuse legs that cannot be flown, so this changes the package and not the scenario.
    private static UplinkPackage Weakened(UplinkPackage package, double share) => package with
    {
        Flight = package.Flight with
        {
            Impulsive = package.Flight.Impulsive is { } jets
                ? jets with { MaxMps = share * jets.MaxMps, AccelerationMps2 = share * jets.AccelerationMps2 }
                : null,
            Electric = package.Flight.Electric is { } ions ? ions with { MaxMps2 = share * ions.MaxMps2 } : null,
        },
    };
}
