using Nrho.Contracts.Model;

namespace Nrho.Ground.Products.Planning;

/// <summary>
/// A plan without margins sits on its limits, where the least error of the linear model breaks them. So it is made for
/// legs whose limits are a thousandth tighter, which costs about as much of its Δv.
/// </summary>
internal static class Allowance
{
    private const double Share = 1e-3;

    public static FlightSection WithAllowance(this FlightSection flight) => flight with
    {
        Legs = [.. flight.Legs.Select(leg => leg with { Rules = [.. leg.Rules.Select(rule => rule.Tighter(Share))] })],
    };
}
