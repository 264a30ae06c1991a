using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Planning;
using Nrho.Guidance.Rules;

namespace Nrho.Onboard.Flight.Guarded;

/// <summary>
/// Says when a single window will not arrive. A plan is gloomier than the flight that follows it, since each step in
/// turn gets its reserve of thrust and sheds some of its margin. So the plan must miss by more than those can mend.
/// </summary>
internal sealed class ArrivalWatch(Planner planner, ArrivalRule arrival)
{
    // More thrust moves a chaser that speeds up and then brakes by that thrust's Δv times this share of the time.
    private const double LeverShare = 0.25;

    // The last step's margin is planned with the present caution and doubt of the thrusters, which may double it.
    private const double SheddableShare = 0.5;

    public bool CannotArrive(int node)
    {
        if (planner.Rows.Goal != Goal.RestAtPort)
        {
            return false;
        }

        int steps = planner.Stages.Steps;
        double spareMps =
            node < steps ? planner.Limits.ReserveRatio * planner.Cost.DeltaVMps(node + 1, planner.Plan) : 0;
        double leftS = planner.Stages.Schedule.DurationS - planner.Stages.Schedule.TimeS(node);
        double sheddableM = node < steps - 1 ? SheddableShare * WidestMarginM(steps - 1) : 0;
        double spareM = LeverShare * spareMps * leftS + sheddableM;
        LvlhState end = planner.FinalState;
        return end.PositionM.Length - spareM > arrival.WithinM || end.VelocityMps.Length - spareMps > arrival.SpeedMps;
    }

    private double WidestMarginM(int step)
    {
        double widest = 0;
        foreach (double sigmaM in planner.Uncertainty.Sigmas(step))
        {
            widest = Math.Max(widest, sigmaM);
        }

        return planner.Errors.Levels.TypicalQuantile * widest;
    }
}
