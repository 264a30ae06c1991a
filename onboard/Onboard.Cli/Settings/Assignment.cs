using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Numerics;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Nrho.Onboard.Cli.Settings;

/// <summary>One <c>--set table.key=value</c>, whose value is a TOML number or a list of them.</summary>
internal sealed class Assignment
{
    private readonly string _text;
    private readonly double[] _numbers;
    private readonly bool _isList;

    public Assignment(string text, IReadOnlyList<string> keys)
    {
        _text = text;
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [string key, string value])
        {
            throw Refusal("there is no '='. Write table.key=value, as in truth.noise_scale=2.");
        }

        Key = keys.Contains(key)
            ? key
            : throw Refusal(
                $"onboard, only these keys can be set: {string.Join(", ", keys)}. " +
                "To change another, build the package again with nrho-ground build --set.");

        // No value here nests, and deep nesting would only try the parser's stack.
        DocumentSyntax? toml = value.Count('[') <= 1 ? SyntaxParser.Parse("value = " + value) : null;
        ValueSyntax? parsed = toml is { HasErrors: false, KeyValues.ChildrenCount: 1, Tables.ChildrenCount: 0 }
            ? toml.KeyValues.Single().Value
            : null;
        _isList = parsed is ArraySyntax;
        _numbers = parsed is ArraySyntax list
            ? [.. list.Items.Select(item => ToNumber(item.Value))]
            : [ToNumber(parsed)];
    }

    public string Key { get; }

    public double Number(Interval range) =>
        _isList ? throw Refusal("this key takes one number, and no list.") : Within(range)[0];

    public Vec3 Vector(Interval range) =>
        !_isList ? Vec3.All(Within(range)[0])
        : _numbers.Length == 3 ? Vec3.From(Within(range))
        : throw Refusal("this key takes three numbers, as in [1, 2, 3], or one for all three axes.");

    /// <summary>Distinct, and in rising order.</summary>
    public int[] WholeNumbers(Interval range) => _numbers.All(double.IsInteger)
        ? [.. Within(range).Select(number => (int)number).Distinct().Order()]
        : throw Refusal("this key takes whole numbers, as in [3, 4].");

    public InputException Refusal(string cause) => new($"--set {_text}: {cause}");

    public override string ToString() => _isList ? $"{Key}=[{string.Join(',', _numbers)}]" : $"{Key}={_numbers[0]}";

    private double ToNumber(ValueSyntax? value) => value switch
    {
        IntegerValueSyntax integer => integer.Value,
        FloatValueSyntax real => real.Value,
        _ => throw Refusal(
            "the value is not a number or a list of numbers. " +
            "Write it as in 2.5 or [1, 2, 3]: with a decimal point, and without quotes or a unit."),
    };

    private double[] Within(Interval range) =>
        _numbers.All(range.Contains) ? _numbers : throw Refusal($"a value is out of range. Use {range}.");
}
