using Nrho.Contracts.Motion;
using Nrho.Contracts.Time;
using Nrho.Ground.Products.Planning.Burns;
using Nrho.Numerics;
using static System.FormattableString;

namespace Nrho.Ground.Products.Planning.Export;

/// <summary>Writes a plan's start and burns as a CCSDS Orbit Parameter Message, version 2.0, in KVN.</summary>
internal static class OpmWriter
{
    // A message with manoeuvres must give a mass, and a loss of it below zero. So small a loss changes no trajectory.
    private const double StandInMassKg = 1000, StandInLossKg = 1e-9;

    /// <summary>From a small letter. Null if the scenario states all that the message needs.</summary>
    public static string? Warning(FlownPlan flown) => flown.PropellantKg() is null && flown.Burns.Count > 0
        ? "an OPM must give masses, and this one has stand-ins for those that the scenario lacks. "
            + "State chaser.mass_kg and each isp_s for true ones."
        : null;

    /// <summary>The same plan gives the same text: its creation date is the start.</summary>
    /// <param name="writer">Where the text goes.</param>
    /// <param name="objectName">The spacecraft.</param>
    /// <param name="flown">A plan on a date.</param>
    public static void Write(TextWriter writer, string objectName, FlownPlan flown)
    {
        Epoch start = flown.Simulation.Start ?? throw new ArgumentException("The plan has no date.", nameof(flown));
        TimeScale scale = Kvn.ScaleFrom(start);
        (Vec3 positionM, Vec3 velocityMps) = flown.Absolute(0, flown.Plan.Nodes[0].State);
        (Vec3 r, Vec3 v) = (positionM / 1000, velocityMps / 1000);
        string mass = flown.Flight.MassKg is null ? "MASS is a stand-in." : "The plan takes the mass as constant.";
        writer.Write(Invariant($"""
            CCSDS_OPM_VERS = 2.0
            CREATION_DATE = {start.Format(scale)}
            ORIGINATOR = NRHO

            OBJECT_NAME = {Kvn.Text(objectName)}
            OBJECT_ID = {Kvn.Text(objectName)}
            CENTER_NAME = MOON
            REF_FRAME = ICRF
            TIME_SYSTEM = {scale.ToString().ToUpperInvariant()}

            COMMENT The planned start, before any burn. The Moon, the Earth and the Sun are point masses.
            EPOCH = {start.Format(scale)}
            X = {r.X:F9} [km]
            Y = {r.Y:F9} [km]
            Z = {r.Z:F9} [km]
            X_DOT = {v.X:F13} [km/s]
            Y_DOT = {v.Y:F13} [km/s]
            Z_DOT = {v.Z:F13} [km/s]

            COMMENT {mass} It has no solar pressure and no drag.
            MASS = {flown.Flight.MassKg ?? StandInMassKg:0.0########} [kg]
            SOLAR_RAD_AREA = 0.0 [m**2]
            SOLAR_RAD_COEFF = 0.0
            DRAG_AREA = 0.0 [m**2]
            DRAG_COEFF = 0.0

            """));
        foreach ((int index, Burn burn) in flown.Burns.Index())
        {
            string about = $"Burn {index + 1}, {burn.Type}, at node {burn.Node}."
                + (burn.Thrust.IsOn ? " Constant in inertial axes." : "")
                + (burn.PropellantKg is null ? " MAN_DELTA_MASS is a stand-in." : "");
            foreach (Manoeuvre part in Manoeuvre.Of(flown, burn))
            {
                Vec3 change = part.DeltaVMps / 1000;
                writer.Write(Invariant($"""

                    COMMENT {about}
                    MAN_EPOCH_IGNITION = {start.AddSeconds(part.TimeS).Format(scale)}
                    MAN_DURATION = {part.DurationS:0.0########} [s]
                    MAN_DELTA_MASS = {-Math.Max(part.PropellantKg ?? 0, StandInLossKg):F9} [kg]
                    MAN_REF_FRAME = ICRF
                    MAN_DV_1 = {change.X:F14} [km/s]
                    MAN_DV_2 = {change.Y:F14} [km/s]
                    MAN_DV_3 = {change.Z:F14} [km/s]

                    """));
            }
        }
    }
}
