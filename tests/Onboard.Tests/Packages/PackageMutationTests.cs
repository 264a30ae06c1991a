using System.Globalization;
using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Packages;

public class PackageMutationTests
{
    private static int Cases =>
        int.Parse(Environment.GetEnvironmentVariable("NRHO_FUZZ_CASES") ?? "600", CultureInfo.InvariantCulture);

    [Test]
    public void A_changed_package_gets_a_named_refusal_or_flies_with_finite_commands()
    {
        UplinkPackage hybrid = SmallPackages.Hybrid;
        byte[][] originals =
        [
            hybrid.Bytes(StackForm.Full),
            (hybrid with { Flight = hybrid.Flight with { Impulsive = null } }).Bytes(),
            ExamplePackages.Build("gateway-apolune", "window.steps=5").Bytes(),
            SmallPackages.InLegs.Bytes(),
            ExamplePackages.Build("gateway-flyaround", "leg.around.steps=5").Bytes(),
        ];
        PackageMutator[] mutators = [.. originals.Select(original => new PackageMutator(original))];

        SortedDictionary<string, int> outcomes = [];
        List<string> failures = [];
        for (int seed = 0; seed < Cases; seed++)
        {
            int basis = seed % originals.Length;
            string outcome = "flown";
            try
            {
                ValidatedPackage mutant = PackageReader.Read(mutators[basis].Mutate(new(seed)));
                if (FaultInFlight(mutant.Content) is { } fault)
                {
                    failures.Add($"case {seed}, with {Changes(originals[basis], mutant)}: {fault}");
                }
            }
            catch (PackageRefusedException refusal)
            {
                outcome = refusal.Fault.ToString();
            }

            outcomes[outcome] = outcomes.GetValueOrDefault(outcome) + 1;
        }

        TestContext.Out.WriteLine(string.Join(", ", outcomes.Select(outcome => $"{outcome.Key} {outcome.Value}")));
        Assert.That(failures, Is.Empty, $"{failures.Count} cases failed");
        Assert.That(
            outcomes.Keys, Is.SupersetOf(new[] { "flown", "Malformed", "OutOfRange", "PhysicsMismatch", "BadPlan" }));
    }

    private static string? FaultInFlight(UplinkPackage package)
    {
        try
        {
            Simulator simulator = new(package);
            foreach (ControllerKind kind in package.Flight.Controllers())
            {
                FlightRecord flight = simulator.Fly(Controllers.Create(kind, package.Flight), seed: 1, run: 0);
                if (!flight.Steps.All(step => IsFinite(step.Command)) || !flight.States[^1].IsFinite)
                {
                    return $"a command of {kind}, or the state that it leads to, is not finite";
                }
            }

            return null;
        }
        catch (Exception error)
        {
            return error.ToString();
        }
    }

    private static bool IsFinite(Command command) => command.ImpulseMps.IsFinite
        && Enumerable.Range(0, command.Thrust.Count).All(point => command.Thrust[point].IsFinite);

    private static string Changes(byte[] original, ValidatedPackage mutant) => string.Join(
        ", ",
        PackageComparison.Between(PackageReader.Read(original), mutant)
            .Select(change => $"{change.Field} = {change.Extent ?? change.Second}"));
}
