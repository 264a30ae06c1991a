using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Guidance.Motion;

namespace Nrho.Guidance.Rules;

/// <summary>What the cost draws a flight's end towards, besides what its rows demand.</summary>
internal enum Goal
{
    None,

    /// <summary>The origin.</summary>
    Port,

    /// <summary>The origin, but first of all rest.</summary>
    RestAtPort,
}

/// <summary>Takes the faces that one rule of one leg gives, on loading.</summary>
internal sealed class LegRows(FlightSection flight, FlightStages stages, int leg, FlightRule rule)
{
    private const int Samples = FlightStages.Samples;

    public FlightSection Flight => flight;

    public FlightStages Stages => stages;

    public List<Face> Faces { get; } = [];

    public List<IPlanFollower> Followers { get; } = [];

    public Goal Goal { get; set; }

    /// <summary>The leg's last node, before its impulse.</summary>
    public Moments End => Reaching(stages.Schedule.LastNode(leg));

    public IEnumerable<int> Steps => Enumerable.Range(stages.Schedule.FirstNode(leg), stages.Schedule.Legs[leg].Steps);

    /// <summary>The nodes that the leg owns.</summary>
    public IEnumerable<int> Nodes =>
        Enumerable.Range(0, stages.Steps + 1).Where(node => stages.Schedule.LegOf(node) == leg);

    public static Moments Tenths(int step) => new(step, 1, Samples);

    /// <summary>A node before its impulse. The first has no step before it.</summary>
    public static Moments Reaching(int node) => node == 0 ? new(0, 0, 0) : new(node - 1, Samples, Samples);

    /// <summary>Without an impulse there, only the step before can still change this state.</summary>
    public Moments AfterImpulse(int node) => stages.Schedule.HasImpulse(node) ? new(node, 0, 0) : Reaching(node);

    public void Add(Moments moments, HalfSpace limit) => Faces.Add(new(rule, leg, moments, limit));

    /// <summary>Faces for an <see cref="IPlanFollower"/> to move.</summary>
    public Face[] AddFollowing(Moments moment, int count)
    {
        Face[] faces =
        [
            .. Enumerable.Range(0, count).Select(_ => new Face(rule, leg, moment, HalfSpace.Everywhere) { Follows = true }),
        ];
        Faces.AddRange(faces);
        return faces;
    }
}
