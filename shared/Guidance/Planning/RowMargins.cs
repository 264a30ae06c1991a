using Nrho.Guidance.Motion;
using Nrho.Guidance.Rules;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;

namespace Nrho.Guidance.Planning;

/// <summary>
/// The rules' rows as the program has them, on z alone and with their margins. A wall also leaves room at its step's
/// end, and any other face room for the news before it, so that the next plan needs no sharp correction.
/// </summary>
internal sealed class RowMargins(
    FlightStages stages,
    FlightRows rows,
    PlanUncertainty uncertainty,
    RiskShares shares,
    MarginLadder ladder,
    BurnLimits limits)
{
    // Besides the news at the next node, a wall's room allows for a drift of so many σ. Once in 160 steps it is
    // greater, and the coming step's full thrust answers it. A reserve that would take longer to stop it is not counted
    // on.
    private const double DriftQuantile = 2.5;
    private const double LongestStopSteps = 10;

    // How far a margin may fall short before the step is solved again, in standard deviations: 9% more risk at 4σ.
    private const double Slack = 0.02;

    // A wider margin calls for a larger burn, which is noisier again. Overshooting ends that in a pass or two.
    private const double Overshoot = 1.3;

    private readonly int _size = stages.Shape.Size;
    private readonly double[][] _bounds = rows.NewTable();
    private readonly double[][] _columns = rows.NewTable(stages.Shape.Size);
    private readonly double[] _comingQuantiles = new double[rows.MostRows];

    /// <summary>As <see cref="StageRows.Columns"/> for z, with the margins' growth with the burns.</summary>
    public ReadOnlySpan<double> Columns(int stage) => _columns[stage];

    /// <summary>What bounds each of a stage's rows. It is infinite for a face that is not in use.</summary>
    public ReadOnlySpan<double> Bounds(int stage) => _bounds[stage];

    /// <summary>One row's value at a stage's z.</summary>
    public double Reach(int stage, int row, ReadOnlySpan<double> z)
    {
        ReadOnlySpan<double> columns = _columns[stage];
        double reach = 0;
        for (int c = 0, padded = rows[stage].Padded; c < _size; c++)
        {
            reach += columns[c * padded + row] * z[c];
        }

        return reach;
    }

    /// <summary>Follows an update of the uncertainty and the shares for the same plan.</summary>
    public void Update(ReadOnlySpan<double> plan, Vec3 disturbanceMps2)
    {
        for (int stage = uncertainty.Node; stage <= rows.LastStage; stage++)
        {
            StageRows stageRows = rows[stage];
            ReadOnlySpan<FaceOutlook> outlooks = uncertainty.Outlooks(stage);
            stageRows.Columns.AsSpan(0, _columns[stage].Length).CopyTo(_columns[stage]);
            for (int f = 0; f < outlooks.Length; f++)
            {
                Face face = stageRows.Faces[f];
                double quantile = ladder[face.Leg].Margin * shares.Quantile(outlooks[f]);
                SetMargins(face, outlooks[f], quantile);
                if (stage == uncertainty.Node)
                {
                    EaseComing(face, quantile);
                }

                if (shares.IsNear(outlooks[f]))
                {
                    Linearise(face, quantile, plan.Slice(stage * _size, _size));
                }
            }

            if (stages.IsDisturbed)
            {
                (double x, double y, double z) = -disturbanceMps2;
                Lanes.Accumulate(stageRows.Columns.AsSpan(_columns[stage].Length), [x, y, z], _bounds[stage]);
            }
        }
    }

    /// <summary>Whether the coming step keeps its margins, as they would be for its own burns' noise.</summary>
    public bool AreKept(RowSpread spread)
    {
        for (int row = 0; row < spread.Rows.Count; row++)
        {
            if (spread.Clearances[row] < (_comingQuantiles[row] - Slack) * spread.Sigmas[row])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Widens the coming step's margins for burns that turned out noisier than the last plan's, or that took it to
    /// where a following face lies otherwise.
    /// </summary>
    public void Widen(RowSpread spread, ReadOnlySpan<double> z)
    {
        int stage = uncertainty.Node;
        Span<double> bounds = _bounds[stage];
        for (int row = 0; row < spread.Rows.Count; row++)
        {
            double shortfall = _comingQuantiles[row] * spread.Sigmas[row] - spread.Clearances[row];
            if (shortfall > 0 && spread.Rows.FaceOf(row).Follows)
            {
                bounds[row] = double.PositiveInfinity;
                for (int at = row; at < _columns[stage].Length; at += spread.Rows.Padded)
                {
                    _columns[stage][at] = spread.Rows.Columns[at];
                }
            }

            if (shortfall > 0)
            {
                bounds[row] = Math.Min(bounds[row], Reach(stage, row, z) - Overshoot * shortfall);
            }
        }
    }

    private void SetMargins(Face face, in FaceOutlook outlook, double quantile)
    {
        ReadOnlySpan<double> sigmas = uncertainty.Sigmas(face.Moments.Stage);
        Span<double> bounds = _bounds[face.Moments.Stage];
        double extra = face.IsHandedOn ? HandOverM(face, outlook, quantile) - quantile * sigmas[face.EndRow - 1] : 0;
        double growth = Math.Max(0, extra) / FlightStages.Samples;
        double offset = face.Limit.Offset - ladder[face.Leg].Room * outlook.Room;
        for (int row = face.FirstRow; row < face.EndRow; row++)
        {
            offset -= growth;
            bounds[row] = offset - quantile * sigmas[row];
        }
    }

    // The clearance that the next step needs at its start, after news and while the reserve stops a drift.
    private double HandOverM(Face wall, in FaceOutlook outlook, double quantile)
    {
        int next = wall.Moments.Stage + 1;
        double speedMps = ladder[wall.Leg].Margin * DriftQuantile * outlook.DriftSigmaMps;
        double reserveMps = limits.ReserveMps(next, Actuators.Impulsive, wall.Limit.OnPosition)
            + limits.ReserveMps(next, Actuators.Electric, wall.Limit.OnPosition);
        double stopSteps = speedMps < LongestStopSteps * reserveMps ? speedMps / reserveMps : LongestStopSteps;
        return quantile * (outlook.MeasuredSigmaM + PlanUncertainty.NewsShare * outlook.NewsSigmaM)
            + speedMps * stopSteps * stages.Schedule.StepDurationS(next) / 2;
    }

    // Early in a step, thrust has hardly any hold on the position. After bad news or a missed measurement, a margin
    // there that the reserve cannot reach is paid for with risk, as far as the budget allows, and not with a violent
    // burn.
    private void EaseComing(Face face, double quantile)
    {
        int stage = face.Moments.Stage;
        ReadOnlySpan<double> sigmas = uncertainty.Sigmas(stage);
        double leastQuantile = shares.EmergencyQuantile, stepS = stages.Schedule.StepDurationS(stage);
        for (int row = face.FirstRow, sample = face.Moments.First; row < face.EndRow; row++, sample++)
        {
            double share = (double)sample / FlightStages.Samples;
            (Vec3 r, Vec3 v) = (share * stepS * face.Limit.OnPosition, face.Limit.OnVelocity);
            double reach = limits.ReserveMps(stage, Actuators.Impulsive, r + v)
                + limits.ReserveMps(stage, Actuators.Electric, share * (r / 2 + v));
            double eased = Math.Max(uncertainty.ComingClearances[row] + reach, leastQuantile * sigmas[row]);
            _bounds[stage][row] = double.MaxNumber(_bounds[stage][row], face.Limit.Offset - eased);
            _comingQuantiles[row] = Math.Min(quantile, eased / sigmas[row]);
        }
    }

    // A tilt θ moves a row by θ · t, with t = Σ u × c over the burns and their coefficients, so σ grows with a burn by
    // (c × t) var(θ)/σ. A plan that did not know this would, in a narrow cone, buy clearance with ever larger burns
    // whose noise takes away more than they gain. A relative error s moves the row by s Σ u · c, likewise.
    private void Linearise(Face face, double quantile, ReadOnlySpan<double> z)
    {
        int stage = face.Moments.Stage, padded = rows[stage].Padded;
        Actuators actuators = stages.ActuatorsAt(stage);
        Span<double> stretches = stackalloc double[Actuators.Types];
        for (int row = face.FirstRow; row < face.EndRow; row++)
        {
            Span<double> column = _columns[stage].AsSpan(row);
            Vec3 lever = Vec3.Zero;
            stretches.Clear();
            for (int burn = 0; burn < actuators.Burns; burn++)
            {
                Vec3 planned = Vec3.From(z[Actuators.At(burn)..]), plain = Coefficients(column, burn);
                lever += planned.Cross(plain);
                stretches[actuators.TypeOf(burn)] += planned.Dot(plain);
            }

            double growth = (stage == uncertainty.Node ? _comingQuantiles[row] : quantile)
                * uncertainty.Caution(stage) / uncertainty.Sigmas(stage)[row];
            for (int burn = 0; burn < actuators.Burns; burn++)
            {
                int type = actuators.TypeOf(burn), first = Actuators.At(burn) * padded;
                Vec3 plain = Coefficients(column, burn);
                Vec3 added = growth * (uncertainty.Covariance.TiltVariance * plain.Cross(lever)
                    + uncertainty.Covariance.StretchVariance(type) * stretches[type] * plain);
                (column[first], column[first + padded], column[first + 2 * padded]) = plain + added;
                _bounds[stage][row] += added.Dot(Vec3.From(z[Actuators.At(burn)..]));
            }
        }

        Vec3 Coefficients(ReadOnlySpan<double> column, int burn)
        {
            int first = Actuators.At(burn) * padded;
            return new(column[first], column[first + padded], column[first + 2 * padded]);
        }
    }
}
