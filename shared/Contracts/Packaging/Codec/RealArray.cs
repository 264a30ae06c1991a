using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Nrho.Numerics;

namespace Nrho.Contracts.Packaging.Codec;

/// <summary>An array of reals: a map of `shape` and `data`, which is little-endian float64, row by row.</summary>
internal static class RealArray
{
    public static Map Encode(int[] shape, Action<Span<byte>> fill) =>
        [("shape", shape), ("data", new Blob(ByteCount(shape), fill))];

    public static Map Encode(IReadOnlyList<double> values) => Encode([values.Count], data => Store([.. values], data));

    /// <summary>An array with a row of three for each item.</summary>
    public static Map Encode<T>(IReadOnlyList<T> items, Func<T, Vec3> row) =>
        Encode([items.Count, 3], data => Store([.. items.Select(row).SelectMany(v => new[] { v.X, v.Y, v.Z })], data));

    /// <summary>An array of matrices, or with <paramref name="groups"/> one of that many arrays of matrices.</summary>
    public static Map? Encode(BlockArray? blocks, int? groups = null) => blocks is null ? null : Encode(
        groups is int count
            ? [count, blocks.Count / count, blocks.Rows, blocks.Columns]
            : [blocks.Count, blocks.Rows, blocks.Columns],
        data => Store(blocks.Values, data));

    /// <summary>The data of an array that must have a given shape.</summary>
    public static ReadOnlyMemory<byte> Data(Node array, params int[] shape)
    {
        Node[] sizes = array["shape"].Items;
        bool fits = sizes.Length == shape.Length;
        for (int i = 0; fits && i < shape.Length; i++)
        {
            fits = sizes[i].Integer == shape[i];
        }

        if (!fits)
        {
            string stated = string.Join(", ", sizes.Take(8).Select(size => size.Integer));
            throw array.Refuse(
                PackageFault.WrongDimension, $"has the shape [{stated}] in place of [{string.Join(", ", shape)}]");
        }

        ReadOnlyMemory<byte> data = array["data"].Bytes;
        return data.Length == ByteCount(shape) ? data : throw array.Refuse(
            PackageFault.WrongDimension, $"has {data.Length} bytes of data, and its shape needs {ByteCount(shape)}");
    }

    /// <summary>The values of an array that must have a given shape, all finite.</summary>
    public static double[] Decode(Node array, params int[] shape)
    {
        ReadOnlySpan<byte> data = Data(array, shape).Span;
        double[] values = new double[data.Length / sizeof(double)];
        Load(data, values);
        array.Place.Finite(values);
        return values;
    }

    public static Vec3[] DecodeVectors(Node array, int count) =>
        [.. Decode(array, count, 3).Chunk(3).Select(row => Vec3.From(row))];

    /// <summary>Two or more rising times.</summary>
    public static double[] DecodeTimes(Node array, int most)
    {
        double[] times = array["shape"].Items is [{ Value: long count and >= 2 }] && count <= most
            ? Decode(array, (int)count)
            : throw array.Refuse(PackageFault.WrongDimension, $"must be 2 to {most} times");
        array.Place.Rising(times);
        return times;
    }

    public static BlockArray DecodeBlocks(Node array, params int[] shape) =>
        new(shape[^2], shape[^1], Decode(array, shape));

    public static void Store(ReadOnlySpan<double> values, Span<byte> data)
    {
        MemoryMarshal.AsBytes(values).CopyTo(data);
        SwapIfBigEndian(data[..(values.Length * sizeof(double))]);
    }

    public static void Load(ReadOnlySpan<byte> data, Span<double> values)
    {
        Span<byte> place = MemoryMarshal.AsBytes(values)[..data.Length];
        data.CopyTo(place);
        SwapIfBigEndian(place);
    }

    private static int ByteCount(int[] shape)
    {
        int count = sizeof(double);
        foreach (int size in shape)
        {
            count = checked(count * size);
        }

        return count;
    }

    private static void SwapIfBigEndian(Span<byte> data)
    {
        if (!BitConverter.IsLittleEndian)
        {
            Span<long> words = MemoryMarshal.Cast<byte, long>(data);
            BinaryPrimitives.ReverseEndianness(words, words);
        }
    }
}
