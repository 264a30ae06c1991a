using Nrho.Contracts.Model.Rules;

namespace Nrho.Guidance.Rules;

/// <summary>The one place in the guidance that knows the rules by name.</summary>
internal static class RuleCatalog
{
    public static void AddRows(FlightRule rule, LegRows rows)
    {
        switch (rule)
        {
            case CorridorRule corridor: CorridorRows.Add(corridor, rows); break;
            case BoxRule box: BoxRows.Add(box, rows); break;
            case EndSpeedRule speed: BoxRows.Add(speed, rows); break;
            case ClosingRule closing: ClosingRows.Add(closing, rows); break;
            case KeepOutRule keepOut: KeepOutRows.Add(keepOut, rows); break;
            case ContactRule contact: ContactRows.Add(contact, rows); break;

            // It is not promised, so it has no rows.
            case ArrivalRule: rows.Goal = Goal.RestAtPort; break;
            default: throw new ArgumentException($"The planner has no rows for the rule {rule.Name}.", nameof(rule));
        }
    }
}
