using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Numerics;

namespace Nrho.Guidance.Uncertainty;

/// <summary>
/// What is believed of the chaser, with the covariance of the errors in this order: the state as a noiseless sensor
/// would see it, the thrusters' misalignment, and each thruster type's bias in m/s over the flight's first step. If the
/// package states any of them, there follow each type's relative error, the sensor's relative error and rotation, and
/// the disturbance. The error of a rotation is a small further turn.
/// </summary>
/// <remarks>
/// To keep the seen state, and not the true one, leaves the measurement linear however little is known of the sensor.
/// </remarks>
internal sealed class ChaserEstimate(FlightStages stages, ErrorModel errors)
{
    public const int MisalignmentAt = 6;
    public const int SensorScaleAt = 17;
    public const int BearingAt = 18;
    public const int DisturbanceAt = 21;

    private const int StateSize = 6;
    private const int FurtherAt = 15;
    private const int FullSize = 24;

    // Against χ² of six degrees of freedom: a start that scatters as stated passes this once in 25,000 flights.
    private const double UnlikelyStart = 30;

    private readonly Vec3[] _bias = new Vec3[Actuators.Types];
    private readonly double[] _thrustScale = new double[Actuators.Types];

    public LvlhState Seen { get; set; }

    public LvlhState State => errors.HasSensorBias ? Turned(FromSensor, Seen) : Seen;

    /// <summary>From the axes in which burns are commanded to the flight's frame.</summary>
    public Mat3 Misalignment { get; private set; } = Mat3.Identity;

    /// <summary>The log of 1 + s.</summary>
    public double SensorScale { get; private set; }

    public Mat3 Bearing { get; private set; } = Mat3.Identity;

    /// <summary>From a true vector to the seen one.</summary>
    public Mat3 ToSensor => Math.Exp(SensorScale) * Bearing;

    public Mat3 FromSensor => Math.Exp(-SensorScale) * Bearing.Transposed();

    public Vec3 DisturbanceMps2 { get; private set; }

    /// <summary>Whether this node gave no usable measurement.</summary>
    public bool IsBlind { get; set; }

    public Covariance Errors { get; } = new(errors.HasFurtherBiases ? FullSize : FurtherAt);

    /// <summary>False once absurd measurements or settings have made the arithmetic overflow.</summary>
    public bool IsFinite => State.IsFinite
        && (Misalignment.Row0 + _bias[0] + _bias[1] + DisturbanceMps2).IsFinite
        && double.IsFinite(_thrustScale[0] + _thrustScale[1] + Errors.TraceWith(Errors));

    public static int BiasAt(int type) => 9 + 3 * type;

    public static int ThrustScaleAt(int type) => FurtherAt + type;

    public static LvlhState Turned(in Mat3 map, in LvlhState state) =>
        new(map * state.PositionM, map * state.VelocityMps);

    public Vec3 Bias(int type) => _bias[type];

    /// <summary>1 + s. It is kept above a half, so that no command is divided by nothing.</summary>
    public double ThrustGain(int type) => Math.Max(1 + _thrustScale[type], 0.5);

    /// <summary>The variance of an entry, which is zero for one that is not estimated.</summary>
    public double Variance(int entry) => entry < Errors.Size ? Errors[entry, entry] : 0;

    /// <summary>The package's priors. The state is not known yet.</summary>
    public void Reset()
    {
        FlightSection flight = errors.Flight;
        (Seen, Misalignment, IsBlind) = (default, Mat3.Identity, false);
        (SensorScale, Bearing, DisturbanceMps2) = (0, Mat3.Identity, Vec3.Zero);
        Array.Clear(_bias);
        Array.Clear(_thrustScale);
        Errors.Clear();
        SetPrior(ThrustScaleAt(Actuators.Impulsive), flight.Impulsive?.ScaleSigma ?? 0);
        SetPrior(ThrustScaleAt(Actuators.Electric), flight.Electric?.ScaleSigma ?? 0);
        SetPrior(SensorScaleAt, flight.Navigation.ScaleSigma);
        for (int axis = 0; axis < 3; axis++)
        {
            SetPrior(MisalignmentAt + axis, flight.Pointing.BiasSigmaRad);
            SetPrior(BearingAt + axis, flight.Navigation.BearingBiasSigmaRad);
            SetPrior(DisturbanceAt + axis, flight.DisturbanceSigmaMps2);
            for (int type = 0; type < Actuators.Types; type++)
            {
                // The σ of a uniform law.
                SetPrior(BiasAt(type) + axis, stages.ActuatorsAt(0)[type].BiasMax[axis] / Math.Sqrt(3));
            }
        }
    }

    /// <summary>
    /// Follows <see cref="Reset"/> at the first node, and says whether the state is now known. The planned start counts
    /// as far as the package states its scatter, unless the measurement speaks against it.
    /// </summary>
    public bool Begin(LvlhState? measured)
    {
        bool isKnown = errors.Flight.Scatter is { PositionSigmaM: > 0, VelocitySigmaMps: > 0 };
        if (isKnown)
        {
            TakePlannedStart();
        }

        if (measured is { } seen && !(isKnown && TryCorrect(seen)))
        {
            Restart(seen);
        }

        return isKnown || measured is not null;
    }

    /// <summary>Takes another estimate's mean.</summary>
    public void SetMean(ChaserEstimate other)
    {
        (Seen, Misalignment) = (other.Seen, other.Misalignment);
        (SensorScale, Bearing, DisturbanceMps2) = (other.SensorScale, other.Bearing, other.DisturbanceMps2);
        other._bias.CopyTo(_bias, 0);
        other._thrustScale.CopyTo(_thrustScale, 0);
    }

    /// <summary>Forgets the state, and takes it from one measurement.</summary>
    public void Restart(in LvlhState measured)
    {
        Seen = measured;
        for (int i = 0; i < StateSize; i++)
        {
            for (int j = 0; j < Errors.Size; j++)
            {
                Errors[i, j] = Errors[j, i] = 0;
            }

            Errors[i, i] = errors.NavigationVariance(i, measured.PositionM.Length);
        }
    }

    /// <summary>The Kalman update, one entry of the measurement at a time.</summary>
    public void Correct(ReadOnlySpan<double> innovation, double positionVariance, double velocityVariance)
    {
        Span<double> change = stackalloc double[FullSize];
        for (int entry = 0; entry < StateSize; entry++)
        {
            double noise = entry < 3 ? positionVariance : velocityVariance;
            ReadOnlySpan<double> gain = Errors.Observe(entry, noise, out double variance);
            double surprise = (innovation[entry] - change[entry]) / variance;
            for (int i = 0; i < Errors.Size; i++)
            {
                change[i] += gain[i] * surprise;
            }
        }

        Seen += LvlhState.From(change);
        Misalignment = Mat3.Rotation(Vec3.From(change[MisalignmentAt..])) * Misalignment;
        Bearing = Mat3.Rotation(Vec3.From(change[BearingAt..])) * Bearing;
        SensorScale += change[SensorScaleAt];
        DisturbanceMps2 += Vec3.From(change[DisturbanceAt..]);
        for (int type = 0; type < Actuators.Types; type++)
        {
            _bias[type] += Vec3.From(change[BiasAt(type)..]);
            _thrustScale[type] += change[ThrustScaleAt(type)];
        }
    }

    /// <summary>Adds to six padded rows how the sensor's errors move a seen state: by δs x + δθ × x.</summary>
    /// <param name="seen">x.</param>
    /// <param name="map">Applied to each of the two changes.</param>
    /// <param name="rows">Derivatives by this estimate's errors.</param>
    public void AddSensorColumns(in LvlhState seen, in Mat3 map, Span<double> rows)
    {
        for (int i = 0; i < StateSize; i++)
        {
            Vec3 vector = i < 3 ? seen.PositionM : seen.VelocityMps;
            Span<double> row = rows[(i * Errors.Stride)..];
            row[SensorScaleAt] += map[i % 3].Dot(vector);
            (Vec3.From(row[BearingAt..]) + vector.Cross(map[i % 3])).CopyTo(row[BearingAt..]);
        }
    }

    private void SetPrior(int entry, double sigma)
    {
        if (entry < Errors.Size)
        {
            Errors[entry, entry] = sigma * sigma;
        }
    }

    // The seen start is off by its scatter, and by what the sensor makes of it.
    private void TakePlannedStart()
    {
        (double positionM, double velocityMps) = errors.Flight.Scatter;
        Seen = errors.Flight.PlannedStart;
        Span<double> rows = stackalloc double[StateSize * Errors.Stride];
        if (errors.HasSensorBias)
        {
            AddSensorColumns(Seen, Mat3.Identity, rows);
        }

        for (int i = 0; i < StateSize; i++)
        {
            Errors[i, i] = i < 3 ? positionM * positionM : velocityMps * velocityMps;
        }

        for (int k = SensorScaleAt; k < DisturbanceAt && errors.HasSensorBias; k++)
        {
            for (int i = 0; i < StateSize; i++)
            {
                Errors[i, k] = Errors[k, i] = rows[i * Errors.Stride + k] * Errors[k, k];
                for (int j = 0; j < StateSize; j++)
                {
                    Errors[i, j] += Errors[i, k] * rows[j * Errors.Stride + k];
                }
            }
        }
    }

    private bool TryCorrect(in LvlhState measured)
    {
        Span<double> innovation = stackalloc double[StateSize];
        (measured - Seen).CopyTo(innovation);
        double rangeM = Seen.PositionM.Length, misfit = 0;
        for (int i = 0; i < StateSize; i++)
        {
            misfit += innovation[i] * innovation[i] / (Errors[i, i] + errors.NavigationVariance(i, rangeM));
        }

        if (misfit < UnlikelyStart)
        {
            Correct(innovation, errors.NavigationVariance(0, rangeM), errors.NavigationVariance(3, rangeM));
        }

        return misfit < UnlikelyStart;
    }
}
