using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Ground.Products.Planning.Burns;
using Nrho.Ground.Products.Planning.Feedback;
using Nrho.Guidance.Planning;
using static System.FormattableString;

namespace Nrho.Ground.Products.Planning;

/// <summary>All that can be said of a feasible plan before any campaign.</summary>
internal sealed class PlanStudy
{
    /// <param name="package">As it would be uplinked.</param>
    /// <param name="search">The search that it came from.</param>
    public PlanStudy(UplinkPackage package, PlanSearch search)
    {
        FlightSection flight = package.Flight;
        Flown = new(flight, package.Simulation, search.Guarded);
        Rules = PlanOutlook.Along(flight, Flown.Plan).TightestOfEachRule();
        Spread = new(flight, search.Rehearsal ?? throw new ArgumentException("It found no plan.", nameof(search)));

        double? least = search.Least.IsFeasible ? search.Least.DeltaVMps : null;
        ErrorsAddMps = search.Guarded.DeltaVMps - least;

        // A plan that keeps the spheres is also one without them, and may be the better by the search's own error.
        double? without = Flown.Schedule.DriftNodes.Count == 0 ? null : LeastWithoutSpheres(flight);
        WithoutSpheresMps = new[] { least, without }.Min();
        SpheresAddMps = least - WithoutSpheresMps;
    }

    public FlownPlan Flown { get; }

    /// <summary>The tightest first.</summary>
    public IReadOnlyList<Tightness> Rules { get; }

    public Dispersion Spread { get; }

    /// <summary>The least Δv with neither errors nor keep-out spheres. Null if the search for it fails.</summary>
    public double? WithoutSpheresMps { get; }

    /// <summary>What the spheres add to that.</summary>
    public double? SpheresAddMps { get; }

    /// <summary>What the margins for errors add to both.</summary>
    public double? ErrorsAddMps { get; }

    /// <summary>Why the burns cannot be flown as they are listed. Each begins with a small letter.</summary>
    public IEnumerable<string> Warnings()
    {
        double leastMps = Flown.Flight.Impulsive?.MinMps ?? 0;
        int[] unfired = [.. Flown.Burns.Where(b => !b.Thrust.IsOn && b.DeltaVMps < leastMps).Select(b => b.Node)];
        if (unfired.Length > 0)
        {
            yield return $"the listed impulses at the nodes {string.Join(", ", unfired)} are shorter than "
                + "impulsive.min_mps. In flight, guarded lengthens or drops them. Fewer steps make longer impulses.";
        }

        if (Rules is [{ Clearance: < 0 } broken, ..])
        {
            yield return $"with nothing to correct them, the listed burns break the rule {broken.Rule} by "
                + Invariant($"{-broken.Clearance:G3} {broken.Unit} at node {broken.Node} in the nonlinear dynamics. ")
                + "Start nearer, or further from perilune.";
        }
    }

    private static double? LeastWithoutSpheres(FlightSection flight)
    {
        PlanningOptions options = new() { HasMargins = false, Applies = (_, rule) => rule is not KeepOutRule };
        return SideSearch.Run(flight.WithAllowance(), options) is { IsFeasible: true } found ? found.DeltaVMps : null;
    }
}
