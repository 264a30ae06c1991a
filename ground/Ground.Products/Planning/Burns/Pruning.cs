using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Planning;
using Nrho.Guidance.Rules;
using Nrho.Numerics;

namespace Nrho.Ground.Products.Planning.Burns;

/// <summary>
/// Takes out the burns that a plan can do without. Reweighted least squares leaves a little at every node, and splits
/// a burn over nodes that serve alike. A burn that is set to zero gets so great a weight that it stays there, unless
/// the rules need it, so the planner itself finds the rest again.
/// </summary>
internal sealed class Pruning
{
    /// <summary>What a pruned burn stays below.</summary>
    public const double DustMps = 1e-5;

    // In shares of the Δv: the burns that go at once, those that are tried one by one, and what it all may cost.
    private const double FaintShare = 1e-3, SmallShare = 0.1, PriceShare = 4e-3;

    // To be rid of an impulse that is too short to fire is worth more.
    private const double UnfiredPriceShare = 0.02;
    private const int MostTrials = 60;

    // The planner trades the miss against the Δv, and pruning may not: it leaves the end within these of where it was.
    private const double MissShare = 1.05, MissM = 0.01, SpeedMps = 1e-4;

    private readonly Planner _planner;
    private readonly Planner.Snapshot _found;
    private readonly LvlhState _end;
    private readonly double _foundMps;
    private Planner.Snapshot _best;

    private Pruning(Planner planner)
    {
        (_planner, _end, _foundMps) = (planner, planner.FinalState, planner.Cost.DeltaVMps(0, planner.Plan));
        _best = _found = planner.Save();
    }

    private Actuators Layout => _planner.Stages.ActuatorsAt(0);

    private int Size => _planner.Stages.Shape.Size;

    private IEnumerable<int> Nodes => Enumerable.Range(0, _planner.Stages.Steps + 1);

    /// <summary>A plan that keeps what the found one does, in fewer burns. The planner ends as it was.</summary>
    public static FlightPlan Of(FoundPlan found) => new Pruning(found.Planner).Run();

    private FlightPlan Run()
    {
        double? smoothing = _planner.Cost.SmoothingShare;
        _planner.Cost.SmoothingShare = 0;
        foreach (double share in (double[])[FaintShare / 10, FaintShare])
        {
            TryWithout(Burns(_best.Plan).Where(at => LengthMps(_best.Plan, at) < share * _foundMps), PriceShare);
        }

        HashSet<int> tried = [];
        while (Layout.HasImpulse && tried.Count < MostTrials
            && Nodes.Except(tried).Where(IsDoubtful).OrderBy(ImpulseMps).FirstOrDefault(-1) is >= 0 and int node)
        {
            tried.Add(node);
            bool isUnfired = ImpulseMps(node) < Layout.MinImpulseMps;
            TryWithout([node * Size + Actuators.At(0)], isUnfired ? UnfiredPriceShare : PriceShare);
        }

        _planner.Restore(_found);
        _planner.Cost.SmoothingShare = smoothing;
        return PlanLayout.Read(_planner.Stages, _best.Plan);
    }

    private static double LengthMps(ReadOnlySpan<double> plan, int at) => Vec3.From(plan[at..]).Length;

    private double ImpulseMps(int node) =>
        node < 0 || node > _planner.Stages.Steps ? 0 : LengthMps(_best.Plan, node * Size + Actuators.At(0));

    private bool IsDoubtful(int node) => ImpulseMps(node) is > DustMps and double mps
        && (mps < SmallShare * _foundMps || mps <= Math.Max(ImpulseMps(node - 1), ImpulseMps(node + 1)));

    /// <summary>Where a plan has more than dust.</summary>
    private IEnumerable<int> Burns(double[] plan) =>
        from node in Nodes
        from burn in Enumerable.Range(0, Layout.Burns)
        let at = node * Size + Actuators.At(burn)
        where LengthMps(plan, at) > DustMps
        select at;

    private void TryWithout(IEnumerable<int> burns, double priceShare)
    {
        double[] start = new double[_best.Plan.Length];
        foreach (int node in Nodes.Append(_planner.Stages.Steps + 1))
        {
            Array.Copy(_best.Plan, node * Size, start, node * Size, Actuators.At(0));
        }

        foreach (int at in Burns(_best.Plan).Except(burns))
        {
            Array.Copy(_best.Plan, at, start, at, 3);
        }

        _planner.Restore(_best with { Plan = start });
        PlanQuality quality = _planner.Improve(0, new(12, 5e-4));
        Planner.Snapshot trial = _planner.Save();
        double mostMps = Math.Max((1 + priceShare) * _foundMps, _planner.Cost.DeltaVMps(0, _best.Plan));
        if (quality == PlanQuality.Whole
            && trial.Rungs.SequenceEqual(_found.Rungs)
            && Burns(trial.Plan).Count() < Burns(_best.Plan).Count()
            && _planner.Cost.DeltaVMps(0, trial.Plan) <= mostMps
            && EndsAsWell(_planner.FinalState))
        {
            _best = trial;
        }
    }

    private bool EndsAsWell(in LvlhState end) => _planner.Rows.Goal != Goal.RestAtPort
        || (end.PositionM.Length <= MissShare * _end.PositionM.Length + MissM
            && end.VelocityMps.Length <= _end.VelocityMps.Length + SpeedMps
            && _planner.Errors.Flight.Arrival.Holds(end));
}
