using System.Globalization;
using Nrho.Contracts.Model;
using Nrho.Contracts.Prediction;
using Nrho.Numerics;

namespace Nrho.Ground.Cli.Packages;

/// <summary>
/// Streams matrices as JSON lists of rows, a row to a line. A long window's stacks have millions of entries.
/// </summary>
internal static class MatrixJson
{
    public static void WriteFactors(TextWriter output, FlightSection flight)
    {
        BlockArray transition = flight.Model.Transition;
        output.Write("{\"transition\":\n");
        Write(output, transition);
        if (flight.Model.Thrust is { } thrust)
        {
            output.Write(",\n\"thrust\":\n");
            Write(output, thrust.Values, [transition.Count, thrust.Count / transition.Count, 6, 3]);
        }

        if (flight.Model.Disturbance is { } disturbance)
        {
            output.Write(",\n\"disturbance\":\n");
            Write(output, disturbance);
        }

        if (flight.Model.Drift is { } drift)
        {
            output.Write($",\n\"drift\": {{\"nodes\": [{string.Join(", ", new Schedule(flight).DriftNodes)}]");
            output.Write(",\n\"times_s\": ");
            Write(output, [.. drift.TimesS], [drift.TimesS.Count]);
            output.Write(",\n\"transition\":\n");
            Write(output, drift.Transition);
            output.Write(",\n\"entry\":\n");
            Write(output, drift.Entry);
            output.Write('}');
        }

        output.Write("}\n");
    }

    /// <summary>Without electric thrusters, G_xi is an empty list.</summary>
    public static void WriteStacks(TextWriter output, DenseStacks stacks)
    {
        WriteField("{\"F\":\n", stacks.F);
        WriteField(",\n\"G_dv\":\n", stacks.GDv);
        WriteField(",\n\"G_xi\":\n", stacks.GXi);
        WriteField(",\n\"G_delta\":\n", stacks.GDelta);
        output.Write("}\n");

        void WriteField(string opening, BlockArray? matrix)
        {
            output.Write(opening);
            Write(output, matrix is null ? [] : matrix.Values, matrix is null ? [0] : [matrix.Rows, matrix.Columns]);
        }
    }

    private static void Write(TextWriter output, BlockArray blocks) =>
        Write(output, blocks.Values, [blocks.Count, blocks.Rows, blocks.Columns]);

    private static void Write(TextWriter output, ReadOnlySpan<double> values, ReadOnlySpan<int> shape)
    {
        if (shape.IsEmpty)
        {
            output.Write(values[0].ToString("R", CultureInfo.InvariantCulture));
            return;
        }

        output.Write('[');
        for (int i = 0; i < shape[0]; i++)
        {
            int size = values.Length / shape[0];
            output.Write(i == 0 ? "" : shape.Length > 1 ? ",\n" : ", ");
            Write(output, values.Slice(i * size, size), shape[1..]);
        }

        output.Write(']');
    }
}
