using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Files;
using Nrho.Numerics;

namespace Nrho.Ground.Astro.Targets;

/// <summary>A <see cref="FileArc"/> about the Moon, with each leg from one state to the next judged.</summary>
internal sealed class SourceArc
{
    // Thrust too weak to show between close states still shows over this long.
    private const double StrideS = 240;

    private readonly ForceModel _forces;
    private readonly TimedState[] _states;
    private readonly Leg[] _legs;
    private readonly Func<double, InertialState>? _interpolate;

    /// <param name="arc">The arc as its file has it.</param>
    /// <param name="aboutMoon">Its states about the Moon, in ICRF.</param>
    /// <param name="forces">The gravity over all of them.</param>
    /// <param name="graceS">The arc begins after any event that is over by this time.</param>
    public SourceArc(FileArc arc, TimedState[] aboutMoon, ForceModel forces, double graceS)
    {
        (ToS, _forces, Test) = (arc.ToS, forces, new(forces, arc.States));
        _states = aboutMoon;
        _legs = [.. _states.Zip(_states.Skip(1), (from, to) => Test.Judge(from, to))];
        FromS = _legs.Where(leg => leg.Kind is not null && leg.To.TimeS <= Math.Min(graceS, ToS))
            .Select(leg => leg.To.TimeS)
            .Append(arc.FromS)
            .Max();
        _interpolate = arc.Interpolate is { } own ? timeS => own(timeS) + arc.CentreAt(timeS) : null;
    }

    public double FromS { get; }

    public double ToS { get; }

    public CoastTest Test { get; }

    /// <summary>The arc's ends, and the file's own states between them.</summary>
    public IEnumerable<TimedState> States =>
        _states.Where(state => FromS < state.TimeS && state.TimeS < ToS).Prepend(First).Append(Last);

    public TimedState First => new(FromS, StateAt(FromS, inwards: 1));

    public TimedState Last => new(ToS, StateAt(ToS, inwards: -1));

    /// <summary>The legs that are no coast, and that can lie within the arc, in order.</summary>
    public IEnumerable<Leg> BrokenLegs()
    {
        int strideStart = 0;
        for (int i = 0; i < _legs.Length; i++)
        {
            Leg leg = _legs[i];
            bool strideEnds = leg.To.TimeS - _states[strideStart].TimeS >= StrideS || i == _legs.Length - 1;
            if (leg.Kind is null && strideEnds && i > strideStart
                && Test.Judge(_states[strideStart], leg.To) is { Kind: TargetEventKind.Burn } stride)
            {
                leg = stride;
            }

            strideStart = strideEnds || leg.Kind is not null ? i + 1 : strideStart;
            if (leg.Kind is not null && leg.To.TimeS > FromS && leg.From.TimeS < ToS)
            {
                yield return leg;
            }
        }
    }

    /// <summary>The state at one end of the arc. From there the arc lies at later (1) or earlier (−1) times.</summary>
    private InertialState StateAt(double timeS, int inwards)
    {
        int i = StateTable.IntervalAt(_states.Length, index => _states[index].TimeS, timeS);
        while (inwards < 0 && i > 0 && _states[i - 1].TimeS == timeS)
        {
            i--;
        }

        if (i == _legs.Length || timeS <= _states[i].TimeS)
        {
            return Coast(_states[i], timeS);
        }

        Leg leg = _legs[i];
        bool longBurn = Burns(i - 1) || Burns(i + 1);
        return leg.Kind switch
        {
            // The file does not say when in the leg a jump falls, so the arc's own side of it holds.
            TargetEventKind.Jump => Coast(inwards > 0 ? leg.To : leg.From, timeS),
            TargetEventKind.Burn when !longBurn => Coast(timeS < leg.ImpulseTimeS ? leg.From : leg.To, timeS),

            // At the window's start the file's own polynomial holds, unless it would reach across an impulse or a jump.
            _ when timeS == 0 && _interpolate is not null && !Breaks(i - 1) && !Breaks(i + 1) => _interpolate(timeS),
            _ => Between(leg, timeS),
        };

        bool Breaks(int index) => _legs.ElementAtOrDefault(index).Kind is { } kind
            && (kind == TargetEventKind.Jump || !(Burns(index - 1) || Burns(index + 1)));

        bool Burns(int index) => _legs.ElementAtOrDefault(index).Kind == TargetEventKind.Burn;
    }

    /// <summary>
    /// A blend of the coasts from both ends of a leg, exact if the force that the model lacks is steady. A polynomial
    /// would need more states, which may lie across a jump, and would turn rounded positions into false velocity.
    /// </summary>
    private InertialState Between(in Leg leg, double timeS)
    {
        double share = (timeS - leg.From.TimeS) / leg.SpanS;
        InertialState early = Coast(leg.From, timeS), late = Coast(leg.To, timeS);
        (Vec3 apartM, Vec3 apartMps) = late - early;
        return early + new InertialState(share * (apartM + (1 - share) * leg.SpanS / 2 * apartMps), share * apartMps);
    }

    private InertialState Coast(in TimedState from, double toS) => _forces.Propagate(from.State, from.TimeS, toS);
}
