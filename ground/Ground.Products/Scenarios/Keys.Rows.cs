using Nrho.Contracts.Model;
using Nrho.Ground.Products.Scenarios.Values;

namespace Nrho.Ground.Products.Scenarios;

// The kinds of row that the table is made of.
internal static partial class Keys
{
    private static ScenarioKey<T> Optional<T>(
        string name, ValueKind<T> kind, string fallback, string meaning, Condition? when = null)
        where T : notnull => Add<T>(new(name, kind, meaning) { Default = fallback, When = when });

    /// <summary>A key whose default a resolved scenario leaves out.</summary>
    private static ScenarioKey<double> Extra(
        string name, NumberKind kind, string fallback, string meaning, Condition? when = null) =>
        Add<double>(new(name, kind, meaning) { Default = fallback, IsDefaultUnwritten = true, When = when });

    private static ScenarioKey<double> Isp(string table, string example) => Alternative(
        table + ".isp_s",
        new NumberKind(Limits.IspS),
        example,
        "The specific impulse, from which the propellant is reported.",
        new("beside chaser.mass_kg", s => s.Has(Mass), IsStrict: false));

    private static ScenarioKey<T> Required<T>(
        string name, ValueKind<T> kind, string example, string meaning, Condition? when = null)
        where T : notnull => Add<T>(new(name, kind, meaning) { IsRequired = true, Example = example, When = when });

    /// <summary>A key without a default. <see cref="ScenarioRules"/> demands one of some groups of them.</summary>
    private static ScenarioKey<T> Alternative<T>(
        string name, ValueKind<T> kind, string example, string meaning, Condition? when = null)
        where T : notnull => Add<T>(new(name, kind, meaning) { Example = example, When = when });

    private static ScenarioKey<T> Add<T>(ScenarioKey<T> key)
        where T : notnull
    {
        Rows.Add(key);
        return key;
    }

    private static NumberKind Whole(Interval range) => new(range) { IsWhole = true };

    private static TupleKind Vector(Interval rangeSi, double siPerUnit = 1) => new(3, new(rangeSi, siPerUnit));

    private static TupleKind Bounds(Interval rangeSi) => new(3, new(rangeSi) { OrZero = true });
}
