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

    /// <summary>The nodes that the leg owns.</summary>
    public IEnumerable<int> Nodes =>
        Enumerable.Range(0, stages.Steps + 1).Where(node => stages.Schedule.LegOf(node) == leg);

    /// <summary>A node before its impulse. The first has no step before it.</summary>
    public static Moments Reaching(int node) => node == 0 ? new(0, 0, 0) : new(node - 1, Samples, Samples);

    /// <summary>Without an impulse there, only the step before can still change this state.</summary>
    public Moments AfterImpulse(int node) => stages.Schedule.HasImpulse(node) ? new(node, 0, 0) : Reaching(node);

    public void Add(Moments moments, HalfSpace limit) => Faces.Add(new(rule, leg, moments, limit));

    /// <summary>Faces that never move, at each of the moments that the rule judges.</summary>
    public void Keep(params IEnumerable<HalfSpace> limits) =>
        Faces.AddRange(from moments in Judged() from limit in limits select new Face(rule, leg, moments, limit));

    /// <summary>Faces for an <see cref="IPlanFollower"/> to move.</summary>
    public Face[] AddFollowing(Moments moment, int count)
    {
        var faces = new Face[count];
        for (int i = 0; i < count; i++)
        {
            Faces.Add(faces[i] = new(rule, leg, moment, HalfSpace.Everywhere) { Follows = true });
        }

        return faces;
    }

    private IEnumerable<Moments> Judged()
    {
        if (Judges(RuleMoments.Drifts | RuleMoments.Contact))
        {
            throw new InvalidOperationException($"The rule {rule.Name} judges a state that no stage has.");
        }

        (bool tenths, bool impulses) = (Judges(RuleMoments.Tenths), Judges(RuleMoments.AfterImpulses));
        foreach (int node in Nodes)
        {
            Moments after = AfterImpulse(node);
            bool hasOwnStart = after.Stage == node;
            if (tenths && node < stages.Steps)
            {
                yield return new(node, impulses && hasOwnStart ? 0 : 1, Samples);
            }

            // A node without an impulse is the last tenth of the step before, which may be another leg's.
            bool isAmongTenths = tenths && (hasOwnStart ? node < stages.Steps : node > stages.Schedule.FirstNode(leg));
            if (impulses && !isAmongTenths)
            {
                yield return after;
            }
        }

        if (Judges(RuleMoments.LegEnd))
        {
            yield return End;
        }

        if (Judges(RuleMoments.FlightEnd))
        {
            yield return AfterImpulse(stages.Steps);
        }
    }

    private bool Judges(RuleMoments moments) => (rule.Moments & moments) != 0;
}
