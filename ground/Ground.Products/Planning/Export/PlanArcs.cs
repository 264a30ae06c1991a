using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Ground.Products.Planning.Burns;
using Nrho.Numerics;

namespace Nrho.Ground.Products.Planning.Export;

/// <summary>A plan's path about the Moon, in the smooth arcs that an OEM's segments need.</summary>
internal static class PlanArcs
{
    private const int Tenths = LinearModel.SamplesPerStep;

    // As for the target's OEM.
    private const double LongestSpacingS = 120;
    private const int MostStatesPerTenth = 100;

    /// <summary>One starts at each burn, after thrust, and with each leg. The last ends before any impulse.</summary>
    public static List<List<TimedState>> Of(FlownPlan flown)
    {
        (Schedule schedule, IReadOnlyList<PlannedNode> nodes) = (flown.Schedule, flown.Plan.Nodes);
        List<List<TimedState>> arcs = [];
        for (int step = 0; step < schedule.Steps; step++)
        {
            (LvlhState[] states, ThrustRamp thrust) = (flown.Tenths(step), ThrustRamp.Of(nodes[step]));
            (double fromS, double toS) = (schedule.TimeS(step), schedule.TimeS(step + 1));
            if (step == schedule.FirstNode(schedule.LegOf(step))
                || nodes[step].ImpulseMps != Vec3.Zero || thrust.IsOn || ThrustRamp.Of(nodes[step - 1]).IsOn)
            {
                arcs.Add([new(fromS, flown.Absolute(fromS, states[0]))]);
            }

            int parts = (int)Math.Min(Math.Ceiling((toS - fromS) / Tenths / LongestSpacingS), MostStatesPerTenth);
            for (int i = 1; i <= Tenths * parts; i++)
            {
                (int tenth, int part) = Math.DivRem(i, parts);
                double timeS = double.Lerp(fromS, toS, (double)i / (Tenths * parts));
                LvlhState state = part == 0
                    ? states[tenth]
                    : flown.Motion.AdvancePart(step, tenth, (double)part / parts, states[tenth], thrust, Vec3.Zero);
                arcs[^1].Add(new(timeS, flown.Absolute(timeS, state)));
            }
        }

        return arcs;
    }
}
