using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Guidance.Motion;

namespace Nrho.Guidance.Rules;

/// <summary>The rows that all the rules of a flight give, stage by stage.</summary>
internal sealed class FlightRows
{
    private readonly StageRows[] _stages;
    private readonly int[] _firstFaces;

    /// <param name="flight">It has the rules.</param>
    /// <param name="stages">Its stages.</param>
    /// <param name="applies">Given a leg's index and one of its rules, whether to keep it. Null keeps all.</param>
    public FlightRows(FlightSection flight, FlightStages stages, Func<int, FlightRule, bool>? applies = null)
    {
        List<LegRows> all = [];
        foreach ((int index, FlightLeg leg) in stages.Schedule.Legs.Index())
        {
            foreach (FlightRule rule in leg.Rules.Where(rule => applies?.Invoke(index, rule) ?? true))
            {
                all.Add(new(flight, stages, index, rule));
                RuleCatalog.AddRows(rule, all[^1]);
                Goal = all[^1].Goal == Goal.None ? Goal : all[^1].Goal;
            }
        }

        ILookup<int, Face> faces = all.SelectMany(rows => rows.Faces).ToLookup(face => face.Moments.Stage);
        ILookup<int, IPlanFollower> followers =
            all.SelectMany(rows => rows.Followers).ToLookup(follower => follower.Faces[0].Moments.Stage);
        (_stages, _firstFaces) = (new StageRows[stages.Steps + 1], new int[stages.Steps + 2]);
        for (int stage = 0; stage <= stages.Steps; stage++)
        {
            foreach (Face wall in faces[stage].Where(face => face.IsWall))
            {
                bool IsSame(Face other) => other.IsWall && other.Limit == wall.Limit;
                (wall.IsInherited, wall.IsHandedOn) = (faces[stage - 1].Any(IsSame), faces[stage + 1].Any(IsSame));
            }

            StageRows rows = _stages[stage] = new(stages, stage, [.. faces[stage]], [.. followers[stage]]);
            _firstFaces[stage + 1] = _firstFaces[stage] + rows.Faces.Length;
            MostRows = Math.Max(MostRows, rows.Padded);
            LastWithNewFaces = rows.HasNewFaces ? stage : LastWithNewFaces;
            LastStage = rows.Count > 0 ? stage : LastStage;
        }
    }

    public Goal Goal { get; }

    /// <summary>Of any stage, with the padding.</summary>
    public int MostRows { get; }

    /// <summary>The last stage that has rows.</summary>
    public int LastStage { get; }

    /// <summary>The last stage that <see cref="StageRows.HasNewFaces"/>, or zero.</summary>
    public int LastWithNewFaces { get; }

    /// <summary>Whether any face keeps room for news.</summary>
    public bool HasRoom => LastWithNewFaces > 0;

    public int FaceCount => _firstFaces[^1];

    public StageRows this[int stage] => _stages[stage];

    /// <summary>How many faces the earlier stages have.</summary>
    public int FirstFace(int stage) => _firstFaces[stage];

    /// <summary>For each stage, an array with some padded entries for each row.</summary>
    public double[][] NewTable(int entries = 1) => [.. _stages.Select(rows => new double[entries * rows.Padded])];
}
