using Nrho.Contracts.Model.Rules;
using Nrho.Numerics;

namespace Nrho.Guidance.Rules;

/// <summary>The bound on the closing speed is one face in each step.</summary>
internal static class ClosingRows
{
    public static void Add(ClosingRule rule, LegRows rows)
    {
        HalfSpace limit = new(Vec3.Zero, -rule.Axis, rule.MaxMps);
        int first = rows.Steps.First();
        foreach (int node in rows.Nodes)
        {
            Moments after = rows.AfterImpulse(node);
            bool hasOwnStart = after.Stage == node;
            if (node < rows.Stages.Steps)
            {
                rows.Add(LegRows.Tenths(node) with { First = hasOwnStart ? 0 : 1 }, limit);
            }

            // Elsewhere, a node without an impulse is the last tenth of the leg's step before.
            if (hasOwnStart ? node == rows.Stages.Steps : node == first)
            {
                rows.Add(after, limit);
            }
        }
    }
}
