using Nrho.Settings;

namespace Nrho.Ground.Products.Scenarios.Values;

internal sealed class FlagKind : ValueKind<bool>
{
    public override string Expectation => "true or false, in small letters and without quotes";

    public override (bool Value, string Toml) Read(TomlValue value) => value.Source is "true" or "false"
        ? (value.Source == "true", value.Source)
        : throw Refuse(value, "is neither true nor false");
}
