using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Oem;
using Nrho.Numerics.Integration;
using static System.FormattableString;

namespace Nrho.Ground.Astro.Targets;

/// <summary>A target of which one state is known. It coasts from there to the window, forwards or backwards.</summary>
internal static class SingleState
{
    // The forces that the model omits move an NRHO by kilometres at each perilune, so a longer coast says little.
    public const double MostDays = 30;

    private const double EarthRadiusM = 6_378_137, LeastStepS = 10;

    /// <param name="place">Where the state is given, for messages.</param>
    /// <param name="given">The state about its centre, in ICRF.</param>
    /// <param name="centre">NAIF's number for that centre.</param>
    /// <param name="burns">The manoeuvres that are planned for it.</param>
    /// <param name="query">The window.</param>
    public static SourceTrajectory Coast(
        string place, OemState given, int centre, IReadOnlyList<PlannedBurn> burns, TargetQuery query)
    {
        EphemerisModel model = query.Model;
        double epochS = given.Epoch.SecondsSince(model.Start), days = Math.Abs(epochS) / EarthMoonSystem.SecondsPerDay;
        if (days > MostDays)
        {
            throw new InputException(Invariant($"{place}: its one state, of {given.Epoch}, is {days:F1} days from ")
                + Invariant($"the window's start, and the limit is {MostDays}. Move the window, or the state."));
        }

        List<TargetEvent> events = [];
        foreach (PlannedBurn burn in burns.Where(burn => burn.DeltaVMps > 0).OrderBy(burn => burn.Ignition))
        {
            double fromS = burn.Ignition.SecondsSince(model.Start), toS = fromS + burn.DurationS;

            // The state is taken to be from before a burn that ignites at its own epoch.
            bool liesBetween = epochS <= query.GraceS
                ? fromS <= query.GraceS && (toS > epochS || fromS >= epochS)
                : toS > query.GraceS && fromS < epochS;
            if (liesBetween)
            {
                throw new InputException(Invariant($"{place}:{burn.Line}: a manoeuvre of {burn.DeltaVMps:F3} m/s at ")
                    + $"{model.Date(fromS)} lies between the state and the window's start, and no coast passes "
                    + "through it. Export a state from the window's side of it, or an OEM.");
            }

            if (query.Overlaps((fromS, toS)))
            {
                events.Add(new(TargetEventKind.Burn, fromS, toS, 0, burn.DeltaVMps));
            }
        }

        ForceModel forces = model.Forces(Math.Min(epochS, 0), Math.Max(epochS, query.DurationS), "The target's state");
        InertialState origin = model.Motion(centre, epochS).State;
        if (SourceTrajectory.LooksLikeMetres(given.State, origin))
        {
            throw SourceTrajectory.InMetres(place, given.State + origin);
        }

        return new(Fly(place, model, forces, new(epochS, given.State + origin)), events, default) { CoastS = -epochS };
    }

    /// <summary>To the window's start, in steps short enough to see the target meet a surface.</summary>
    private static InertialState Fly(string place, EphemerisModel model, ForceModel forces, TimedState from)
    {
        (double timeS, InertialState state) = from;
        while (true)
        {
            InertialState fromEarth = state - forces.Bodies[0].MotionAt(timeS).State;
            double heightM = Math.Min(
                state.PositionM.Length - EarthMoonSystem.MoonRadiusM, fromEarth.PositionM.Length - EarthRadiusM);
            if (heightM < 0)
            {
                throw Underground();
            }

            if (timeS == 0)
            {
                return state;
            }

            // The floor under the speed allows for what a fall adds within the step.
            double speedMps = Math.Max(Math.Max(state.VelocityMps.Length, fromEarth.VelocityMps.Length), 3000);
            double stepS = Math.Max(heightM / speedMps / 2, LeastStepS);
            double nextS = timeS - Math.Clamp(timeS, -stepS, stepS);
            try
            {
                (timeS, state) = (nextS, forces.Propagate(state, timeS, nextS));
            }
            catch (IntegrationException)
            {
                throw Underground();
            }
        }

        InputException Underground() => new($"{place}: near {model.Date(timeS)} the target is inside the Moon or the "
            + "Earth. Check the state's centre, and that its units are km and km/s.");
    }
}
