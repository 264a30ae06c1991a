using Nrho.Contracts.Model;
using Nrho.Settings;

namespace Nrho.Ground.Products.Scenarios.Values;

/// <summary>A set of step numbers, which comes out in rising order. One number serves for a list of one.</summary>
internal sealed class StepListKind : ValueKind<int[]>
{
    private readonly NumberKind _step = new(new(0, FlightSection.MaxSteps)) { IsWhole = true };

    public override string Expectation => "a list of step numbers, such as [3, 17], or [] for none";

    public override (int[] Value, string Toml) Read(TomlValue value)
    {
        IReadOnlyList<TomlValue> items = value switch
        {
            TomlList list => list.Items,
            TomlNumber => [value],
            _ => throw Refuse(value, "is not a list"),
        };
        int[] steps = [.. items.Select(item => (int)_step.Read(item).Value).Distinct().Order()];
        return (steps, $"[{string.Join(", ", steps)}]");
    }
}
