using Nrho.Contracts.Model;
using Nrho.Numerics;
using Nrho.Onboard.Flight;

namespace Nrho.Onboard.Simulation.Plant;

/// <summary>The chaser's thrusters in one run, with their errors.</summary>
internal sealed class Thrusters(FlightSection flight, Schedule schedule, Truth truth, ulong seed, int run)
{
    private const double StandardGravityMps2 = 9.80665;

    private readonly RandomStream _pointing = new(seed, run, ErrorSource.Pointing);
    private readonly RandomStream _impulseNoise = new(seed, run, ErrorSource.ImpulseNoise);
    private readonly RandomStream _thrustNoise = new(seed, run, ErrorSource.ThrustNoise);
    private readonly double _impulseGain = 1 + new RandomStream(seed, run, ErrorSource.ImpulseScale)
        .NextNormal(truth.NoiseScale * flight.Impulsive?.ScaleSigma ?? 0);

    private readonly double _thrustGain = 1 + new RandomStream(seed, run, ErrorSource.ThrustScale)
        .NextNormal(truth.NoiseScale * flight.Electric?.ScaleSigma ?? 0);

    public Vec3 ImpulseBiasMps { get; } =
        new RandomStream(seed, run, ErrorSource.ImpulseBias).NextUniform(flight.Impulsive?.BiasMaxMps ?? Vec3.Zero);

    public Vec3 ThrustBiasMps2 { get; } =
        new RandomStream(seed, run, ErrorSource.ThrustBias).NextUniform(flight.Electric?.BiasMaxMps2 ?? Vec3.Zero);

    /// <summary>Jets lie along the axes, so each component burns propellant of its own.</summary>
    public static double AxisSum(Vec3 vector) => Math.Abs(vector.X) + Math.Abs(vector.Y) + Math.Abs(vector.Z);

    /// <summary>Carries out a command. Call it once a step: it draws the same whether or not anything fires.</summary>
    public (Vec3 ImpulseMps, AppliedThrust Thrust) Fire(int step, in Command command)
    {
        Vec3 jitter = _pointing.NextNormal(Vec3.All(truth.NoiseScale * flight.Pointing.SigmaRad));
        Mat3 turn = Mat3.Rotation(truth.PointingBiasRad + jitter);
        Vec3 impulse = flight.Impulsive is { } jets ? Impulse(jets, step, command.ImpulseMps, turn) : Vec3.Zero;
        AppliedThrust thrust = flight.Electric is { } electric ? Thrust(electric, command.Thrust, turn) : default;

        // No thrust follows the last node, not even on the coast to contact.
        return truth.MissedSteps.Contains(step) ? default : (impulse, step < flight.Steps ? thrust : default);
    }

    /// <summary>What a step burns, up to a fraction of it. Null unless the mass and each Isp are stated.</summary>
    public double? PropellantKg(int step, Vec3 impulseMps, in AppliedThrust thrust, double until)
    {
        if (flight.MassKg is not { } massKg)
        {
            return null;
        }

        double? impulsive = flight.Impulsive is null ? 0 : AxisSum(impulseMps) / flight.Impulsive.IspS;
        double? electric = flight.Electric is null
            ? 0
            : thrust.MeanAxisSumMps2(until) * until * schedule.StepDurationS(step) / flight.Electric.IspS;
        return massKg * (impulsive + electric) / StandardGravityMps2;
    }

    private Vec3 Impulse(ImpulsiveThrusters thrusters, int node, Vec3 commandedMps, in Mat3 turn)
    {
        Vec3 noise = ImpulseBiasMps + _impulseNoise.NextNormal(truth.NoiseScale * thrusters.SigmaMps);
        Vec3 clipped = commandedMps.Clip(schedule.MaxImpulseMps(node));
        return !schedule.HasImpulse(node) || clipped.Length < thrusters.MinMps
            ? Vec3.Zero
            : turn * (_impulseGain * clipped + noise);
    }

    private AppliedThrust Thrust(ElectricThrusters thrusters, in ThrustProfile commanded, in Mat3 turn)
    {
        Vec3 noise = ThrustBiasMps2 + _thrustNoise.NextNormal(truth.NoiseScale * thrusters.SigmaMps2);
        return new(commanded, thrusters.MaxMps2, _thrustGain, noise, turn);
    }
}
