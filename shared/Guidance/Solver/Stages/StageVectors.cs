using Nrho.Numerics;

namespace Nrho.Guidance.Solver.Stages;

/// <summary>A vector like z for each stage and for the end, each padded with zeros to the shape's stride.</summary>
internal sealed class StageVectors
{
    private readonly double[] _values;
    private readonly int _start;
    private readonly int _stride;
    private readonly int _length;

    public StageVectors(StageShape shape, int stages)
    {
        (_stride, _length) = (shape.Stride, (stages + 1) * shape.Stride);
        _values = Lanes.NewAligned(_length, out _start);
    }

    public Span<double> this[int stage] => _values.AsSpan(_start + stage * _stride, _stride);

    /// <summary>The vectors from a stage on, side by side.</summary>
    public Span<double> From(int stage) => _values.AsSpan(_start + stage * _stride, _length - stage * _stride);
}
