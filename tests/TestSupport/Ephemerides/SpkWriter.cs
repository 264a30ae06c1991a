using System.Buffers.Binary;
using Nrho.Contracts.Motion;

namespace Nrho.TestSupport.Ephemerides;

/// <summary>A segment to write. Times are TDB seconds since J2000.</summary>
public sealed record SpkArray(int Body, int Centre, int Type, double FirstS, double LastS, IReadOnlyList<double> Data)
{
    public int Frame { get; init; } = 1;

    /// <summary>Type 2 or 3, by interpolation at Chebyshev's nodes.</summary>
    public static SpkArray Chebyshev(
        int body, int centre, int type, Func<double, InertialState> motion, double firstS, double intervalS, int count)
    {
        const int Terms = 14;
        double[] angles = [.. Enumerable.Range(0, Terms).Select(j => Math.PI * (j + 0.5) / Terms)];
        int components = type == 2 ? 3 : 6;
        List<double> data = [];
        for (int record = 0; record < count; record++)
        {
            double halfS = intervalS / 2, middleS = firstS + record * intervalS + halfS;
            double[][] values = [.. angles.Select(angle => Kilometres(motion(middleS + halfS * Math.Cos(angle))))];
            data.AddRange([middleS, halfS]);
            data.AddRange(
                from component in Enumerable.Range(0, components)
                from k in Enumerable.Range(0, Terms)
                select (k == 0 ? 1.0 : 2.0) / Terms
                    * angles.Select((a, j) => values[j][component] * Math.Cos(k * a)).Sum());
        }

        data.AddRange([firstS, intervalS, 2 + components * Terms, count]);
        return new(body, centre, type, firstS, firstS + count * intervalS, data);
    }

    /// <summary>Type 9 or 13, whose polynomials each pass through a group of states.</summary>
    public static SpkArray Tabulated(int body, int centre, int type, IReadOnlyList<TimedState> states, int groupSize) =>
        new(
        body,
        centre,
        type,
        states[0].TimeS,
        states[^1].TimeS,
        [
            .. states.SelectMany(state => Kilometres(state.State)),
            .. states.Select(state => state.TimeS),
            .. Enumerable.Range(1, (states.Count - 1) / 100).Select(i => states[100 * i - 1].TimeS),
            groupSize - 1,
            states.Count,
        ]);

    /// <summary>Type 8 or 12, which are those at even steps.</summary>
    public static SpkArray Even(
        int body,
        int centre,
        int type,
        Func<double, InertialState> motion,
        double firstS,
        double stepS,
        int count,
        int groupSize) => new(
        body,
        centre,
        type,
        firstS,
        firstS + (count - 1) * stepS,
        [
            .. Enumerable.Range(0, count).SelectMany(i => Kilometres(motion(firstS + i * stepS))),
            firstS,
            stepS,
            groupSize - 1,
            count,
        ]);

    internal static double[] Kilometres(InertialState state)
    {
        ((double x, double y, double z), (double vx, double vy, double vz)) = state;
        return [x / 1000, y / 1000, z / 1000, vx / 1000, vy / 1000, vz / 1000];
    }
}

/// <summary>Writes SPK files.</summary>
public static class SpkWriter
{
    private const int RecordBytes = 1024, SummariesPerRecord = 25;

    /// <summary>The file record, then each summary record with its record of names, then the segments.</summary>
    public static byte[] Bytes(IReadOnlyList<SpkArray> segments, bool bigEndian = false)
    {
        SpkArray[][] groups = [.. segments.Chunk(SummariesPerRecord)];
        int end = RecordBytes * (1 + 2 * groups.Length);
        byte[] file = new byte[end + 8 * segments.Sum(segment => segment.Data.Count)];
        "DAF/SPK "u8.CopyTo(file);
        (bigEndian ? "BIG-IEEE"u8 : "LTL-IEEE"u8).CopyTo(file.AsSpan(88));
        Integers(8, [2, 6]);
        Integers(76, [2, 2 * groups.Length, file.Length / 8 + 1]);
        foreach ((int g, SpkArray[] group) in groups.Index())
        {
            int record = RecordBytes * (1 + 2 * g);
            Reals(record, [g + 1 < groups.Length ? 2 * g + 4 : 0, 2 * g, group.Length]);
            foreach ((int i, SpkArray s) in group.Index())
            {
                Reals(record + 24 + 40 * i, [s.FirstS, s.LastS]);
                Integers(
                    record + 40 + 40 * i, [s.Body, s.Centre, s.Frame, s.Type, end / 8 + 1, end / 8 + s.Data.Count]);
                Reals(end, s.Data);
                end += 8 * s.Data.Count;
            }
        }

        return file;

        void Integers(int offset, int[] values)
        {
            foreach ((int i, int value) in values.Index())
            {
                BinaryPrimitives.WriteInt32LittleEndian(
                    file.AsSpan(offset + 4 * i), bigEndian ? BinaryPrimitives.ReverseEndianness(value) : value);
            }
        }

        void Reals(int offset, IEnumerable<double> values)
        {
            foreach ((int i, long bits) in values.Select(BitConverter.DoubleToInt64Bits).Index())
            {
                BinaryPrimitives.WriteInt64LittleEndian(
                    file.AsSpan(offset + 8 * i), bigEndian ? BinaryPrimitives.ReverseEndianness(bits) : bits);
            }
        }
    }

    public static string Write(string path, params IReadOnlyList<SpkArray> segments)
    {
        File.WriteAllBytes(path, Bytes(segments));
        return path;
    }
}
