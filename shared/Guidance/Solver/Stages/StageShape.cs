using Nrho.Numerics;

namespace Nrho.Guidance.Solver.Stages;

/// <summary>
/// The layout of one stage of a plan, z = [x; memory; u]: the state at its node, the spline control points that earlier
/// stages chose and that still act, and its inputs. The next state is x' = T z. The next memory is the old one without
/// its first point, followed by the first three inputs. In a plan, stages follow each other without gaps, so that
/// a stage's outputs [u; x'] lie side by side.
/// </summary>
/// <param name="Memory">How many numbers the memory has.</param>
/// <param name="Inputs">How many numbers u has.</param>
internal readonly record struct StageShape(int Memory, int Inputs)
{
    public const int State = 6;

    /// <summary>Where the next stage's memory starts in z.</summary>
    public const int NextMemory = State + 3;

    /// <summary>The length of [x; memory], which is also where u starts.</summary>
    public int Carried => State + Memory;

    public int Size => Carried + Inputs;

    public int Outputs => Inputs + State;

    /// <summary>The length of a row of T, with its padding.</summary>
    public int Stride => Lanes.RoundUp(Size);

    /// <summary>Room for a plan, its final state, and what a SIMD store may write past that.</summary>
    public double[] NewPlan(int stages) => new double[(stages + 1) * Size + Lanes.Width];
}
