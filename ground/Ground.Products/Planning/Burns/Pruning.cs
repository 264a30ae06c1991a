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
            TryWithout(Firings(_best.Plan).Where(firing => SizeMps(firing) < share * _foundMps), PriceShare);
        }

        HashSet<Firing> tried = [];
        while (tried.Count < MostTrials
            && Firings(_best.Plan).Except(tried).Where(IsDoubtful).MinBy(SizeMps) is { } next)
        {
            tried.Add(next);
            bool isUnfired = next.Type == Actuators.Impulsive && SizeMps(next) < Layout.MinImpulseMps;
            TryWithout([next], isUnfired ? UnfiredPriceShare : PriceShare);
        }

        _planner.Restore(_found);
        _planner.Cost.SmoothingShare = smoothing;
        return PlanLayout.Read(_planner.Stages, _best.Plan);
    }

    private int PlaceOf(Firing firing) => firing.Node * Size + Actuators.At(Layout[firing.Type].First);

    private double SizeMps(Firing firing) => SizeMps(firing, _best.Plan);

    private double SizeMps(Firing firing, double[] plan) => firing.Node < 0 || firing.Node > _planner.Stages.Steps
        ? 0
        : Enumerable.Range(0, Layout[firing.Type].Count)
            .Select(burn => Vec3.From(plan.AsSpan(PlaceOf(firing) + 3 * burn)).Length)
            .DefaultIfEmpty()
            .Max();

    private bool IsDoubtful(Firing firing) => SizeMps(firing) < SmallShare * _foundMps
        || SizeMps(firing) <= SizeMps(firing with { Node = firing.Node - 1 })
        || SizeMps(firing) <= SizeMps(firing with { Node = firing.Node + 1 });

    /// <summary>Those in which a plan has more than dust.</summary>
    private IEnumerable<Firing> Firings(double[] plan) =>
        from node in Nodes
        from type in Enumerable.Range(0, Actuators.Types)
        let firing = new Firing(node, type)
        where SizeMps(firing, plan) > DustMps
        select firing;

    private void TryWithout(IEnumerable<Firing> dropped, double priceShare)
    {
        double[] start = new double[_best.Plan.Length];
        foreach (int node in Nodes.Append(_planner.Stages.Steps + 1))
        {
            Array.Copy(_best.Plan, node * Size, start, node * Size, Actuators.At(0));
        }

        foreach (Firing kept in Firings(_best.Plan).Except(dropped))
        {
            Array.Copy(_best.Plan, PlaceOf(kept), start, PlaceOf(kept), 3 * Layout[kept.Type].Count);
        }

        _planner.Restore(_best with { Plan = start });
        PlanQuality quality = _planner.Improve(0, new(12, 5e-4));
        Planner.Snapshot trial = _planner.Save();
        double mostMps = Math.Max((1 + priceShare) * _foundMps, _planner.Cost.DeltaVMps(0, _best.Plan));
        if (quality == PlanQuality.Whole
            && trial.Rungs.SequenceEqual(_found.Rungs)
            && Firings(trial.Plan).Count() < Firings(_best.Plan).Count()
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

    /// <summary>A node's impulse, or the electric thrust of its step.</summary>
    private sealed record Firing(int Node, int Type);
}
