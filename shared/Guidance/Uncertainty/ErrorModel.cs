using Nrho.Contracts.Model;
using Nrho.Guidance.Motion;
using Nrho.Numerics;

namespace Nrho.Guidance.Uncertainty;

/// <summary>
/// The random errors of one step, as the package states them, times the levels that the flight has shown.
/// </summary>
internal sealed class ErrorModel(FlightSection flight, FlightStages stages)
{
    // Floors that keep a filter with perfect sensors and thrusters positive definite. They also cover the errors of
    // the ground's integration.
    private const double LeastPositionErrorM = 1e-3;
    private const double LeastVelocityErrorMps = 1e-6;
    private const double LeastNavigationShare = 1e-2;

    // A tilt θ shortens a burn by ½|θ|² of its length, which is exponentially distributed with the mean σ². Out to five
    // standard deviations, a normal law with this many times σ² as its own has the heavier tail.
    private const double ShorteningSigmas = 3;

    // Beyond a σ of half a radian the small-angle gain means nothing, and to divide by it would only inflate the burns.
    private const double GreatestTiltVariance = 0.25;

    // Half of the risk is planned for, and a plan comes near about ten pairs of a face and a step.
    private const double TypicalRiskShare = 0.05;

    public FlightSection Flight => flight;

    public NoiseLevels Levels { get; } = new(Tails.NormalQuantile(TypicalRiskShare * flight.Tuning.Risk));

    /// <summary>Whether the sensor has a fixed error.</summary>
    public bool HasSensorBias { get; } = flight.Navigation is { ScaleSigma: > 0 } or { BearingBiasSigmaRad: > 0 };

    /// <summary>Whether a thruster type has a fixed relative error.</summary>
    public bool HasThrustScale { get; } = flight.Impulsive?.ScaleSigma > 0 || flight.Electric?.ScaleSigma > 0;

    /// <summary>Whether any fixed error besides the misalignment and the thrusters' biases is estimated.</summary>
    public bool HasFurtherBiases => HasSensorBias || HasThrustScale || stages.IsDisturbed;

    public double PointingVariance =>
        Levels[NoiseSource.Pointing] * flight.Pointing.SigmaRad * flight.Pointing.SigmaRad;

    /// <summary>The mean length of an applied burn over the commanded one.</summary>
    public double MeanGain => Math.Exp(-Math.Min(PointingVariance, GreatestTiltVariance));

    /// <summary>The covariance of one thruster type's additive noise, in the flight's frame.</summary>
    public Mat3 Additive(in ThrusterType thrusters, in Mat3 misalignment)
    {
        (double x, double y, double z) = thrusters.Sigma;
        Mat3 variances = new(x * x * Vec3.UnitX, y * y * Vec3.UnitY, z * z * Vec3.UnitZ);
        Mat3 floor = LeastVelocityErrorMps * LeastVelocityErrorMps * Mat3.Identity;
        return Levels[NoiseSource.Thrust] * (misalignment * variances * misalignment.Transposed() + floor);
    }

    /// <summary>Adds an error that is the same in all of one type's burns to the covariance of a stage.</summary>
    public static void AddToBurns(in ThrusterType thrusters, in Mat3 error, Covariance stage)
    {
        for (int a = thrusters.First; a < thrusters.End; a++)
        {
            for (int b = thrusters.First; b < thrusters.End; b++)
            {
                stage.AddBlock(Actuators.At(a), Actuators.At(b), error);
            }
        }
    }

    /// <summary>Adds the effect of one tilt of all the burns: θ × u to first order, and the shortening.</summary>
    /// <param name="burns">The burns u, in the flight's frame.</param>
    /// <param name="variance">The variance of θ about each axis, for the first-order term.</param>
    /// <param name="totalVariance">The same with the unknown misalignment, for the shortening.</param>
    /// <param name="stage">The covariance of the stage.</param>
    public static void AddPointing(ReadOnlySpan<Vec3> burns, double variance, double totalVariance, Covariance stage)
    {
        double shortening = ShorteningSigmas * totalVariance;
        AddTurnAndStretch(burns, Actuators.At(0), variance, shortening * shortening, stage);
    }

    /// <summary>Adds the error θ × v + s v of vectors that lie side by side in a stage, for one θ and one s.</summary>
    public static void AddTurnAndStretch(
        ReadOnlySpan<Vec3> vectors, int at, double turnVariance, double stretchVariance, Covariance stage)
    {
        for (int a = 0; a < vectors.Length; a++)
        {
            for (int b = 0; b < vectors.Length; b++)
            {
                (Vec3 u, Vec3 v) = (vectors[a], vectors[b]);
                (Vec3 turned, Vec3 stretched) = (turnVariance * u, stretchVariance * v);
                double along = turned.Dot(v);

                // var(θ) ((u · v) I − v uᵀ) + var(s) u vᵀ, row by row.
                stage.AddBlock(at + 3 * a, at + 3 * b, new(
                    new Vec3(along, 0, 0) - v.X * turned + u.X * stretched,
                    new Vec3(0, along, 0) - v.Y * turned + u.Y * stretched,
                    new Vec3(0, 0, along) - v.Z * turned + u.Z * stretched));
            }
        }
    }

    /// <summary>
    /// The σ of the error that the linear model makes over a stage, at some range from the target. The package bounds
    /// the neglected acceleration, and half of that bound serves as its σ.
    /// </summary>
    public (double PositionM, double VelocityMps) ModelError(int stage, double rangeM)
    {
        double stepS = stages.Schedule.StepDurationS(stage);
        double errorMps = stage < stages.Steps ? flight.Model.GravityCurvature[stage] * rangeM * rangeM * stepS / 2 : 0;
        return (LeastPositionErrorM + errorMps * stepS / 2, LeastVelocityErrorMps + errorMps);
    }

    /// <summary>Adds the linear model's error to the covariance of the state at a step's end.</summary>
    public void AddModelError(int step, double rangeM, Covariance state)
    {
        (double position, double velocity) = ModelError(step, rangeM);
        for (int axis = 0; axis < 3; axis++)
        {
            state[axis, axis] += position * position;
            state[3 + axis, 3 + axis] += velocity * velocity;
        }
    }

    /// <summary>The variance of the measurement of one entry of the state.</summary>
    public double NavigationVariance(int entry, double rangeM)
    {
        double sigma = entry < 3
            ? flight.Navigation.PositionSigmaAt(rangeM) + LeastNavigationShare * LeastPositionErrorM
            : flight.Navigation.VelocitySigmaMps + LeastNavigationShare * LeastVelocityErrorMps;
        return Levels[NoiseSource.Navigation] * sigma * sigma;
    }
}
