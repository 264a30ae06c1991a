using Nrho.Numerics;

namespace Nrho.Onboard.Simulation.Campaigns;

/// <summary>The vectors and lists of a journal.</summary>
internal static class JournalFields
{
    public static void WriteNumbers(this BinaryWriter writer, params ReadOnlySpan<double> numbers)
    {
        foreach (double number in numbers)
        {
            writer.Write(number);
        }
    }

    public static void WriteVector(this BinaryWriter writer, Vec3 vector) =>
        writer.WriteNumbers(vector.X, vector.Y, vector.Z);

    public static Vec3 ReadVector(this BinaryReader reader) =>
        new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    /// <summary>It grows item by item, so a false count ends at the record's end and claims no memory.</summary>
    public static List<T> ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        List<T> items = [];
        for (int left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            items.Add(read());
        }

        return items;
    }
}
