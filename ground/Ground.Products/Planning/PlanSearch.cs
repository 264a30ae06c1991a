using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Planning;
using Nrho.Numerics;
using static System.FormattableString;

namespace Nrho.Ground.Products.Planning;

/// <summary>The ground's plan for a flight, and what its maker should know of it.</summary>
internal sealed class PlanSearch
{
    // One start in 370 is further out than this many σ on a given axis.
    private const double ScatterSigmas = 3;

    private readonly Lazy<FoundPlan> _least;

    /// <param name="flight">Its own plan, if it has one, is ignored.</param>
    /// <param name="simulation">For the nonlinear dynamics.</param>
    public PlanSearch(FlightSection flight, SimulationSection simulation)
    {
        _least = new(() => SideSearch.Run(flight.WithAllowance(), new() { HasMargins = false }));
        TriedPlan tried = RoomSearch.Run(flight);
        (Guarded, Swing, Rehearsal) = (tried.Found, tried.Swing, tried.Rehearsal);
        Setbacks = tried.Rehearser is null ? null : Setbacks.Of(tried.Rehearser, flight.Steps);
        Obstacle = Guarded.IsFeasible ? null : Obstacle.Of(flight, Guarded);

        // A search that failed may never have come to the spheres, so its drifts say nothing of the model.
        Linearity = Guarded.Quality < PlanQuality.Relaxed
            ? LinearityCheck.Of(flight, simulation, Guarded.Plan, withDrifts: Guarded.IsFeasible)
            : null;
        string?[] warnings = [Linearity?.Warning(Guarded.DeltaVMps), ScatterWarning(flight, tried.Rehearser)];
        Warnings = [.. warnings.OfType<string>()];
    }

    /// <summary>The plan with margins, which is the one to uplink.</summary>
    public FoundPlan Guarded { get; }

    /// <summary>The plan without errors. It is searched for when first asked for.</summary>
    public FoundPlan Least => _least.Value;

    /// <summary>Null if the plan with margins is feasible.</summary>
    public Obstacle? Obstacle { get; }

    public LinearityCheck? Linearity { get; }

    /// <summary>About the start. Each begins with a small letter, and ends with what would help.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Null if the search has settled, or has found no plan.</summary>
    public Swing? Swing { get; }

    /// <summary>The flight without errors. Null if there is no plan.</summary>
    public Rehearsal? Rehearsal { get; }

    /// <summary>Null if there is no plan.</summary>
    public Setbacks? Setbacks { get; }

    // The plan is made from the planned start, and the chaser's own first step has to absorb the scatter. This
    // takes that step as the chaser would.
    private static string? ScatterWarning(FlightSection flight, Rehearser? rehearser)
    {
        if (rehearser is null || flight.Scatter == default)
        {
            return null;
        }

        LvlhState[] offsets =
        [
            .. from axis in new[] { Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ, -Vec3.UnitX, -Vec3.UnitY, -Vec3.UnitZ }
               select new LvlhState(
                   ScatterSigmas * flight.Scatter.PositionSigmaM * axis,
                   ScatterSigmas * flight.Scatter.VelocitySigmaMps * axis),
        ];
        int lost = offsets.Count(offset => !rehearser.CanStartFrom(flight.PlannedStart + offset));
        return lost == 0
            ? null
            : Invariant($"from {lost} of {offsets.Length} starts that are {ScatterSigmas}σ off the planned one, ")
                + "no plan keeps its margins, and such flights lose the promise. "
                + "Start further inside the first leg's rules, or with less scatter.";
    }
}
