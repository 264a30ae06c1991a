using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Nrho.Contracts;
using Nrho.Ground.Astro.Files;

namespace Nrho.Ground.Astro.Spk;

/// <summary>
/// What an SPK file says of one segment. Times are TDB seconds since J2000, and addresses count doubles from 1.
/// </summary>
internal readonly record struct SegmentSummary(
    DafFile File,
    double FirstS,
    double LastS,
    int Body,
    int Centre,
    int Frame,
    int Type,
    int FirstAddress,
    int LastAddress);

/// <summary>
/// The container of an SPK: NAIF's Double precision Array File, in either byte order. It is read piece by piece.
/// </summary>
internal sealed class DafFile : IDisposable
{
    private const int RecordBytes = 1024, RecordDoubles = 128, SummaryDoubles = 5, MostSegments = 500_000;

    private readonly FileStream _stream;
    private readonly long _lengthBytes;
    private bool _bigEndian;

    private DafFile(string path, FileStream stream) => (Path, _stream, _lengthBytes) = (path, stream, stream.Length);

    public string Path { get; }

    /// <summary>In the file's order, which is that of rising priority.</summary>
    public IReadOnlyList<SegmentSummary> Summaries { get; private set; } = [];

    // Line ends and 8-bit characters, which a transfer in text mode would change.
    private static ReadOnlySpan<byte> TransferProbe =>
        [(byte)':', 13, (byte)':', 10, (byte)':', 13, 10, (byte)':', 13, 0, (byte)':', 0x81, (byte)':', 0x10, 0xCE];

    public static DafFile Open(string path)
    {
        DafFile file = new(path, InputFile.OpenSeekable(path, "SPK file"));
        try
        {
            file.Summaries = file.ReadSummaries(file.ReadFileRecord());
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public void Dispose() => _stream.Dispose();

    public double Read(long address)
    {
        Span<double> value = stackalloc double[1];
        Read(address, value);
        return value[0];
    }

    public void Read(long address, Span<double> values)
    {
        ReadBytes(8 * (address - 1), MemoryMarshal.AsBytes(values));
        if (_bigEndian == BitConverter.IsLittleEndian)
        {
            Span<long> bits = MemoryMarshal.Cast<double, long>(values);
            BinaryPrimitives.ReverseEndianness(bits, bits);
        }
    }

    public InputException Damaged(string cause) => new($"{Path}: the SPK file is damaged: {cause}. Fetch it again.");

    /// <summary>Finds the byte order, and returns the number of the first summary record.</summary>
    private int ReadFileRecord()
    {
        Span<byte> record = stackalloc byte[RecordBytes];
        ReadBytes(0, record[..(int)Math.Min(RecordBytes, _lengthBytes)]);
        if (!record.StartsWith("DAF/SPK "u8) && !record.StartsWith("NAIF/DAF"u8))
        {
            throw new InputException($"{Path}: " + (FileSample.Of(Path).Wrapping
                ?? "this is not an SPK file, for it does not begin with DAF/SPK. Name a binary ephemeris kernel, "
                + "which usually ends in .bsp, or a meta-kernel."));
        }

        if (record[88..].StartsWith("VAX"u8))
        {
            throw new InputException($"{Path}: the numbers are in a VAX format. Convert the file to IEEE.");
        }

        if (record.IndexOf("FTPSTR"u8) is >= 0 and int probe && !record[(probe + 6)..].StartsWith(TransferProbe))
        {
            throw Damaged("it was copied as text, not as binary data");
        }

        // Old files do not name their byte order. The sizes of a summary, 2 doubles and 6 integers, always show it.
        _bigEndian = BinaryPrimitives.ReadInt32BigEndian(record[8..]) == 2;
        return Integer(record[8..]) == 2 && Integer(record[12..]) == 6
            ? Integer(record[76..])
            : throw Damaged("its summaries do not have the sizes of an SPK's");
    }

    private List<SegmentSummary> ReadSummaries(int firstRecord)
    {
        List<SegmentSummary> summaries = [];
        HashSet<double> seen = [];
        Span<byte> record = stackalloc byte[RecordBytes];
        for (double number = firstRecord; number != 0; number = Real(record))
        {
            if (!double.IsInteger(number) || number is < 2 or > int.MaxValue || !seen.Add(number))
            {
                throw Damaged("its list of segments is broken");
            }

            ReadBytes(((long)number - 1) * RecordBytes, record);
            double count = Real(record[16..]);
            if (!double.IsInteger(count) || count is < 0 or > (RecordDoubles - 3) / SummaryDoubles)
            {
                throw Damaged($"record {number} claims {count} segments, but at most 25 fit");
            }

            if (Math.Max(summaries.Count + count, seen.Count) > MostSegments)
            {
                throw new InputException($"{Path}: there are over {MostSegments} segments. Cut out the span needed.");
            }

            for (int i = 0; i < count; i++)
            {
                summaries.Add(ReadSummary(record[(8 * (3 + i * SummaryDoubles))..], summaries.Count + 1));
            }
        }

        return summaries;
    }

    private SegmentSummary ReadSummary(ReadOnlySpan<byte> bytes, int number)
    {
        SegmentSummary summary = new(
            this, Real(bytes), Real(bytes[8..]), Integer(bytes[16..]), Integer(bytes[20..]),
            Integer(bytes[24..]), Integer(bytes[28..]), Integer(bytes[32..]), Integer(bytes[36..]));
        if (!(summary.FirstS <= summary.LastS)
            || summary.FirstAddress < 1 || summary.LastAddress < summary.FirstAddress)
        {
            throw Damaged($"segment {number} ends before it begins");
        }

        return 8L * summary.LastAddress <= _lengthBytes ? summary : throw CutShort(8L * summary.LastAddress);
    }

    private void ReadBytes(long offset, Span<byte> bytes)
    {
        if (RandomAccess.Read(_stream.SafeFileHandle, bytes, offset) < bytes.Length)
        {
            throw CutShort(offset + bytes.Length);
        }
    }

    private InputException CutShort(long neededBytes) =>
        Damaged($"it is cut short at {_lengthBytes} bytes, and needs at least {neededBytes}");

    private int Integer(ReadOnlySpan<byte> bytes) =>
        _bigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes) : BinaryPrimitives.ReadInt32LittleEndian(bytes);

    private double Real(ReadOnlySpan<byte> bytes) =>
        _bigEndian ? BinaryPrimitives.ReadDoubleBigEndian(bytes) : BinaryPrimitives.ReadDoubleLittleEndian(bytes);
}
