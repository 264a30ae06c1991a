using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Onboard.Cli.Replays;

/// <summary>A replay's chaser about the Moon, as the segments of an OEM.</summary>
internal static class ChaserArcs
{
    private const double LeastGapS = 1e-4, LastCoastS = 1;

    public static IEnumerable<TimedState[]> Of(Replay replay) => replay.Steps
        .Select(step => Arc(replay, step))
        .Select(arc => arc is [var last] && replay.Facts.Contact is null ? Coast(replay.Package.Simulation, last) : arc)
        .Where(arc => arc.Length > 1);

    /// <summary>From just after one impulse to the next, or to contact.</summary>
    private static TimedState[] Arc(Replay replay, int step)
    {
        SimulationSection simulation = replay.Package.Simulation;
        List<TimedState> arc = [.. replay.Samples.Skip(step * Replay.Tenths).Take(Replay.Tenths + 1).Select(Locate)];

        // A contact just after a sample takes its place, or the two would have one date.
        if (replay.Facts.Contact is not null &&
            arc is [.., var before, var last] && last.TimeS - before.TimeS < LeastGapS)
        {
            arc.Remove(before);
        }

        return [.. arc];

        TimedState Locate(int sample, int tenth)
        {
            double timeS = replay.Flight.TimesS[sample];
            LvlhState relative = tenth == 0 ? replay.Flight.AfterImpulse(step) : replay.Flight.States[sample];
            return new(timeS, simulation.Target.At(timeS).State + simulation.FrameAt(timeS).ToInertial(relative));
        }
    }

    /// <summary>A short coast after the last impulse, since other programs cannot use a segment of one state.</summary>
    private static TimedState[] Coast(SimulationSection simulation, TimedState from)
    {
        const double StepS = LastCoastS / Replay.Tenths;
        var fields = new PointGravity[3 * simulation.MassCount()];
        InertialState offset = from.State - simulation.Target.At(from.TimeS).State;
        List<TimedState> arc = [from];
        for (int tenth = 1; tenth <= Replay.Tenths; tenth++)
        {
            double timeS = from.TimeS + tenth * StepS;
            simulation.FieldsOver(timeS - StepS, timeS, fields);
            offset = Surroundings.Cross(offset, StepS, fields, [Vec3.Zero, Vec3.Zero, Vec3.Zero]);
            arc.Add(new(timeS, simulation.Target.At(timeS).State + offset));
        }

        return [.. arc];
    }
}
