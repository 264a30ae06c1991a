using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;

namespace Nrho.Onboard.Flight;

/// <summary>Tells a first measurement that cannot be the planned start: one in km, or in another frame.</summary>
internal static class StartCheck
{
    // A wrong unit or frame changes a vector by about its own length or more, and a sloppy approach by much less.
    private const double WildShare = 0.5;

    // No stated scatter or noise explains this many σ on an axis, even if it is doubled.
    private const double Sigmas = 10;

    // So that a start that is planned at the port is not wild for being off at all.
    private const double LeastM = 1;

    // The same for a start at rest: a speed is not wild unless it covers this share of the range in a step.
    private const double LeastRangeShare = 0.1;

    /// <param name="flight">It states the errors.</param>
    /// <param name="stepS">The first step's length.</param>
    /// <param name="expected">The planned start, or where that has coasted to.</param>
    /// <param name="measured">The first usable measurement.</param>
    public static Alerts Judge(FlightSection flight, double stepS, in LvlhState expected, in LvlhState measured)
    {
        LvlhState offset = measured - expected;
        double rangeM = expected.PositionM.Length + LeastM, speedMps = expected.VelocityMps.Length;
        double share = WildShare + Sigmas * (flight.Navigation.ScaleSigma + flight.Navigation.BearingBiasSigmaRad);
        double wildM = share * rangeM
            + Sigmas * (flight.Scatter.PositionSigmaM + flight.Navigation.PositionSigmaAt(rangeM));
        double wildMps = share * speedMps + LeastRangeShare * rangeM / stepS
            + Sigmas * (flight.Scatter.VelocitySigmaMps + flight.Navigation.VelocitySigmaMps);
        return offset.PositionM.Length > wildM || offset.VelocityMps.Length > wildMps
            ? Alerts.UnexpectedStart
            : Alerts.None;
    }
}
