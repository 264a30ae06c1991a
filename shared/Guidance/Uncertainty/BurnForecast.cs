using Nrho.Guidance.Motion;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Guidance.Uncertainty;

/// <summary>What the thrusters may have done with a command.</summary>
internal enum ThrusterBehaviour
{
    AsStated,

    /// <summary>As stated, but even an impulse that is too short fires. Plans assume this.</summary>
    AlwaysFiring,

    /// <summary>None fired.</summary>
    Silent,

    /// <summary>The impulse was off by something of the order of its bound.</summary>
    ImpulseFault,

    /// <summary>The same for the electric thrust.</summary>
    ThrustFault,
}

/// <summary>The mean and the errors of the coming wide stage [x; u; a], for commanded burns.</summary>
internal sealed class BurnForecast(FlightStages stages, ErrorModel errors, int estimateSize)
{
    private const int State = StageShape.State;

    private readonly int _stride = Lanes.RoundUp(estimateSize);
    private readonly double[] _mean = new double[stages.WideStride];
    private readonly double[] _sensitivity = new double[stages.Width * Lanes.RoundUp(estimateSize)];

    public ReadOnlySpan<double> Mean => _mean;

    /// <summary>The derivative of the stage by the estimate's errors, as padded rows.</summary>
    public ReadOnlySpan<double> Sensitivity => _sensitivity;

    public Covariance ThrustNoise { get; } = new(stages.Width);

    public Covariance PointingNoise { get; } = new(stages.Width);

    public void Update(int node, ChaserEstimate estimate, ReadOnlySpan<Vec3> commanded, ThrusterBehaviour behaviour)
    {
        Array.Clear(_mean);
        Array.Clear(_sensitivity);
        ThrustNoise.Clear();
        PointingNoise.Clear();
        TakeState(estimate);

        Actuators actuators = stages.ActuatorsAt(node);
        Span<Vec3> applied = stackalloc Vec3[actuators.Burns];
        for (int type = 0; type < Actuators.Types; type++)
        {
            ref readonly ThrusterType thrusters = ref actuators[type];
            if (behaviour == ThrusterBehaviour.AlwaysFiring
                || (behaviour != ThrusterBehaviour.Silent && actuators.Fires(type, commanded)))
            {
                Fire(estimate, type, thrusters, commanded, applied);
            }

            if ((behaviour, type) is (ThrusterBehaviour.ImpulseFault, Actuators.Impulsive)
                or (ThrusterBehaviour.ThrustFault, Actuators.Electric))
            {
                ErrorModel.AddToBurns(thrusters, thrusters.Max.LengthSquared * Mat3.Identity, ThrustNoise);
            }
        }

        double tilt = errors.PointingVariance;
        double misalignment = estimate.Errors.MeanVariance(ChaserEstimate.MisalignmentAt);
        ErrorModel.AddPointing(applied, tilt, tilt + misalignment, PointingNoise);
    }

    /// <summary>The covariance of the stage: the estimate's errors and both kinds of noise.</summary>
    public void TotalErrors(ChaserEstimate estimate, Covariance total)
    {
        total.SetLeading(ThrustNoise);
        total.Add(PointingNoise);
        total.AddTransformed(_sensitivity, estimate.Errors);
    }

    /// <summary>Until the next update, the stage's state is as the sensor sees it, and has none of its bias.</summary>
    public void IgnoreSensorBias()
    {
        for (int i = 0; i < State; i++)
        {
            Span<double> row = _sensitivity.AsSpan(i * _stride, _stride);
            row[ChaserEstimate.SensorScaleAt..ChaserEstimate.DisturbanceAt].Clear();
        }
    }

    private void TakeState(ChaserEstimate estimate)
    {
        estimate.State.CopyTo(_mean);
        Mat3 fromSensor = errors.HasSensorBias ? estimate.FromSensor : Mat3.Identity;
        for (int i = 0; i < State; i++)
        {
            fromSensor[i % 3].CopyTo(_sensitivity.AsSpan(i * _stride + i / 3 * 3));
        }

        if (errors.HasSensorBias)
        {
            estimate.AddSensorColumns(estimate.Seen, -1 * fromSensor, _sensitivity);
        }

        for (int axis = 0; stages.IsDisturbed && axis < 3; axis++)
        {
            _mean[stages.Shape.Size + axis] = estimate.DisturbanceMps2[axis];
            _sensitivity[(stages.Shape.Size + axis) * _stride + ChaserEstimate.DisturbanceAt + axis] = 1;
        }
    }

    // u = g R ((1 + s) command + bias), so that δu = δθ × u + g R (δs command + δbias).
    private void Fire(
        ChaserEstimate estimate, int type, in ThrusterType thrusters, ReadOnlySpan<Vec3> commanded, Span<Vec3> applied)
    {
        Mat3 turn = errors.MeanGain * estimate.Misalignment;
        for (int burn = thrusters.First; burn < thrusters.End; burn++)
        {
            applied[burn] =
                turn * (estimate.ThrustGain(type) * commanded[burn] + thrusters.BiasShare * estimate.Bias(type));
            applied[burn].CopyTo(_mean.AsSpan(Actuators.At(burn)));
            Mat3 tilt = Mat3.CrossProduct(-applied[burn]);
            for (int axis = 0; axis < 3; axis++)
            {
                Span<double> row = _sensitivity.AsSpan((Actuators.At(burn) + axis) * _stride, _stride);
                tilt[axis].CopyTo(row[ChaserEstimate.MisalignmentAt..]);
                (thrusters.BiasShare * turn[axis]).CopyTo(row[ChaserEstimate.BiasAt(type)..]);
                if (errors.HasThrustScale)
                {
                    row[ChaserEstimate.ThrustScaleAt(type)] = turn[axis].Dot(commanded[burn]);
                }
            }
        }

        ErrorModel.AddToBurns(thrusters, errors.Additive(thrusters, estimate.Misalignment), ThrustNoise);
    }
}
