using Nrho.Ground.Products.Scenarios.Toml;
using Nrho.Settings;

namespace Nrho.Ground.Products.Scenarios.Values;

/// <summary>A fixed count of numbers, or one that stands for them all.</summary>
internal sealed class TupleKind(int count, NumberKind element) : ValueKind<double[]>
{
    /// <summary>Whether the entries differ in kind, so that no one number can stand for them.</summary>
    public bool NeedsList { get; init; }

    public override string Expectation => NeedsList
        ? $"a list of {count} entries, each {element.Expectation}"
        : $"{element.Expectation}, or a list of {count} of them";

    public override (double[] Value, string Toml) Read(TomlValue value)
    {
        if (NeedsList && value is not TomlList)
        {
            throw Refuse(value, "is not a list");
        }

        if (value is TomlList list && list.Items.Count != count)
        {
            throw Refuse(value, list.Items.Count > count && list.HasCommaBeforeDigit
                ? $"has {list.Items.Count} entries (a decimal comma splits a number in two)"
                : $"has {list.Items.Count} {(list.Items.Count == 1 ? "entry" : "entries")}");
        }

        double[] numbers = new double[count];
        string[] texts = new string[count];
        for (int i = 0; i < count; i++)
        {
            (numbers[i], texts[i]) = element.Read(value is TomlList given ? given.Items[i] : value);
        }

        return (numbers, TomlFormat.List(texts));
    }
}
