using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Numerics;
using Nrho.Settings;

namespace Nrho.Onboard.Cli.Settings;

/// <summary>One --set onboard, where every key takes a number or a list of them.</summary>
internal sealed class NumberSetting
{
    private readonly string _text;
    private readonly double[] _numbers;
    private readonly bool _isList;

    public NumberSetting(string text, IReadOnlyList<string> keys)
    {
        _text = text;
        Assignment given = Assignment.Parse(text)
            ?? throw Refusal("there is no '='. Write table.key=value, as in truth.noise_scale=2.");
        Key = keys.Contains(given.Key)
            ? given.Key
            : throw Refusal(
                $"onboard, only these keys can be set: {string.Join(", ", keys)}. " +
                "To change another, build the package again with nrho-ground build --set.");

        TomlValue value = given.Value();
        _isList = value is TomlList;
        _numbers = value is TomlList list ? [.. list.Items.Select(ToNumber)] : [ToNumber(value)];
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

    private double ToNumber(TomlValue value) => (value as TomlNumber)?.Value ?? throw Refusal(
        "the value is not a number or a list of numbers. " +
        "Write it as in 2.5 or [1, 2, 3]: with a decimal point, and without quotes or a unit.");

    private double[] Within(Interval range) =>
        _numbers.All(range.Contains) ? _numbers : throw Refusal($"a value is out of range. Use {range}.");
}
