using Nrho.Numerics;

namespace Nrho.Guidance.Uncertainty;

/// <summary>
/// The flight's account of risk. Each step is charged a bound on its chance of breaking a rule, given all that is
/// known when it starts. While the charges of every flight add up to at most the risk, so does the chance that a flight
/// breaks one. What a step does not use is there for the later ones.
/// </summary>
internal sealed class RiskBudget(double risk)
{
    // The share of the risk that plans aim to spend. The rest covers what the Gaussian model misses.
    private const double PlannedShare = 0.5;

    // The share of a plan's risk that goes to the faces and steps that it stays well clear of.
    private const double DistantShare = 0.05;

    // The share of all that is left that a single bad moment may take.
    private const double EmergencyShare = 0.2;

    // A flight that has overspent its planned share still plans on this share of what is left, and on the second share
    // of the whole risk at least. Less would widen the margins just when the chaser can least afford it.
    private const double OverspentShare = 0.25;
    private const double LeastShare = 0.02;

    // The least chance whose quantile can be had. It stands for none.
    private const double LeastChance = 1e-300;

    public double Spent { get; private set; }

    public bool IsOverdrawn => Spent > risk;

    /// <summary>What the rest of the flight may plan on. It is never zero, so that margins stay finite.</summary>
    private double Available =>
        Math.Max(PlannedShare * risk - Spent, Math.Max(OverspentShare * (risk - Spent), LeastShare * risk));

    public void Reset() => Spent = 0;

    public bool Affords(double probability) => Spent + probability <= risk;

    public void Charge(double probability) => Spent = Math.Min(Spent + probability, 1);

    /// <summary>The margin, in standard deviations, of a face that a step stays clear of.</summary>
    /// <param name="pairs">How many pairs of a face and a step are left.</param>
    public double DistantQuantile(int pairs) => Quantile(DistantShare * Available / Math.Max(pairs, 1));

    /// <summary>The margin of a face that a step comes near to, as one of so many such pairs.</summary>
    public double NearQuantile(int nearPairs) => Quantile((1 - DistantShare) * Available / Math.Max(nearPairs, 1));

    /// <summary>The least margin that one face may fall to in the coming step, when its own is out of reach.</summary>
    public double EmergencyQuantile() => Quantile(EmergencyShare * (risk - Spent));

    private static double Quantile(double probability) =>
        Tails.NormalQuantile(Math.Clamp(probability, LeastChance, 0.5));
}
