using System.Buffers.Binary;
using System.Security.Cryptography;
using Nrho.Contracts.Model;

namespace Nrho.Onboard.Simulation.Campaigns;

/// <summary>
/// A campaign's finished runs, in order, in a stream that only grows. Each record has its length and digest before it,
/// so whatever stops the writer, the records up to the first torn one still count.
/// </summary>
public sealed class Journal : IDisposable
{
    private const int HeaderBytes = sizeof(int) + SHA256.HashSizeInBytes;

    // Several times the largest batch. It keeps a damaged length from claiming all memory.
    private const int MaxRecordBytes = 64 << 20;

    private readonly Stream _stream;
    private long _soundBytes;

    /// <summary>Takes over a stream, and finds out how far its records are sound. This changes nothing in it.</summary>
    /// <param name="stream">Empty for a new campaign.</param>
    /// <param name="planned">The runs that it is to hold.</param>
    /// <param name="controllers">How many controllers fly each run.</param>
    /// <param name="legs">What they fly. A flight's record has a figure for each leg and rule, and names none.</param>
    public Journal(Stream stream, RunRange planned, int controllers, IReadOnlyList<FlightLeg> legs)
    {
        (_stream, Planned, Controllers, Legs) = (stream, planned, controllers, legs);
        Finished = planned with { End = planned.First };
        while (SoundBatchAt(_soundBytes)?.Runs is { } runs && runs.First == Finished.End && runs.End <= planned.End)
        {
            (Finished, _soundBytes) = (Finished with { End = runs.End }, stream.Position);
        }
    }

    public RunRange Planned { get; }

    public RunRange Finished { get; private set; }

    public bool IsComplete => Finished == Planned;

    /// <summary>The bytes after the last sound record. The next record takes their place.</summary>
    public long TornBytes => _stream.Length - _soundBytes;

    internal int Controllers { get; }

    internal IReadOnlyList<FlightLeg> Legs { get; }

    /// <summary>One controller's flights in the order of their runs, read from the stream as they are needed.</summary>
    public IEnumerable<FlightResult> Flights(int controller) =>
        Batches().SelectMany(batch => batch.Flights[controller]);

    /// <summary>Adds the runs of the shard that starts where this journal ends, each in its own format.</summary>
    public void Append(Journal shard)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(shard.Finished.First, Finished.End, nameof(shard));
        shard._stream.Position = 0;
        Append(shard._stream.CopyTo, shard._soundBytes, shard.Finished.End);
    }

    /// <summary>Starts again: the next record takes the place of all.</summary>
    public void Clear() => (Finished, _soundBytes) = (Finished with { End = Finished.First }, 0);

    public void Dispose() => _stream.Dispose();

    internal void Append(RunBatch batch)
    {
        ReadOnlyMemory<byte> record = Record(batch);
        Append(stream => stream.Write(record.Span), record.Length, batch.Runs.End);
    }

    internal IEnumerable<RunBatch> Batches()
    {
        for (long offset = 0; offset < _soundBytes;)
        {
            RunBatch batch = SoundBatchAt(offset) ?? throw new IOException("The journal changed while it was in use.");
            offset = _stream.Position;
            yield return batch;
        }
    }

    private static ReadOnlyMemory<byte> Record(RunBatch batch)
    {
        using var bytes = new MemoryStream { Position = HeaderBytes };
        using var writer = new BinaryWriter(bytes);
        batch.Write(writer);
        Span<byte> record = bytes.GetBuffer().AsSpan(0, (int)bytes.Length), body = record[HeaderBytes..];
        BinaryPrimitives.WriteInt32LittleEndian(record, body.Length);
        SHA256.HashData(body, record[sizeof(int)..HeaderBytes]);
        return bytes.GetBuffer().AsMemory(0, record.Length);
    }

    // What is written beyond the sound bytes, such as a shard's torn end, is cut off again.
    private void Append(Action<Stream> write, long soundBytes, int endRun)
    {
        _stream.SetLength(_soundBytes);
        _stream.Position = _soundBytes;
        write(_stream);
        _stream.SetLength(_soundBytes + soundBytes);
        _stream.Flush();
        (Finished, _soundBytes) = (Finished with { End = endRun }, _soundBytes + soundBytes);
    }

    /// <summary>The batch at an offset, if its record is whole. The stream is then at the next one.</summary>
    private RunBatch? SoundBatchAt(long offset)
    {
        try
        {
            Span<byte> header = stackalloc byte[HeaderBytes];
            _stream.Position = offset;
            _stream.ReadExactly(header);
            byte[] body = new byte[Math.Clamp(BinaryPrimitives.ReadInt32LittleEndian(header), 0, MaxRecordBytes)];
            _stream.ReadExactly(body);
            if (!header[sizeof(int)..].SequenceEqual(SHA256.HashData(body)))
            {
                return null;
            }

            using var reader = new BinaryReader(new MemoryStream(body));
            var batch = RunBatch.Read(reader, Controllers, Legs);
            return reader.BaseStream.Position == body.Length ? batch : null;
        }
        catch (Exception e) when (e is EndOfStreamException or FormatException)
        {
            return null;
        }
    }
}
