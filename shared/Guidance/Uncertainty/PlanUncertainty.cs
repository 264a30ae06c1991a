using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Rules;
using Nrho.Numerics;

namespace Nrho.Guidance.Uncertainty;

/// <summary>How one face looks along a plan, in its own unit.</summary>
/// <param name="LeastQuantile">The plan's least clearance beyond the room, in standard deviations.</param>
/// <param name="Room">For what measurements will change before its step, unless the step before leaves that.</param>
/// <param name="MeasuredSigmaM">Of a wall that is handed on: the σ left by the measurement at the step's end.</param>
/// <param name="NewsSigmaM">Of such a wall: the σ of the change that this measurement makes to the estimate.</param>
/// <param name="DriftSigmaMps">Of such a wall: the σ of the speed towards it at the step's end.</param>
internal record struct FaceOutlook(
    double LeastQuantile,
    double Room,
    double MeasuredSigmaM = 0,
    double NewsSigmaM = 0,
    double DriftSigmaMps = 0);

/// <summary>
/// The closed-loop uncertainty of every row along a plan. The plan is redone at every node, so a step is uncertain only
/// by what is unknown at its own start: the filter's error there, and the noise of its own burns.
/// </summary>
internal sealed class PlanUncertainty(FlightStages stages, FlightRows rows, ErrorModel errors, int estimateSize)
{
    /// <summary>
    /// A row that its own step's burns can hardly move needs room for news at its node of this share of a margin's
    /// quantile. Less brings a closer arrival, and more sharp burns.
    /// </summary>
    public const double NewsShare = 0.85;

    // After one missed measurement the next may be missed too. The error then goes on growing for this share of a step
    // before thrust can answer it.
    private const double BlindShare = 0.5;

    // A later face leaves room for news of this share of a margin's quantile. Without any, a plan comes to sit in the
    // wedge between two faces, where a late correction is very dear. With more, the room costs more than it saves.
    private const double RoomShare = 0.25;

    private readonly int _size = stages.Shape.Size;
    private readonly BurnForecast _forecast = new(stages, errors, estimateSize);
    private readonly RowSpread _spread = new(stages, rows);
    private readonly Covariance _stage = new(stages.Width);
    private readonly double[] _wide = new double[stages.WideStride];
    private readonly double[][] _sigmas = rows.NewTable();
    private readonly double[] _cautions = new double[stages.Steps + 1];
    private readonly double[] _comingClearances = new double[rows.MostRows];
    private readonly FaceOutlook[] _outlooks = new FaceOutlook[rows.FaceCount];
    private double _comingRangeM;

    /// <summary>The node of the last <see cref="Update"/>, at which the coming step starts.</summary>
    public int Node { get; private set; }

    /// <summary>The coming step's clearances, were the last plan's burns commanded now.</summary>
    public ReadOnlySpan<double> ComingClearances => _comingClearances;

    public PlanCovariance Covariance { get; } = new(stages, errors);

    /// <summary>False for a plan without margins, whose faces then follow its mean alone.</summary>
    public bool HasMargins { get; init; } = true;

    /// <summary>See <see cref="Expectation.Lean"/>.</summary>
    public Vec3 Lean { get; set; }

    /// <summary>The factor that a stage's variances have in them: see <see cref="NoiseLevels.Caution"/>.</summary>
    public double Caution(int stage) => _cautions[stage];

    public ReadOnlySpan<double> Sigmas(int stage) => _sigmas[stage];

    /// <summary>In the order of the stage's faces.</summary>
    public Span<FaceOutlook> Outlooks(int stage) => _outlooks.AsSpan(rows.FirstFace(stage), rows[stage].Faces.Length);

    /// <param name="node">The present node.</param>
    /// <param name="plan">The last plan, whose burns and ranges set the noise, and which the faces follow.</param>
    /// <param name="estimate">The present estimate.</param>
    /// <param name="commanded">The plan's first burns, as they would be commanded.</param>
    public void Update(int node, ReadOnlySpan<double> plan, ChaserEstimate estimate, ReadOnlySpan<Vec3> commanded)
    {
        (Node, _comingRangeM) = (node, RangeM(plan[(node * _size)..]));
        Covariance.Begin(estimate);
        for (int stage = node; stage <= rows.LastStage; stage++)
        {
            ReadOnlySpan<double> z = plan[(stage * _size)..];
            z[.._size].CopyTo(_wide);
            if (stages.IsDisturbed)
            {
                estimate.DisturbanceMps2.CopyTo(_wide.AsSpan(_size));
            }

            _cautions[stage] = CautionOf(stage);
            if (stage == node)
            {
                SpreadComingStage(estimate, commanded);
            }
            else
            {
                SpreadLaterStage(stage, z);
            }

            _spread.Sigmas.CopyTo(_sigmas[stage]);
            Record(stage, Vec3.From(z[_size..]), mayBeMissed: stage == node && estimate.IsBlind);
        }
    }

    /// <summary>The spread of the coming step for some commanded burns. It lasts until the next call.</summary>
    public RowSpread SpreadOf(ChaserEstimate estimate, ReadOnlySpan<Vec3> commanded, ThrusterBehaviour behaviour)
    {
        _forecast.Update(Node, estimate, commanded, behaviour);
        _forecast.TotalErrors(estimate, _stage);
        Spread(Node, _forecast.Mean, _forecast.Mean, _comingRangeM);
        return _spread;
    }

    // A wall's margin is handed from step to step, so it keeps the present caution to its leg's end. Elsewhere, the
    // measurements on the way will have lessened the caution.
    private double CautionOf(int stage) =>
        rows[stage].HasWalls && stages.Schedule.LegOf(stage) == stages.Schedule.LegOf(Node)
            ? errors.Levels.Caution
            : errors.Levels.CautionAfter(stage - Node);

    private double RangeM(ReadOnlySpan<double> z) => Math.Max(Vec3.From(z).Length, Vec3.From(z[_size..]).Length);

    // The faces follow the last plan and not the new estimate, so that bad news cannot flip the side that it passes on.
    private void SpreadComingStage(ChaserEstimate estimate, ReadOnlySpan<Vec3> commanded)
    {
        _forecast.Update(Node, estimate, commanded, ThrusterBehaviour.AlwaysFiring);
        _forecast.TotalErrors(estimate, _stage);
        Spread(Node, _wide, _forecast.Mean, _comingRangeM);
        _spread.Clearances.CopyTo(_comingClearances);
        if (errors.HasSensorBias)
        {
            _forecast.IgnoreSensorBias();
            _forecast.TotalErrors(estimate, _stage);
        }

        Covariance.Advance(Node, _stage, _comingRangeM);
    }

    private void SpreadLaterStage(int stage, ReadOnlySpan<double> z)
    {
        double rangeM = RangeM(z);
        Covariance.SetStage(stage, z, _stage);
        Covariance.Advance(stage, _stage, rangeM);
        Covariance.AddSensorBias(LvlhState.From(z), _stage);
        Spread(stage, _wide, _wide, rangeM);
    }

    private void Spread(int stage, ReadOnlySpan<double> followed, ReadOnlySpan<double> mean, double rangeM)
    {
        if (rows[stage].Followers.Length > 0)
        {
            double quantile = HasMargins ? errors.Levels.TypicalQuantile * Math.Sqrt(_cautions[stage]) : 0;
            rows[stage].Follow(followed, _stage, quantile, Lean);
        }

        _spread.Update(rows[stage], mean, _stage, errors.ModelError(stage, rangeM), _cautions[stage]);
    }

    // Also takes the covariance past the measurement at the step's end.
    private void Record(int stage, Vec3 endM, bool mayBeMissed)
    {
        StageRows stageRows = rows[stage];
        Span<FaceOutlook> outlooks = Outlooks(stage);
        double caution = _cautions[stage];
        for (int f = 0; f < outlooks.Length; f++)
        {
            Face face = stageRows.Faces[f];
            (double latest, double recent) = stage == Node || face.IsInherited || face.Limit == HalfSpace.Everywhere
                ? default
                : Covariance.NewsVariance(stageRows.Columns.AsSpan(face.EndRow - 1), stageRows.Padded);
            double room = errors.Levels.TypicalQuantile
                * Math.Max(RoomShare * Sigma(recent), (1 - face.Grip) * NewsShare * Sigma(latest));
            outlooks[f] = new(_spread.LeastQuantile(face, room), room);
        }

        Mat3 velocity = Covariance.Velocity;
        Covariance.Measure(stage, endM.Length, withNews: stage < rows.LastWithNewFaces);
        Mat3 position = Covariance.SeenPosition;
        for (int f = 0; f < outlooks.Length; f++)
        {
            if (stageRows.Faces[f] is { IsHandedOn: true, Limit.OnPosition: var normal } wall)
            {
                double before = _spread.Sigmas[wall.EndRow - 1], drift = Sigma(normal.Dot(velocity * normal));
                double measured = Sigma(normal.Dot(position * normal) + Covariance.SensorVariance(normal, endM));
                double after = Math.Min(measured, before);
                (outlooks[f].MeasuredSigmaM, outlooks[f].NewsSigmaM, outlooks[f].DriftSigmaMps) = mayBeMissed
                    ? (before + BlindShare * stages.Schedule.StepDurationS(stage) * drift, 0, drift)
                    : (after, Math.Sqrt(before * before - after * after), drift);
            }
        }

        double Sigma(double variance) => Math.Sqrt(Math.Max(0, caution * variance));
    }
}
