using System.Numerics;
using Nrho.Numerics;

namespace Nrho.Onboard.Simulation.Plant;

/// <summary>Each error has its own stream, so that none shifts another's draws. The numbers never change.</summary>
internal enum ErrorSource
{
    ImpulseBias = 0,
    ThrustBias = 1,
    Pointing = 2,
    ImpulseNoise = 3,
    ThrustNoise = 4,
    Navigation = 5,
    StartScatter = 6,
    ImpulseScale = 7,
    ThrustScale = 8,
    SensorScale = 9,
    SensorBearing = 10,
    Disturbance = 11,
}

/// <summary>
/// Random numbers that depend on a seed, a run and a source alone, and that no release may change: Blackman and Vigna's
/// xoshiro256++, with its state filled by SplitMix64.
/// </summary>
internal sealed class RandomStream
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong _s0, _s1, _s2, _s3;
    private double? _spareNormal;

    public RandomStream(ulong seed, int run, ErrorSource source)
    {
        ulong key = SplitMix(SplitMix(SplitMix(seed) + (ulong)run) + (ulong)source);
        _s0 = SplitMix(key);
        _s1 = SplitMix(key + GoldenGamma);
        _s2 = SplitMix(key + unchecked(2 * GoldenGamma));
        _s3 = SplitMix(key + unchecked(3 * GoldenGamma));
    }

    public ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(_s0 + _s3, 23) + _s0, shifted = _s1 << 17;
        _s2 ^= _s0;
        _s3 ^= _s1;
        _s1 ^= _s2;
        _s0 ^= _s3;
        _s2 ^= shifted;
        _s3 = BitOperations.RotateLeft(_s3, 45);
        return result;
    }

    /// <summary>Uniform within ± the bound of each axis.</summary>
    public Vec3 NextUniform(Vec3 bound) => new(bound.X * NextSigned(), bound.Y * NextSigned(), bound.Z * NextSigned());

    /// <summary>Gaussian about zero, with a σ for each axis.</summary>
    public Vec3 NextNormal(Vec3 sigma) => new(sigma.X * NextNormal(), sigma.Y * NextNormal(), sigma.Z * NextNormal());

    public double NextNormal(double sigma) => sigma * NextNormal();

    private static ulong SplitMix(ulong state)
    {
        ulong z = state + GoldenGamma;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    // Uniform in [−1, 1), from the top 53 bits.
    private double NextSigned() => (NextBits() >> 11) * (1.0 / (1L << 52)) - 1;

    // Marsaglia's polar method, which gives two at a time.
    private double NextNormal()
    {
        if (_spareNormal is { } spare)
        {
            _spareNormal = null;
            return spare;
        }

        double u, v, square;
        do
        {
            (u, v) = (NextSigned(), NextSigned());
            square = u * u + v * v;
        }
        while (square is >= 1 or 0);

        double scale = Math.Sqrt(-2 * Math.Log(square) / square);
        _spareNormal = v * scale;
        return u * scale;
    }
}
