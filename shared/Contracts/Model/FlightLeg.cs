using Nrho.Contracts.Model.Rules;

namespace Nrho.Contracts.Model;

/// <summary>A part of a flight, with equal steps and at most one rule of each type.</summary>
public sealed record FlightLeg(string Name, double DurationS, int Steps, IReadOnlyList<FlightRule> Rules)
{
    public const int MaxCount = 20;

    public double StepDurationS => DurationS / Steps;

    public T? Find<T>()
        where T : FlightRule => Rules.OfType<T>().FirstOrDefault();
}
