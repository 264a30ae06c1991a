using System.Globalization;
using Nrho.Contracts.Model;
using Nrho.Ground.Products.Scenarios.Toml;
using Nrho.Settings;

namespace Nrho.Ground.Products.Scenarios.Values;

/// <summary>A finite number.</summary>
/// <param name="rangeSi">What it may be, once it is in SI.</param>
/// <param name="siPerUnit">The unit in the key's name.</param>
internal sealed class NumberKind(Interval rangeSi, double siPerUnit = 1) : ValueKind<double>
{
    public bool IsWhole { get; init; }

    /// <summary>Whether zero is allowed beside the range.</summary>
    public bool OrZero { get; init; }

    public override string Expectation => $"{(OrZero ? "0, or " : "")}a {(IsWhole ? "whole " : "")}number "
        + $"from {Bound(rangeSi.Min)} to {Bound(rangeSi.Max)}";

    public override (double Value, string Toml) Read(TomlValue value)
    {
        if (value is not TomlNumber { Value: double number })
        {
            throw NotANumber(value);
        }

        double si = number * siPerUnit + 0.0;
        return !double.IsFinite(number) ? throw Refuse(value, "is not a finite number")
            : IsWhole && !double.IsInteger(number) ? throw Refuse(value, "is not a whole number")
            : !rangeSi.Contains(si) && !(OrZero && number == 0) ? throw Refuse(value, "is out of range")
            : (si, IsWhole ? ((long)number).ToString(CultureInfo.InvariantCulture) : TomlFormat.Number(number));
    }

    private WrongValueException NotANumber(TomlValue value)
    {
        if (value is not TomlText text)
        {
            return Refuse(value, value is TomlList ? "is a list" : "is not a number");
        }

        string shown = TomlFormat.Excerpt(text.Value), source = TomlFormat.Excerpt(text.Source);
        if (double.TryParse(shown, NumberStyles.Float, CultureInfo.InvariantCulture, out double meant)
            && double.IsFinite(meant))
        {
            return new($"{source} is a quoted number, which TOML takes for text. Write {shown.Trim()} without quotes.");
        }

        return SyntaxAdvice.ForNumber(shown) is { } advice
            ? new($"in {source}, {advice}{(text.IsQuoted ? " Leave out the quotes too." : "")}")
            : Refuse(value, "is not a number");
    }

    // Rounding hides the last bit that the change of unit may have cost.
    private string Bound(double si) => IsWhole
        ? ((long)si).ToString(CultureInfo.InvariantCulture)
        : TomlFormat.Number(double.Parse(
            (si / siPerUnit).ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
}
