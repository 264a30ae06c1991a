using MathNet.Numerics.LinearAlgebra;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Planning;
using Nrho.Guidance.Rules;

namespace Nrho.Ground.Products.Planning.Feedback;

/// <summary>A row of a rule, on departures from a plan.</summary>
/// <param name="Coefficients">On [s; u].</param>
/// <param name="Clearance">
/// The plan's, and the room for news. A rehearsal has no news and so uses up that room, over which flights spread.
/// </param>
/// <param name="Sigma">Of the step's own error.</param>
/// <param name="IsOnSpeed">Whether these are in m/s, and not in m.</param>
internal sealed record RuleRow(Vector<double> Coefficients, double Clearance, double Sigma, bool IsOnSpeed);

/// <summary>
/// One of the planner's stages, for departures [s; u] from its plan. s is the state, the disturbance and a constant 1,
/// and u is the burns.
/// </summary>
internal sealed class LinearStage
{
    public const int Motion = 6, One = 9, State = 10;

    private readonly FlightStages _stages;

    private LinearStage(Planner planner, int stage)
    {
        _stages = planner.Stages;
        Dynamics = Matrix<double>.Build.Dense(State, State + _stages.Shape.Inputs);
        Dynamics[One, One] = 1;
        ReadOnlySpan<double> wide = _stages.WideDynamics(stage);
        for (int i = 0; i < _stages.Carried; i++)
        {
            for (int c = 0; c < _stages.Width; c++)
            {
                Dynamics[i, PlaceOf(c)] = wide[i * _stages.WideStride + c];
            }
        }

        // A face's rows are so alike that its tightest and its last stand for all.
        Rows =
        [
            .. from face in planner.FacesInUse(stage)
               let tightest = face.FirstRow + planner.Tightness(face).Sample - face.Moments.First
               from row in new[] { tightest, face.EndRow - 1 }.Distinct()
               select Read(planner, face, row),
        ];
    }

    /// <summary>The next s, on [s; u].</summary>
    public Matrix<double> Dynamics { get; }

    public IReadOnlyList<RuleRow> Rows { get; }

    /// <summary>The N + 1 stages of a planner from <see cref="PlanOutlook.Along"/>.</summary>
    public static LinearStage[] Of(Planner planner) =>
        [.. Enumerable.Range(0, planner.Stages.Steps + 1).Select(stage => new LinearStage(planner, stage))];

    // The planner's wide stage is [x; u; a].
    private int PlaceOf(int wide) => wide < Motion ? wide
        : wide < _stages.Shape.Size ? wide - Motion + State
        : wide - _stages.Shape.Size + Motion;

    private RuleRow Read(Planner planner, Face face, int row)
    {
        int stage = face.Moments.Stage;
        StageRows rows = planner.Rows[stage];
        Vector<double> coefficients = Vector<double>.Build.Dense(Dynamics.ColumnCount);
        for (int c = 0; c < _stages.Width; c++)
        {
            coefficients[PlaceOf(c)] = rows.Columns[c * rows.Padded + row];
        }

        double room = planner.Uncertainty.Outlooks(stage)[rows.Faces.AsSpan().IndexOf(face)].Room;
        return new(
            coefficients,
            rows.Clearance(row, planner.Stage(stage), default) + room,
            planner.Uncertainty.Sigmas(stage)[row] / Math.Sqrt(planner.Uncertainty.Caution(stage)),
            face.Limit.IsOnSpeed);
    }
}
