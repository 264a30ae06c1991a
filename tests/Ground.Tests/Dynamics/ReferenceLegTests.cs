using System.Text.Json.Nodes;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.TestSupport;
using static Nrho.TestSupport.ReferenceMatrices;

namespace Nrho.Ground.Tests.Dynamics;

/// <summary>Holds flights in legs, in three frames, against NAME.legs.json of the independent implementation.</summary>
[TestFixture("gateway-docking", 1e-8)]
[TestFixture("gateway-flyaround", 1e-8)]
[TestFixture("artemis2-sun", 1e-6)]
public sealed class ReferenceLegTests(string name, double matrixTolerance)
{
    private readonly JsonNode _reference = JsonNode.Parse(File.ReadAllText(Folders.Reference(name + ".legs.json")))!;

    private UplinkPackage Package => ExamplePackages.Unplanned(name, name != "artemis2-sun" ? [] :
    [
        $"environment.kernel='{Folders.PublicData("spk/de440s_excerpt_2025_2030.bsp")}'",
        $"target.oem='{Folders.PublicData("oem/artemis2_2026_04_10.asc")}'",
    ]);

    [Test]
    public void The_transition_matrices_match()
    {
        FlightSection flight = Package.Flight;
        var schedule = new Schedule(flight);
        Assert.That(flight.Model.Transition.Count, Is.EqualTo(flight.Steps));
        foreach ((int i, int k) in Numbers(_reference["steps"]).Select(step => (int)step).Index())
        {
            double[] expected = Numbers(_reference["transition"]![i]);
            double error = RelativeError(flight.Model.Transition[k], expected, schedule.StepDurationS(k));
            Assert.That(error, Is.LessThan(matrixTolerance), $"Φ({k})");
        }
    }

    [Test]
    public void The_least_ranges_of_the_drifts_match()
    {
        var drift = new FreeDrift(Package.Simulation, Package.Flight);
        foreach ((int node, LvlhState state, Vec3 push, double leastM) in Drifts())
        {
            Assert.That(drift.Nearest(node, state, push).RangeM, Is.EqualTo(leastM).Within(0.01).Percent, $"{node}");
        }
    }

    private IEnumerable<(int Node, LvlhState State, Vec3 PushMps2, double LeastM)> Drifts() =>
        _reference["drifts"]!.AsArray().Select(drift => (
            (int)drift!["node"]!,
            LvlhState.From(Numbers(drift["state"])),
            Vec3.From(Numbers(drift["acceleration_mps2"])),
            (double)drift["least_range_m"]!));
}
