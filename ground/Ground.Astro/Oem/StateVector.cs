using Nrho.Ground.Astro.Files;

namespace Nrho.Ground.Astro.Oem;

/// <summary>A state whose parts have names, as in an OPM and in XML.</summary>
internal sealed class StateVector(TextSource source)
{
    private static readonly string[] Components = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];

    private readonly double[] _values = [.. Components.Select(_ => double.NaN)];
    private string? _epoch;
    private int _epochLine;

    /// <summary>Passes over a name that is no part of a state.</summary>
    public void Take(string name, string value, string? units)
    {
        int index = Array.IndexOf(Components, name);
        if (index >= 0 ? !double.IsNaN(_values[index]) : name == "EPOCH" && _epoch is not null)
        {
            throw source.Error($"this state has {name} twice. Keep one.");
        }

        if (name == "EPOCH")
        {
            (_epoch, _epochLine) = (value, source.Line);
        }
        else if (index >= 0)
        {
            _values[index] = Number(name, value, units, index < 3 ? "km" : "km/s");
        }
    }

    public double Number(string name, string value, string? units, string due) =>
        units is null || units.Trim().Equals(due, StringComparison.OrdinalIgnoreCase)
            ? source.Number(value)
            : throw source.Error($"{name} has the unit {TextSource.Quote(units)}. CCSDS gives it in {due}.");

    public void AddTo(OemBuilder builder)
    {
        int missing = Array.FindIndex(_values, double.IsNaN);
        if (_epoch is null || missing >= 0)
        {
            throw source.Error($"this state lacks {(missing < 0 ? "EPOCH" : Components[missing])}. Add it.");
        }

        source.Line = _epochLine;
        builder.State(_epoch, _values);
    }
}
