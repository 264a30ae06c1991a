using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.Onboard.Flight;

namespace Nrho.Onboard.Simulation.Plant;

/// <summary>The true electric thrust over one step: R(θ)((1 + s) clipped u(t) + noise). The default is off.</summary>
public readonly struct AppliedThrust : IThrustHistory
{
    // Simpson's rule over these many intervals integrates the length of a quintic to about 1e-6.
    private const int Intervals = 20;

    private readonly ThrustProfile _commanded;
    private readonly Vec3 _maxMps2, _noiseMps2;
    private readonly double _gain;
    private readonly Mat3 _turn;

    internal AppliedThrust(in ThrustProfile commanded, Vec3 maxMps2, double gain, Vec3 noiseMps2, in Mat3 turn) =>
        (_commanded, _maxMps2, _gain, _noiseMps2, _turn, IsOn) = (commanded, maxMps2, gain, noiseMps2, turn, true);

    internal bool IsOn { get; }

    public Vec3 AccelerationMps2(double fraction) => _turn * Unturned(fraction);

    /// <summary>The mean of |applied thrust|, from the step's start to a fraction of it.</summary>
    public double MeanLengthMps2(double until = 1) =>
        Mean(until, static (in thrust, fraction) => thrust.Unturned(fraction).Length);

    /// <summary>The same for the sum of its components' sizes.</summary>
    internal double MeanAxisSumMps2(double until) =>
        Mean(until, static (in thrust, fraction) => Thrusters.AxisSum(thrust.AccelerationMps2(fraction)));

    private Vec3 Unturned(double fraction) => _gain * _commanded.At(fraction).Clip(_maxMps2) + _noiseMps2;

    private double Mean(double until, Size size)
    {
        if (!IsOn)
        {
            return 0;
        }

        double sum = size(this, 0) + size(this, until);
        for (int i = 1; i < Intervals; i++)
        {
            sum += (i % 2 == 1 ? 4 : 2) * size(this, until * i / Intervals);
        }

        return sum / (3 * Intervals);
    }

    private delegate double Size(in AppliedThrust thrust, double fraction);
}
