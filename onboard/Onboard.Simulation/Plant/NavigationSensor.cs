using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Flight;

namespace Nrho.Onboard.Simulation.Plant;

/// <summary>Relative navigation in one run: (1 + s) R times the true state, with white Gaussian errors.</summary>
internal sealed class NavigationSensor(NavigationErrors errors, Truth truth, ulong seed, int run)
{
    private readonly RandomStream _noise = new(seed, run, ErrorSource.Navigation);
    private readonly Mat3 _distortion =
        (1 + new RandomStream(seed, run, ErrorSource.SensorScale).NextNormal(truth.NoiseScale * errors.ScaleSigma)) *
        Mat3.Rotation(new RandomStream(seed, run, ErrorSource.SensorBearing)
            .NextNormal(Vec3.All(truth.NoiseScale * errors.BearingBiasSigmaRad)));

    public Measurement Measure(in LvlhState state)
    {
        Vec3 position = _noise.NextNormal(Vec3.All(truth.NoiseScale * errors.PositionSigmaAt(state.PositionM.Length)));
        Vec3 velocity = _noise.NextNormal(Vec3.All(truth.NoiseScale * errors.VelocitySigmaMps));
        return new(new LvlhState(_distortion * state.PositionM + position, _distortion * state.VelocityMps + velocity));
    }
}
