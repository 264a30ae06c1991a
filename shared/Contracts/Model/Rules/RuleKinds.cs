namespace Nrho.Contracts.Model.Rules;

/// <summary>Every rule, by its <see cref="FlightRule.Kind"/>. Files hold these words, so they never change.</summary>
internal static class RuleKinds
{
    /// <summary>Null for a kind that this release does not know.</summary>
    public static FlightRule? Read(string? kind, IRuleFields fields) => kind switch
    {
        "arrival" => ArrivalRule.Read(fields),
        "closing" => ClosingRule.Read(fields),
        "contact" => ContactRule.Read(fields),
        "corridor" => CorridorRule.Read(fields),
        "end" => EndRule.Read(fields),
        "end_speed" => EndSpeedRule.Read(fields),
        "hold" => HoldRule.Read(fields),
        "keep_out" => KeepOutRule.Read(fields),
        _ => null,
    };
}
