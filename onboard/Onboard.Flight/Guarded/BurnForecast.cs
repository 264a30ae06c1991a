using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Guarded;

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

/// <summary>The mean and the errors of the coming stage's z = [x; u], for commanded burns.</summary>
internal sealed class BurnForecast
{
    private const int State = StageShape.State;

    private readonly Actuators _actuators;
    private readonly ErrorModel _errors;
    private readonly double[] _mean;
    private readonly double[] _sensitivity;
    private readonly int _stride;

    public BurnForecast(Actuators actuators, ErrorModel errors)
    {
        (_actuators, _errors) = (actuators, errors);
        _stride = Lanes.RoundUp(ChaserEstimate.Size);
        _mean = new double[actuators.Shape.Stride];
        _sensitivity = new double[actuators.Shape.Size * _stride];
        ThrustNoise = new(actuators.Shape.Size);
        PointingNoise = new(actuators.Shape.Size);
    }

    public ReadOnlySpan<double> Mean => _mean;

    /// <summary>The derivative of z by the estimate's errors, as padded rows.</summary>
    public ReadOnlySpan<double> Sensitivity => _sensitivity;

    public Covariance ThrustNoise { get; }

    public Covariance PointingNoise { get; }

    public void Update(ChaserEstimate estimate, ReadOnlySpan<Vec3> commanded, ThrusterBehaviour behaviour)
    {
        Array.Clear(_mean);
        Array.Clear(_sensitivity);
        ThrustNoise.Clear();
        PointingNoise.Clear();
        estimate.State.CopyTo(_mean);
        for (int i = 0; i < State; i++)
        {
            _sensitivity[i * _stride + i] = 1;
        }

        Span<Vec3> applied = stackalloc Vec3[_actuators.Burns];
        for (int type = 0; type < Actuators.Types; type++)
        {
            ref readonly ThrusterType thrusters = ref _actuators[type];
            if (behaviour == ThrusterBehaviour.AlwaysFiring
                || (behaviour != ThrusterBehaviour.Silent && _actuators.Fires(type, commanded)))
            {
                Fire(estimate, type, commanded, applied);
            }

            if ((behaviour, type) is (ThrusterBehaviour.ImpulseFault, Actuators.Impulsive)
                or (ThrusterBehaviour.ThrustFault, Actuators.Electric))
            {
                _errors.AddToBurns(type, thrusters.Max.LengthSquared * Mat3.Identity, ThrustNoise);
            }
        }

        double tilt = _errors.PointingVariance;
        ErrorModel.AddPointing(applied, tilt, tilt + estimate.MisalignmentVariance, PointingNoise);
    }

    /// <summary>The covariance of z: the estimate's errors and both kinds of noise.</summary>
    public void TotalErrors(ChaserEstimate estimate, Covariance total)
    {
        total.SetLeading(ThrustNoise);
        total.Add(PointingNoise);
        total.AddTransformed(_sensitivity, estimate.Errors);
    }

    // u = g R (command + bias), so that δu = δθ × u + g R δbias.
    private void Fire(ChaserEstimate estimate, int type, ReadOnlySpan<Vec3> commanded, Span<Vec3> applied)
    {
        Mat3 turn = _errors.MeanGain * estimate.Misalignment;
        for (int burn = _actuators[type].First; burn < _actuators[type].End; burn++)
        {
            applied[burn] = turn * (commanded[burn] + estimate.Bias(type));
            applied[burn].CopyTo(_mean.AsSpan(Actuators.At(burn)));
            Mat3 tilt = Mat3.CrossProduct(-applied[burn]);
            for (int axis = 0; axis < 3; axis++)
            {
                Span<double> row = _sensitivity.AsSpan((Actuators.At(burn) + axis) * _stride, _stride);
                tilt[axis].CopyTo(row[ChaserEstimate.MisalignmentAt..]);
                turn[axis].CopyTo(row[ChaserEstimate.BiasAt(type)..]);
            }
        }

        _errors.AddToBurns(type, _errors.Additive(type, estimate.Misalignment), ThrustNoise);
    }
}
