using System.Text.Json.Serialization;
using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Onboard.Simulation.Flights;

namespace Nrho.Onboard.Cli.Presentation;

/// <summary>
/// What a summary or a report needs to know of a package. campaign.json holds it, since a merge has no package, so the
/// names of these properties are part of that format.
/// </summary>
/// <param name="HasLegs">False for a single window.</param>
/// <param name="Legs">As in a <see cref="Schedule"/>: a single window is one.</param>
/// <param name="Frame">The flight's frame.</param>
/// <param name="Description">What was flown, in words.</param>
internal sealed record FlightFacts(
    bool HasLegs, IReadOnlyList<FlightLeg> Legs, LvlhConvention Frame, IReadOnlyList<Fact> Description)
{
    [JsonIgnore]
    public bool HasCorridor => Legs.Any(leg => leg.Find<CorridorRule>() is not null);

    [JsonIgnore]
    public bool HasDrifts => Legs.Any(leg => leg.Find<KeepOutRule>() is not null);

    /// <summary>Null unless the flight docks.</summary>
    [JsonIgnore]
    public ContactRule? Contact => Legs[^1].Find<ContactRule>();

    [JsonIgnore]
    public bool IsSound =>
        Legs.Count is > 0 and <= FlightLeg.MaxCount && Legs.All(IsSoundLeg) &&
        Description.All(fact => fact is not null);

    public static FlightFacts Of(UplinkPackage package, FlightConditions conditions) => new(
        package.Flight.HasLegs,
        new Schedule(package.Flight).Legs,
        package.Simulation.Frame,
        [.. FlightDescription.Of(package, conditions)]);

    public int FirstNode(int leg) => Legs.Take(leg).Sum(earlier => earlier.Steps);

    private static bool IsSoundLeg(FlightLeg? leg) => leg is { Steps: > 0 and <= FlightSection.MaxSteps } &&
        leg.Rules.OfType<FlightRule>().DistinctBy(rule => rule.GetType()).Count() == leg.Rules.Count;
}

internal sealed record Fact(string Label, string Text);
