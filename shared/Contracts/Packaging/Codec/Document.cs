using System.Buffers;
using MessagePack;
using Nrho.Numerics;

namespace Nrho.Contracts.Packaging.Codec;

/// <summary>A MessagePack map to be written, whose entries keep their order.</summary>
internal sealed class Map : List<(string Key, object? Value)>
{
    public void Add(string key, object? value) => Add((key, value));

    /// <summary>The encoding of a map of up to 15 entries, without its one byte of header.</summary>
    public byte[] EncodeEntries() => new Document(this).ToArray()[1..];
}

/// <summary>A `bin` whose length is known before its content is made.</summary>
internal sealed record Blob(int Length, Action<Span<byte>> Fill);

/// <summary>
/// Encodes a tree of maps, arrays, vectors, scalars and blobs, with the shortest headers and 64-bit reals. It knows its
/// length before any blob takes memory, and then makes each blob in its final place.
/// </summary>
internal sealed class Document
{
    private readonly ArrayBufferWriter<byte> _skeleton = new();
    private readonly List<PlacedBlob> _blobs = [];

    public Document(object? value)
    {
        MessagePackWriter writer = new(_skeleton);
        Write(ref writer, value);
        writer.Flush();
        Length += _skeleton.WrittenCount;
    }

    public long Length { get; private set; }

    public byte[] ToArray()
    {
        byte[] bytes = new byte[Length];
        Span<byte> rest = bytes;
        int copied = 0;
        foreach ((int position, Blob blob) in _blobs)
        {
            _skeleton.WrittenSpan[copied..position].CopyTo(rest);
            rest = rest[(position - copied)..];
            blob.Fill(rest[..blob.Length]);
            rest = rest[blob.Length..];
            copied = position;
        }

        _skeleton.WrittenSpan[copied..].CopyTo(rest);
        return bytes;
    }

    private void Write(ref MessagePackWriter writer, object? value)
    {
        switch (value)
        {
            case Map map:
                writer.WriteMapHeader(map.Count);
                foreach ((string key, object? entry) in map)
                {
                    writer.Write(key);
                    Write(ref writer, entry);
                }

                break;
            case Array items:
                writer.WriteArrayHeader(items.Length);
                foreach (object? item in items)
                {
                    Write(ref writer, item);
                }

                break;
            case Vec3 vector:
                Write(ref writer, new[] { vector.X, vector.Y, vector.Z });
                break;
            case Blob blob:
                writer.WriteRaw(BinHeader(blob.Length));
                writer.Flush();
                _blobs.Add(new(_skeleton.WrittenCount, blob));
                Length += blob.Length;
                break;
            default:
                WriteScalar(ref writer, value);
                break;
        }
    }

    /// <summary>The library's own method reserves room for the content too, which would double the memory.</summary>
    private static byte[] BinHeader(int length) => length switch
    {
        <= byte.MaxValue => [MessagePackCode.Bin8, (byte)length],
        <= ushort.MaxValue => [MessagePackCode.Bin16, (byte)(length >> 8), (byte)length],
        _ => [MessagePackCode.Bin32, (byte)(length >> 24), (byte)(length >> 16), (byte)(length >> 8), (byte)length],
    };

    private static void WriteScalar(ref MessagePackWriter writer, object? value)
    {
        switch (value)
        {
            case null:
                writer.WriteNil();
                break;
            case string text:
                writer.Write(text);
                break;
            case double real:
                writer.Write(real);
                break;
            case int integer:
                writer.Write(integer);
                break;
            case long integer:
                writer.Write(integer);
                break;
            default:
                throw new ArgumentException($"A package has no encoding for {value.GetType()}.", nameof(value));
        }
    }

    /// <summary>A blob, and the place in the skeleton where its content belongs.</summary>
    private sealed record PlacedBlob(int Position, Blob Blob);
}
