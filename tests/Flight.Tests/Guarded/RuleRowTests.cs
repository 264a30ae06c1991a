using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Guidance.Rules;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests.Guarded;

/// <summary>Rows lie where the plant judges their rule, on legs of 3, 2 and 4 steps that end in contact.</summary>
public sealed class RuleRowTests
{
    private static FlightSection Flight => SmallPackages.InLegs.Flight;

    [Test]
    public void A_rule_on_each_node_starts_after_the_impulse_at_its_legs_border() => Assert.That(
        MomentsOf<ClosingRule>(Flight),
        Is.EqualTo(new Moments[] { new(5, 0, 10), new(6, 0, 10), new(7, 0, 10), new(8, 0, 10) }));

    [Test]
    public void Without_impulses_that_start_belongs_to_the_step_before() => Assert.That(
        MomentsOf<ClosingRule>(Flight with { Impulsive = null }),
        Is.EqualTo(new Moments[] { new(4, 10, 10), new(5, 1, 10), new(6, 1, 10), new(7, 1, 10), new(8, 1, 10) }));

    [Test]
    public void A_box_holds_at_its_legs_end_or_at_its_tenths()
    {
        using IDisposable scope = Assert.EnterMultipleScope();
        Assert.That(MomentsOf<EndRule>(Flight), Is.EqualTo(new Moments[] { new(2, 10, 10) }));
        Assert.That(MomentsOf<HoldRule>(Flight), Is.EqualTo(new Moments[] { new(3, 1, 10), new(4, 1, 10) }));
    }

    private static Moments[] MomentsOf<T>(FlightSection flight)
    {
        FlightRows rows = new(flight, new(flight));
        IEnumerable<Face> faces = Enumerable.Range(0, flight.Steps + 1).SelectMany(stage => rows[stage].Faces);
        return [.. faces.Where(face => face.Rule is T).Select(face => face.Moments).Distinct()];
    }
}
