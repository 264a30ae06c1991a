using Nrho.Numerics;

namespace Nrho.Contracts.Model.Rules;

/// <summary>One value of a rule.</summary>
/// <param name="Key">Its name in files, with its unit.</param>
/// <param name="Value">A real, a vector, or the corridor.</param>
/// <param name="Limits">Null for the flight's corridor or its axis, which a package does not repeat.</param>
internal readonly record struct RuleSetting(string Key, object Value, Interval? Limits)
{
    public const string AxisKey = "axis", CorridorKey = "corridor";

    public static RuleSetting Axis(Vec3 axis) => new(AxisKey, axis, null);

    public static RuleSetting Corridor(Corridor corridor) => new(CorridorKey, corridor, null);
}

/// <summary>A rule's <see cref="FlightRule.Settings"/> as a file has them.</summary>
internal interface IRuleFields
{
    Corridor Corridor { get; }

    Vec3 Axis { get; }

    double Real(string key);

    Vec3 Vector(string key);
}
