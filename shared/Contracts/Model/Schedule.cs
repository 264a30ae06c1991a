using Nrho.Contracts.Model.Rules;
using Nrho.Numerics;

namespace Nrho.Contracts.Model;

/// <summary>
/// A flight's nodes 0..N in time, and the leg of each. A single window is one leg, with the corridor and the arrival
/// as its rules.
/// </summary>
public sealed class Schedule
{
    /// <summary>The share of a step for which the thrusters may fire to give an impulse.</summary>
    public const double BurnShare = 0.2;

    private readonly ImpulsiveThrusters? _impulsive;
    private readonly int[] _firstNodes;
    private readonly int[] _legs;
    private readonly double[] _timesS;
    private readonly double[] _durationsS;

    public Schedule(FlightSection flight)
    {
        (_impulsive, Steps) = (flight.Impulsive, flight.Steps);
        Legs = flight.HasLegs
            ? flight.Legs
            : [new("window", Steps * flight.StepDurationS, Steps, [new CorridorRule(flight.Corridor), flight.Arrival])];
        Contact = Legs[^1].Find<ContactRule>();
        _firstNodes = new int[Legs.Count + 1];
        (_legs, _timesS, _durationsS) = (new int[Steps + 1], new double[Steps + 1], new double[Steps + 1]);
        foreach ((int index, FlightLeg leg) in Legs.Index())
        {
            int first = _firstNodes[index];
            double stepS = flight.HasLegs ? leg.StepDurationS : flight.StepDurationS;
            _firstNodes[index + 1] = first + leg.Steps;
            for (int step = 0; step <= leg.Steps; step++)
            {
                (_legs[first + step], _durationsS[first + step]) = (index, stepS);
                _timesS[first + step] = _timesS[first] + step * stepS;
            }
        }

        DriftNodes = [.. Enumerable.Range(0, Steps + 1).Where(node => KeepOutAt(node) is not null)];
        double afterS = Math.Max(Contact is null ? 0 : ContactRule.CoastS, DriftNodes.Count > 0 ? flight.DriftS : 0);
        SpanS = flight.HasLegs ? DurationS + afterS : 2 * Steps * flight.StepDurationS;
    }

    public IReadOnlyList<FlightLeg> Legs { get; }

    /// <summary>N.</summary>
    public int Steps { get; }

    public double DurationS => _timesS[^1];

    /// <summary>
    /// What the tracks must cover from t_0. A single window's controllers look a whole window past its end. Legs go
    /// on through the coast to contact and, if any has a sphere, through a drift from the last node.
    /// </summary>
    public double SpanS { get; }

    /// <summary>The nodes that have a <see cref="KeepOutAt"/>, in order.</summary>
    public IReadOnlyList<int> DriftNodes { get; }

    /// <summary>Null unless the flight docks.</summary>
    public ContactRule? Contact { get; }

    public double TimeS(int node) => _timesS[node];

    /// <summary>The length of the step that starts at a node, or at the last node of the step before.</summary>
    public double StepDurationS(int node) => _durationsS[node];

    /// <summary>
    /// The index of the leg that owns a node and its impulse: the one whose step starts there, or the last.
    /// </summary>
    public int LegOf(int node) => _legs[node];

    public int FirstNode(int leg) => _firstNodes[leg];

    /// <summary>It is also the next leg's first.</summary>
    public int LastNode(int leg) => _firstNodes[leg + 1];

    /// <summary>Whether a node may have an impulse. The last node of a docking flight has none.</summary>
    public bool HasImpulse(int node) => _impulsive is not null && (node < Steps || Contact is null);

    /// <summary>The bound on the impulse that is commanded at a node, on each axis.</summary>
    public Vec3 MaxImpulseMps(int node) => !HasImpulse(node) ? Vec3.Zero
        : _impulsive!.AccelerationMps2 is { } limit ? _impulsive.MaxMps.Clip(BurnShare * StepDurationS(node) * limit)
        : _impulsive.MaxMps;

    /// <summary>The rule for the free drift from a node, if any. A docking flight's last node has none.</summary>
    public KeepOutRule? KeepOutAt(int node) =>
        node == Steps && Contact is not null ? null : Legs[LegOf(node)].Find<KeepOutRule>();
}
