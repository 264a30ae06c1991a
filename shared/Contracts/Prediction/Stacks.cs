using Nrho.Contracts.Model;
using Nrho.Numerics;

namespace Nrho.Contracts.Prediction;

/// <summary>
/// The stacked prediction matrices of every step of a flight. Their blocks come from a full package, or are rebuilt
/// from the one-step factors as they are needed.
/// </summary>
public sealed class Stacks
{
    private readonly FlightSection _flight;
    private readonly StackLayout _layout;
    private readonly ColumnSource _source;

    /// <summary>The stacks that follow from a flight's factors.</summary>
    internal Stacks(FlightSection flight)
        : this(flight, (column, blocks) => column.Propagate(flight.Model, blocks))
    {
    }

    internal Stacks(FlightSection flight, ColumnSource source) =>
        (_flight, _layout, _source) = (flight, new(flight), source);

    /// <summary>Puts the blocks of a column at the start of <paramref name="blocks"/>.</summary>
    internal delegate void ColumnSource(StackColumn column, Span<double> blocks);

    private int Nodes => _flight.Steps + 1;

    /// <summary>The dense matrices of a step from 0 to N.</summary>
    /// <exception cref="InvalidOperationException">The flight has legs, and so no horizon of N equal steps.</exception>
    public DenseStacks At(int step)
    {
        if (_flight.HasLegs)
        {
            throw new InvalidOperationException("A flight in legs has no stacks.");
        }

        ArgumentOutOfRangeException.ThrowIfNegative(step);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(step, _flight.Steps);

        // The measured state enters as the first disturbance does, and an impulse as the velocity part of one.
        BlockArray disturbance = DisturbanceStack(step);
        return new(
            Pick(disturbance, 6, column => column),
            Pick(disturbance, 3 * Nodes, column => column / 3 * 6 + 3 + column % 3),
            _flight.Electric is { } electric ? ThrustStack(step, electric.SplineDegree) : null,
            disturbance);
    }

    internal void Read(StackColumn column, Span<double> blocks) => _source(column, blocks);

    private static BlockArray Pick(BlockArray matrix, int columns, Func<int, int> sourceColumn)
    {
        double[] values = new double[matrix.Rows * columns];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = matrix.Values[i / columns * matrix.Columns + sourceColumn(i % columns)];
        }

        return new(matrix.Rows, columns, values);
    }

    /// <summary>Block (j, i) is Φ(k + j, k + i) for j ≥ i.</summary>
    private BlockArray DisturbanceStack(int step)
    {
        int size = 6 * Nodes;
        double[] values = new double[size * size];
        SmallMatrix.SetIdentity(values, size);
        for (int i = 0; i < _flight.Steps; i++)
        {
            Place(_layout.Transition[step + i], step, i, values);
        }

        return new(size, size, values);
    }

    /// <summary>Control point m acts over the horizon's intervals m − q to m. Those below 0 are past.</summary>
    private BlockArray ThrustStack(int step, int degree)
    {
        int points = _flight.Steps + degree;
        double[] values = new double[6 * Nodes * 3 * points];
        for (int m = 0; m < points; m++)
        {
            int point = Math.Min(m, degree);
            Place(_layout.ThrustColumn(step + m - point, point), step, m, values);
        }

        return new(6 * Nodes, 3 * points, values);
    }

    /// <summary>Copies the part of a column that lies within the horizon of a step into a dense matrix.</summary>
    private void Place(StackColumn column, int step, int blockColumn, Span<double> matrix)
    {
        double[] blocks = new double[column.ValueCount];
        _source(column, blocks);
        int rows = 6 * Nodes, stride = matrix.Length / rows, firstRow = 6 * (column.Start + 1 - step);
        for (int row = firstRow; row < rows; row++)
        {
            blocks.AsSpan((row - firstRow) * column.Width, column.Width)
                .CopyTo(matrix[(row * stride + blockColumn * column.Width)..]);
        }
    }
}
