using Nrho.Guidance.Solver.Stages;

namespace Nrho.Onboard.Flight.Paper;

/// <summary>
/// The factor of each step's Hessian. It does not depend on the state, so all are made on loading if they fit in a
/// small budget. On a longer window each is made in its step, where it is a small part of the work.
/// </summary>
internal sealed class HorizonFactors
{
    private const long BudgetBytes = 10 << 20;

    private readonly PaperStages _stages;
    private readonly RiccatiRecursion _recursion;
    private readonly ClosedLoop _workspace;
    private readonly ClosedLoop[]? _prepared;

    public HorizonFactors(PaperStages stages, int steps)
    {
        _stages = stages;
        _recursion = new(stages.Shape);
        _workspace = new(stages.Shape, stages.Count);
        if (_workspace.Bytes * (steps + 1) <= BudgetBytes)
        {
            _prepared = new ClosedLoop[steps + 1];
            for (stages.Node = 0; stages.Node <= steps; stages.Node++)
            {
                _prepared[stages.Node] = Factor(new(stages.Shape, stages.Count));
            }

            stages.Node = 0;
        }
    }

    /// <summary>The factor for the horizon that the stages are set to.</summary>
    public ClosedLoop Current() => _prepared?[_stages.Node] ?? Factor(_workspace);

    private ClosedLoop Factor(ClosedLoop result)
    {
        _recursion.Factor(_stages, 0, result);
        return result;
    }
}
