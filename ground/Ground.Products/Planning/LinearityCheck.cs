using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Ground.Products.Planning.Burns;
using Nrho.Numerics;
using static System.FormattableString;

namespace Nrho.Ground.Products.Planning;

/// <summary>What the linear model misses of a plan, found by flying it through the nonlinear dynamics.</summary>
/// <param name="StrayM">How far from the plan its burns take the chaser, at most, if nothing corrects them.</param>
/// <param name="MendingMps">The Δv that takes out each step's error in the step after.</param>
/// <param name="DriftShortfallM">How far the worst drift from the plan's own states goes into its sphere.</param>
internal sealed record LinearityCheck(double StrayM, double MendingMps, double DriftShortfallM)
{
    // Feedback mends the model's error like any other. It is worth a word once that takes this share of the plan's Δv,
    // and more than a thruster's usual noise.
    private const double NotableShare = 0.02;
    private const double NotableMps = 1e-3;

    public static LinearityCheck Of(
        FlightSection flight, SimulationSection simulation, FlightPlan plan, bool withDrifts = true)
    {
        Schedule schedule = new(flight);
        RelativeMotion motion = new(simulation, schedule);
        (LvlhState flown, double strayM, double mendingMps) = (plan.Nodes[0].State, 0, 0);
        for (int step = 0; step < schedule.Steps; step++)
        {
            (PlannedNode node, LvlhState next) = (plan.Nodes[step], plan.Nodes[step + 1].State);
            flown = motion.Tenths(step, node with { State = flown })[^1];
            LvlhState error = motion.Tenths(step, node)[^1] - next;
            strayM = Math.Max(strayM, (flown.PositionM - next.PositionM).Length);
            mendingMps += error.VelocityMps.Length + error.PositionM.Length / schedule.StepDurationS(step);
        }

        if (!withDrifts || schedule.DriftNodes.Count == 0)
        {
            return new(strayM, mendingMps, 0);
        }

        FreeDrift drift = new(simulation, flight);
        double shortfallM = schedule.DriftNodes
            .Select(k => -schedule.KeepOutAt(k)!.Margin(drift.Nearest(k, plan.Nodes[k].AfterImpulse, Vec3.Zero).State))
            .Append(0)
            .Max();
        return new(strayM, mendingMps, shortfallM);
    }

    /// <summary>From a small letter. Null if the model is good enough for a plan of this Δv.</summary>
    public string? Warning(double deltaVMps) =>
        MendingMps <= Math.Max(NotableShare * deltaVMps, NotableMps) && DriftShortfallM == 0
            ? null
            : "the linear model is poor at this range and place on the orbit. "
                + Invariant($"In the nonlinear dynamics the plan strays {StrayM:F0} m, ")
                + Invariant($"which takes about {MendingMps:G2} m/s to mend")
                + (DriftShortfallM > 0 ? Invariant($", and a drift enters its sphere by {DriftShortfallM:G3} m") : "")
                + ". Flights will cost more, and may fail. Start nearer, or further from perilune.";
}
