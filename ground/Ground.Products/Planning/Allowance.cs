using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;

namespace Nrho.Ground.Products.Planning;

/// <summary>
/// A plan without margins sits on its limits, where the least error of the linear model breaks them. So it is made for
/// legs whose limits are a thousandth tighter, which costs about as much of its Δv.
/// </summary>
internal static class Allowance
{
    private const double Less = 1 - 1e-3, More = 1 + 1e-3;

    public static FlightSection WithAllowance(this FlightSection flight) =>
        flight with { Legs = [.. flight.Legs.Select(leg => leg with { Rules = [.. leg.Rules.Select(Tighter)] })] };

    private static FlightRule Tighter(FlightRule rule) => rule switch
    {
        BoxRule box => box with { WithinM = Less * box.WithinM },
        KeepOutRule sphere => new KeepOutRule(More * sphere.RadiusM),
        ClosingRule closing => closing with { MaxMps = Less * closing.MaxMps },
        EndSpeedRule speed => new EndSpeedRule(Less * speed.MaxMps),
        CorridorRule { Corridor: var cone } => new CorridorRule(
            cone with { HalfAngleYRad = Less * cone.HalfAngleYRad, HalfAngleZRad = Less * cone.HalfAngleZRad }),
        ContactRule port => new ContactRule(
            port.Axis,
            double.Lerp(port.MaxClosingMps, port.MinClosingMps, Less),
            double.Lerp(port.MinClosingMps, port.MaxClosingMps, Less),
            Less * port.MaxLateralMps,
            Less * port.MaxOffsetM),
        _ => rule,
    };
}
