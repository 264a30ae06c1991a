using Nrho.Contracts.Model;
using Nrho.Onboard.Flight;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests;

/// <summary>What a program of a user's own gets from the library.</summary>
public sealed class HostingTests
{
    [Test]
    public void A_rehearsal_leaves_no_trace_in_the_flight([Values] ControllerKind kind)
    {
        UplinkPackage package = SmallPackages.Hybrid;
        Measurement first = new(package.Flight.PlannedStart);

        (Command command, _) = ControllerHosting.Load(kind, package.Flight).TimedStep(first);

        Assert.That(command, Is.EqualTo(Controllers.Create(kind, package.Flight).Step(first)));
    }

    [Test]
    public void A_section_that_makes_no_sense_is_refused_by_the_name_of_its_fault([Values] ControllerKind kind)
    {
        FlightSection flight = SmallPackages.Hybrid.Flight;
        (FlightSection Flight, string Part)[] wrong =
        [
            (flight with { Steps = 0 }, "flight.steps"),
            (flight with { Steps = 7 }, "flight.model.transition"),
            (flight with { StepDurationS = double.NaN }, "flight.step"),
            (flight with { Impulsive = null, Electric = null }, "thrusters"),
            (flight with { Tuning = flight.Tuning with { Risk = 2 } }, "risk"),
            (flight with { Corridor = flight.Corridor with { Axis = default } }, "axis"),
            (flight with { Model = flight.Model with { Thrust = null } }, "flight.model.thrust"),
        ];

        using IDisposable scope = Assert.EnterMultipleScope();
        foreach ((FlightSection section, string part) in wrong)
        {
            Assert.That(
                () => ControllerHosting.Load(kind, section), Throws.ArgumentException.With.Message.Contains(part));
        }
    }
}
