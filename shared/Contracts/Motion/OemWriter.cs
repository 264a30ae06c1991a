using System.Globalization;
using Nrho.Contracts.Time;
using Nrho.Numerics;

namespace Nrho.Contracts.Motion;

/// <summary>A state, and its time in seconds since the window's start.</summary>
public readonly record struct TimedState(double TimeS, InertialState State);

/// <summary>Writes Moon-centred ICRF motion as a CCSDS Orbit Ephemeris Message in KVN.</summary>
public static class OemWriter
{
    private const int HermiteStates = 4, LagrangeStates = 8;

    /// <summary>Writes version 2.0. The same motion gives the same text: its creation date is the start.</summary>
    /// <param name="writer">Where the text goes.</param>
    /// <param name="objectName">The spacecraft.</param>
    /// <param name="start">The date of time 0.</param>
    /// <param name="arcs">
    /// One segment each, of two or more states at rising times. No reader interpolates across a segment's end, so an
    /// impulse belongs between two arcs: one ends with the state before it, and the next starts with the state after.
    /// </param>
    public static void Write(
        TextWriter writer, string objectName, Epoch start, IEnumerable<IReadOnlyList<TimedState>> arcs) =>
        Write(writer, objectName, start, arcs, version: 2);

    /// <summary>
    /// Version 1 has the same numbers in the only words that GMAT takes: Lagrange, and EME2000 about the Moon.
    /// </summary>
    internal static void Write(
        TextWriter writer, string objectName, Epoch start, IEnumerable<IReadOnlyList<TimedState>> arcs, int version)
    {
        string name = Kvn.Text(objectName);
        TimeScale scale = Kvn.ScaleFrom(start);
        string Date(double timeS) => start.AddSeconds(timeS).Format(scale);

        writer.Write($"CCSDS_OEM_VERS = {version}.0\nCREATION_DATE = {Date(0)}\nORIGINATOR = NRHO\n");
        foreach (IReadOnlyList<TimedState> arc in arcs)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(arc.Count, 2, nameof(arcs));
            (string frame, string interpolation, int degree) = version == 1
                ? ("EME2000", "LAGRANGE", Math.Min(arc.Count, LagrangeStates) - 1)
                : ("ICRF", "HERMITE", 2 * Math.Min(arc.Count, HermiteStates) - 1);
            writer.Write($"""

                META_START
                OBJECT_NAME = {name}
                OBJECT_ID = {name}
                CENTER_NAME = MOON
                REF_FRAME = {frame}
                TIME_SYSTEM = {scale.ToString().ToUpperInvariant()}
                START_TIME = {Date(arc[0].TimeS)}
                STOP_TIME = {Date(arc[^1].TimeS)}
                INTERPOLATION = {interpolation}
                INTERPOLATION_DEGREE = {degree}
                META_STOP


                """);
            foreach ((double timeS, (Vec3 positionM, Vec3 velocityMps)) in arc)
            {
                (Vec3 r, Vec3 v) = (positionM / 1000, velocityMps / 1000);
                writer.Write(string.Create(
                    CultureInfo.InvariantCulture,
                    $"{Date(timeS)} {r.X:F9} {r.Y:F9} {r.Z:F9} {v.X:F13} {v.Y:F13} {v.Z:F13}\n"));
            }
        }
    }
}
