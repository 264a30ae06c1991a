using Nrho.Contracts.Motion;

namespace Nrho.Contracts.Model.Rules;

/// <summary>Which states of a leg a rule judges.</summary>
[Flags]
public enum RuleMoments
{
    None = 0,

    /// <summary>Each tenth of each of the leg's steps. The last of a step comes before the next impulse.</summary>
    Tenths = 1,

    /// <summary>Just after the impulse of each node that the leg owns: see <see cref="Schedule.LegOf"/>.</summary>
    AfterImpulses = 2,

    /// <summary>The leg's last node, before its impulse.</summary>
    LegEnd = 4,

    /// <summary>The flight's last node, after its impulse.</summary>
    FlightEnd = 8,

    /// <summary>The nearest point of the free drift from each state of <see cref="AfterImpulses"/>.</summary>
    Drifts = 16,

    /// <summary>The first crossing of the port's plane. A flight that never crosses it breaks the rule.</summary>
    Contact = 32,
}

/// <summary>
/// Something that a leg must keep. The origin is the docking port. Packages, campaigns, the plant and the reports know
/// a rule by these members alone, and <see cref="RuleKinds"/> lists them all.
/// </summary>
public abstract record FlightRule
{
    /// <summary>By how much a position may pass a limit.</summary>
    public const double ToleranceM = Corridor.ToleranceM;

    /// <summary>What results call it when it is broken.</summary>
    public abstract string Name { get; }

    public abstract RuleMoments Moments { get; }

    /// <summary>That of <see cref="Margin"/>: "m" or "m/s".</summary>
    public virtual string Unit => "m";

    /// <summary>What files call its type.</summary>
    internal virtual string Kind => Name;

    /// <summary>All that its constructor takes, in the order of a package.</summary>
    internal abstract RuleSetting[] Settings { get; }

    /// <summary>How far a state is within the rule. It is below zero outside.</summary>
    public abstract double Margin(in LvlhState state);

    /// <summary>Whether a state keeps the rule. One that is not a number does not.</summary>
    public virtual bool Holds(in LvlhState state) => Margin(state) >= (Unit == "m" ? -ToleranceM : 0);

    /// <summary>What it asks for, as the words that follow "the chaser must".</summary>
    internal abstract string Demand();

    /// <summary>The same rule with each limit stricter by a share of itself.</summary>
    internal abstract FlightRule Tighter(double share);
}
