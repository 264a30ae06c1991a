using Nrho.Contracts.Model;
using Nrho.Contracts.Prediction;

namespace Nrho.Contracts.Packaging.Codec;

/// <summary>The stacks of a full package. They reach 200 MB, so they go in and out a column at a time.</summary>
internal static class StackCodec
{
    public static Map Encode(FlightSection flight)
    {
        StackLayout layout = new(flight);
        return
        [
            ("transition", Encode(layout.Transition, flight.Model)),
            ("thrust", flight.Electric is null ? null : Encode(layout.Thrust, flight.Model)),
        ];
    }

    /// <summary>Null for a factored package.</summary>
    public static Stacks? Decode(Node stacks, FlightSection flight)
    {
        if (stacks.Optional is null)
        {
            return null;
        }

        if (flight.HasLegs)
        {
            throw stacks.Refuse(PackageFault.WrongDimension, "must be nil with legs");
        }

        StackLayout layout = new(flight);
        ReadOnlyMemory<byte> transition = RealArray.Data(stacks["transition"], Shape(layout.Transition));
        ReadOnlyMemory<byte> thrust = ModelCodec.IfElectric(stacks["thrust"], flight) is { } array
            ? RealArray.Data(array, Shape(layout.Thrust))
            : default;
        return new(flight, (column, blocks) =>
            RealArray.Load((column.Point is null ? transition : thrust).Span[Place(column)], blocks));
    }

    private static Map Encode(IReadOnlyList<StackColumn> columns, LinearModel model) =>
        RealArray.Encode(Shape(columns), data => Fill(data, columns, model));

    private static void Fill(Span<byte> data, IReadOnlyList<StackColumn> columns, LinearModel model)
    {
        double[] blocks = new double[columns[0].ValueCount];
        foreach (StackColumn column in columns)
        {
            column.Propagate(model, blocks);
            RealArray.Store(blocks.AsSpan(0, column.ValueCount), data[Place(column)]);
        }
    }

    private static int[] Shape(IReadOnlyList<StackColumn> columns) => [columns[^1].EndBlock, 6, columns[0].Width];

    private static Range Place(StackColumn column) =>
        (column.FirstBlock * column.BlockSize * sizeof(double))..(column.EndBlock * column.BlockSize * sizeof(double));
}
