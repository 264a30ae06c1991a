using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Prediction;
using Nrho.Numerics;
using static System.FormattableString;

namespace Nrho.Contracts.Packaging.Validation;

/// <summary>
/// Holds a plan to the linear model, the thrusters' bounds and every rule. It judges states and flies drifts as the
/// plant does, and shares no rows with the planner.
/// Whether the plan has margins, or is a good one, it cannot tell.
/// </summary>
internal sealed class PlanCheck(FlightSection flight, SimulationSection simulation, FlightPlan plan, Schedule schedule)
{
    // Of a state's size, with its velocity multiplied by the step: room for sums in another order.
    private const double StateTolerance = 1e-9;

    // What a solver may leave on a bound of a speed or a burn. Positions have the rules' own tolerance.
    private const double ToleranceMps = 1e-6;

    private FreeDrift? _drift;

    public void Run()
    {
        Follows(0, flight.PlannedStart, "the planned start");
        for (int node = 0; node <= flight.Steps; node++)
        {
            Bounds(node);
            if (node < flight.Steps)
            {
                Follows(node + 1, flight.NextState(node, plan.Nodes[node]), "where the linear model leads");
            }
        }

        foreach ((int leg, FlightLeg rules) in schedule.Legs.Index())
        {
            foreach (FlightRule rule in rules.Rules)
            {
                foreach ((int node, LvlhState state) in Judged(leg, rule))
                {
                    Demand(Keeps(rule, state), node, $"breaks the rule {rule.Name} of the leg {rules.Name}");
                }
            }
        }
    }

    private static bool Keeps(FlightRule rule, in LvlhState state) => rule switch
    {
        ContactRule contact => (contact with
        {
            MinClosingMps = contact.MinClosingMps - ToleranceMps,
            MaxClosingMps = contact.MaxClosingMps + ToleranceMps,
            MaxLateralMps = contact.MaxLateralMps + ToleranceMps,
        }).Holds(state) && contact.Axis.Dot(state.PositionM) <= FlightRule.ToleranceM,
        { Unit: "m" } => rule.Holds(state),
        _ => rule.Margin(state) >= -ToleranceMps,
    };

    private static void Demand(bool holds, int node, string predicate)
    {
        if (!holds)
        {
            throw new PackageRefusedException(PackageFault.BadPlan, $"flight.plan {predicate}, at node {node}.");
        }
    }

    private void Follows(int node, in LvlhState expected, string what)
    {
        double stepS = schedule.StepDurationS(Math.Max(node - 1, 0));
        double SizeM(LvlhState state) => state.PositionM.Length + stepS * state.VelocityMps.Length;
        double gapM = SizeM(plan.Nodes[node].State - expected);
        double allowedM = StateTolerance * (1 + SizeM(plan.Nodes[Math.Max(node - 1, 0)].State) + SizeM(expected));
        Demand(gapM <= allowedM && double.IsFinite(gapM), node, Invariant($"is {gapM:G3} m from {what}"));
    }

    private void Bounds(int node)
    {
        (_, Vec3 impulse, Vec3 start, Vec3 end) = plan.Nodes[node];
        Vec3 maxMps2 = node < flight.Steps ? flight.Electric?.MaxMps2 ?? Vec3.Zero : Vec3.Zero;
        double stepS = schedule.StepDurationS(node);
        Demand(Excess(impulse, schedule.MaxImpulseMps(node)) <= ToleranceMps, node, "has an impulse past its bound");
        Demand(
            stepS * Math.Max(Excess(start, maxMps2), Excess(end, maxMps2)) <= ToleranceMps,
            node,
            "has a thrust past its bound");
        Demand(flight.Electric?.SplineDegree != 0 || start == end, node, "has a thrust that degree 0 cannot give");

        static double Excess(Vec3 burn, Vec3 bound) => (burn - burn.Clip(bound)).MaxAbs;
    }

    /// <summary>The states that a rule judges, each with the last node before it.</summary>
    private IEnumerable<(int Node, LvlhState State)> Judged(int leg, FlightRule rule)
    {
        int first = schedule.FirstNode(leg), last = schedule.LastNode(leg);
        int[] steps = [.. Enumerable.Range(first, last - first)];
        int[] owned = last == flight.Steps ? [.. steps, last] : steps;

        // The model has no velocities within a step, so a speed is judged at its two ends.
        int firstTenth = rule.Unit == "m" ? 1 : LinearModel.SamplesPerStep;
        return Enum.GetValues<RuleMoments>().SelectMany(moment => (moment & rule.Moments) switch
        {
            RuleMoments.Tenths =>
                from step in steps
                from tenth in Enumerable.Range(firstTenth, LinearModel.SamplesPerStep - firstTenth + 1)
                select (step, AtTenth(step, tenth)),
            RuleMoments.AfterImpulses => owned.Select(node => (node, plan.Nodes[node].AfterImpulse)),
            RuleMoments.LegEnd => [(last, plan.Nodes[last].State)],
            RuleMoments.FlightEnd => [(last, plan.Nodes[last].AfterImpulse)],
            RuleMoments.Drifts => schedule.DriftNodes.Intersect(owned).Select(NearestOfDrift),
            RuleMoments.Contact => [(last, AtPort(plan.Nodes[last].State))],
            _ => [],
        });
    }

    private LvlhState AtTenth(int step, int tenth) => tenth == LinearModel.SamplesPerStep
        ? plan.Nodes[step + 1].State
        : new(flight.PositionAt(step, tenth, plan.Nodes[step]), Vec3.Zero);

    private (int, LvlhState) NearestOfDrift(int node) =>
        (node, (_drift ??= new(simulation, flight)).Nearest(node, plan.Nodes[node].AfterImpulse, Vec3.Zero).State);

    /// <summary>The corridor keeps a plan before the port until its last node. Then it coasts straight.</summary>
    private LvlhState AtPort(in LvlhState last)
    {
        Vec3 axis = flight.Corridor.Axis;
        double heightM = axis.Dot(last.PositionM), closingMps = Math.Max(-axis.Dot(last.VelocityMps), 0);
        double coastS = heightM > 0 ? Math.Min(heightM / closingMps, ContactRule.CoastS) : 0;
        return last with { PositionM = last.PositionM + coastS * last.VelocityMps };
    }
}
