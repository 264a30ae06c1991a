using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Time;

namespace Nrho.Ground.Products.Building;

/// <summary>A package's target as an OEM.</summary>
public static class TargetOem
{
    // Close enough for any reader's polynomials in low lunar orbit, and few enough for the limit on an OEM's size.
    private const double LongestSpacingS = 120;
    private const int MostStatesPerStep = 1000;

    /// <summary>
    /// Writes evenly spaced states over <see cref="Schedule.SpanS"/>, with a single window's nodes 0 to 2N among them.
    /// <paramref name="start"/> dates node 0.
    /// </summary>
    public static void Write(TextWriter writer, UplinkPackage package, Epoch start, int version = 2)
    {
        FlightSection flight = package.Flight;
        int parts = 2 * flight.Steps;
        double partS = flight.HasLegs ? new Schedule(flight).SpanS / parts : flight.StepDurationS;
        int perPart =
            (int)Math.Clamp(Math.Ceiling(partS / LongestSpacingS), LinearModel.SamplesPerStep, MostStatesPerStep);
        TimedState[] states =
        [
            .. Enumerable.Range(0, parts * perPart + 1)
                .Select(i => i * partS / perPart)
                .Select(timeS => new TimedState(timeS, package.Simulation.Target.At(timeS).State)),
        ];
        OemWriter.Write(writer, "TARGET", start, [states], version);
    }
}
