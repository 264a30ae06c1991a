namespace Nrho.Guidance.Planning;

internal enum Descent
{
    /// <summary>One rung, if that leaves the margins whole.</summary>
    RoomOnly,

    /// <summary>All the room of every leg that has a notable part of the blame.</summary>
    AllRoom,

    OneRung,

    /// <summary>All the way, for every leg that has a notable part of the blame.</summary>
    ToBottom,
}

/// <summary>
/// How much of its margins each leg is asked to keep. If no plan keeps them all, the leg that is most to blame steps
/// down a rung, so that trouble far ahead does not thin the margins of the coming step. To relax the full margins
/// instead would not do: where a burn's noise outgrows what it gains, that plan breaks the rule on average.
/// </summary>
internal sealed class MarginLadder(int legs, bool hasRoom)
{
    // An interior-point proof gives every row some weight. A leg with less than this share of the most is a bystander.
    private const double NotableBlame = 0.1;

    // The room for news goes first, since it saves fuel and is no part of the promise.
    private readonly (double Margin, double Room)[] _rungs = hasRoom
        ? [(1, 1), (1, 0.4), (1, 0), (0.8, 0), (0.6, 0), (0.4, 0), (0.2, 0)]
        : [(1, 1), (0.8, 0), (0.6, 0), (0.4, 0), (0.2, 0)];

    private readonly int[] _rungOf = new int[legs];

    /// <summary>False for a plan without margins.</summary>
    public bool HasMargins { get; init; } = true;

    /// <summary>See <see cref="PlanningOptions.RoomShare"/>.</summary>
    public double RoomShare { get; init; } = 1;

    /// <summary>How many steps down take one leg from the top to the bottom.</summary>
    public int Depth => _rungs.Length - 1;

    /// <summary>Each leg's rung, for a planner to save and restore.</summary>
    public Span<int> Rungs => _rungOf;

    // The last rung that keeps every margin.
    private int LastWhole { get; } = hasRoom ? 2 : 0;

    public (double Margin, double Room) this[int leg] =>
        HasMargins ? (_rungs[_rungOf[leg]].Margin, RoomShare * _rungs[_rungOf[leg]].Room) : (0, 0);

    /// <summary>
    /// Steps down the leg with the most blame that still can, or all of them if none has any. False if none can.
    /// </summary>
    public bool TryDescend(int presentLeg, ReadOnlySpan<double> blame, Descent descent)
    {
        int? destination = descent switch { Descent.ToBottom => Depth, Descent.AllRoom => LastWhole, _ => null };
        double most = 0;
        for (int leg = presentLeg; leg < legs; leg++)
        {
            most = CanDescend(leg, descent) ? Math.Max(most, blame[leg]) : most;
        }

        // A plan that is only dear is no reason to thin a leg that has no part in that.
        if (most == 0 && descent <= Descent.AllRoom)
        {
            return false;
        }

        bool any = false;
        for (int leg = presentLeg; leg < legs; leg++)
        {
            if (CanDescend(leg, descent) && !(blame[leg] < (destination is null ? 1 : NotableBlame) * most))
            {
                (_rungOf[leg], any) = (destination ?? _rungOf[leg] + 1, true);
            }
        }

        return any;
    }

    /// <summary>
    /// At a new node the present leg tries its full margins again. Later legs have changed less, and every try that
    /// fails costs a solve. So they try one rung more, and only if they lack a part of their margins.
    /// </summary>
    public void Recover(int presentLeg)
    {
        for (int leg = 0; leg < legs; leg++)
        {
            _rungOf[leg] = leg <= presentLeg ? 0 : _rungOf[leg] - (_rungs[_rungOf[leg]].Margin < 1 ? 1 : 0);
        }
    }

    private bool CanDescend(int leg, Descent descent) =>
        HasMargins && _rungOf[leg] < (descent <= Descent.AllRoom ? LastWhole : Depth);
}
