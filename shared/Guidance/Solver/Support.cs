using System.Runtime.CompilerServices;
using Nrho.Numerics;

namespace Nrho.Guidance.Solver;

/// <summary>The part of a vector outside which it is zero. Both ends are multiples of the SIMD width.</summary>
internal readonly record struct Support(int Start, int End)
{
    public static Support Empty => new(Lanes.RoundDown(int.MaxValue), 0);

    public int Length => Math.Max(0, End - Start);

    public static Support Covering(int start, int end) => new(Lanes.RoundDown(start), Lanes.RoundUp(end));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Support Union(Support other) => new(Least(Start, other.Start), -Least(-End, -other.End));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Support Intersect(Support other) => new(-Least(-Start, -other.Start), Least(End, other.End));

    // Without a branch, which the supports' ragged ends would mispredict. No difference overflows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Least(int a, int b) => b + ((a - b) & ((a - b) >> 31));
}
