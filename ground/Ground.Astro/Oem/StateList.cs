using Nrho.Contracts.Motion;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Files;

namespace Nrho.Ground.Astro.Oem;

/// <summary>A segment's states as they are read. Their times rise, or fall as in a backward propagation.</summary>
internal sealed class StateList(TextSource source)
{
    private readonly List<OemState> _states = [];
    private int _direction;

    public int Count => _states.Count;

    public bool IsBackward => _direction < 0;

    /// <summary><paramref name="epochText"/> is the time as the file has it.</summary>
    public void Add(string epochText, Epoch epoch, in InertialState state)
    {
        int step = Count > 0 ? Math.Sign(epoch.CompareTo(_states[^1].Epoch)) : 0;
        if (step * _direction < 0)
        {
            throw source.Error($"{epochText} is {(step < 0 ? "earlier" : "later")} than the state before it, against "
                + "the order so far. Sort the states, or start a new segment.");
        }

        _direction = step == 0 ? _direction : step;
        _states.Add(state.IsPlausible()
            ? new(epoch, state)
            : throw source.Error("this state is too far or too fast to be real. Check its units."));
    }

    /// <summary>A segment over the span of its states.</summary>
    public OemSegment ToSegment(int line, string name, string centre, string frame)
    {
        List<OemState> states = IsBackward ? [.. Enumerable.Reverse(_states)] : _states;
        (centre, frame) = (centre.ToUpperInvariant(), frame.ToUpperInvariant());
        return Count > 0
            ? new(line, name, centre, frame, states[0].Epoch, states[^1].Epoch, states)
            : throw source.Error("no state follows these metadata. Remove them, or export the file again.", line);
    }
}
