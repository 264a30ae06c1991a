using Nrho.Contracts.Packaging;
using Nrho.Contracts.Packaging.Codec;
using Nrho.TestSupport;
using static Nrho.TestSupport.SmallPackages;

namespace Nrho.Shared.Tests.Packaging;

/// <summary>Faults of structure, size and digest.</summary>
public class DamageTests
{
    private const long FrugalBytes = 1 << 20;

    [Test]
    public void Refuses_every_single_bit_flip([Values] bool isSigned)
    {
        using SigningKey key = SigningKey.Generate();
        byte[] bytes = isSigned ? key.Sign(Smallest.Bytes(StackForm.Full)) : Smallest.Bytes();
        Assert.That(FaultOf(bytes), Is.Null);
        List<int> accepted = [];
        for (int bit = 0; bit < 8 * bytes.Length; bit++)
        {
            bytes[bit / 8] ^= (byte)(1 << bit % 8);
            if (FaultOf(bytes) is null)
            {
                accepted.Add(bit);
            }

            bytes[bit / 8] ^= (byte)(1 << bit % 8);
        }

        Assert.That(accepted, Is.Empty);
    }

    [Test]
    public void Refuses_every_truncation()
    {
        using SigningKey key = SigningKey.Generate();
        byte[] bytes = key.Sign(Smallest.Bytes());
        Assert.That(
            Enumerable.Range(0, bytes.Length).Select(length => FaultOf(bytes.AsMemory(0, length))),
            Is.All.EqualTo(PackageFault.Truncated));
    }

    [Test]
    public void Refuses_a_package_with_trailing_bytes() =>
        Assert.That(FaultOf((byte[])[.. Smallest.Bytes(), 0]), Is.EqualTo(PackageFault.TrailingBytes));

    [Test]
    public void Refuses_a_changed_value_under_the_old_digest()
    {
        byte[] bytes = Smallest.Bytes();
        bytes[bytes.AsSpan().IndexOf("CHASER"u8)] = (byte)'E';
        Assert.That(FaultOf(bytes), Is.EqualTo(PackageFault.DigestMismatch));
    }

    [TestCase("6e616d65203d2022")]
    [TestCase("80")]
    [TestCase("81a161a162")]
    [TestCase("dd7fffffff")]
    public void Refuses_what_is_no_package(string hex) =>
        Assert.That(FaultOf(Convert.FromHexString(hex)), Is.EqualTo(PackageFault.NotAPackage));

    [Test]
    public void Refuses_a_newer_format_before_it_reads_on()
    {
        byte[] newer = new PackageEdit(Smallest.Bytes()).Set("format_version", 3).Remove("flight").ToBytes();
        PackageRefusedException refusal = Refusal(() => PackageReader.Read(newer.AsMemory(..^10)));
        Assert.That(refusal.Fault, Is.EqualTo(PackageFault.UnsupportedVersion));
        Assert.That(refusal.Message, Does.Contain("version 3").And.Contain("newer release"));
    }

    [Test]
    public void Refuses_a_seal_in_a_longer_encoding()
    {
        byte[] bytes = Smallest.Bytes();
        byte[] longer = [.. bytes[..^11], 0xd9, 9, .. "signature"u8, 0xc0];
        Assert.That(new PackageEdit(longer).ToBytes(), Is.EqualTo(new PackageEdit(bytes).ToBytes()));
        Assert.That(FaultOf(longer), Is.EqualTo(PackageFault.Malformed));
    }

    [Test]
    public void Refuses_a_field_after_the_seal()
    {
        byte[] body = Smallest.Bytes()[..^PackageEdit.SealLength];
        body[0]++;
        Assert.That(
            FaultOf((byte[])[.. PackageEdit.Seal(body), 0xa1, (byte)'x', 1]), Is.EqualTo(PackageFault.Malformed));
    }

    [TestCase("a178c0", null, TestName = "Accepts_one_more_entry")]
    [TestCase("a6666c69676874c0", PackageFault.Malformed, TestName = "Refuses_a_key_that_appears_twice")]
    [TestCase("01c0", PackageFault.Malformed, TestName = "Refuses_a_key_that_is_no_string")]
    [TestCase("a178a1ff", PackageFault.Malformed, TestName = "Refuses_text_that_is_not_UTF8")]
    [TestCase("a178d40100", PackageFault.Malformed, TestName = "Refuses_an_extension_type")]
    [TestCase("a178c1", PackageFault.Malformed, TestName = "Refuses_the_unused_type_code")]
    [TestCase("a178cfffffffffffffffff", PackageFault.Malformed, TestName = "Refuses_an_integer_that_would_wrap")]
    [TestCase("a17891919191919191919191919191919191c0", PackageFault.TooLarge, TestName = "Refuses_deep_nesting")]
    public void Judges_an_added_entry(string hex, PackageFault? fault) =>
        Assert.That(FaultOf(WithEntry(hex)), Is.EqualTo(fault));

    [Test]
    public void Refuses_a_header_that_claims_billions_without_taking_memory(
        [Values("dd", "df", "db", "c6")] string code, [Values("77359400", "80000000", "ffffffff")] string count)
    {
        byte[] bytes = WithEntry("a178" + code + count);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.That(FaultOf(bytes), Is.EqualTo(PackageFault.TooLarge));
        Assert.That(FaultOf(Convert.FromHexString("df" + count)), Is.EqualTo(PackageFault.TooLarge));
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(FrugalBytes));
    }

    [TestCase(PackageFormat.MaxBytes + 1, PackageFault.TooLarge)]
    [TestCase(PackageFormat.MaxBytes, PackageFault.NotAPackage)]
    public void Refuses_a_huge_file_without_reading_it(int length, PackageFault fault)
    {
        using ScratchFolder folder = new();
        using (FileStream file = File.Create(folder["huge.uplink"]))
        {
            file.SetLength(length);
        }

        long before = GC.GetAllocatedBytesForCurrentThread();
        PackageRefusedException refusal = Refusal(() => PackageReader.ReadFile(folder["huge.uplink"]));
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(FrugalBytes));
        Assert.That(refusal.Message, Does.StartWith($"{folder["huge.uplink"]}: {fault}: "));
    }

    [Test]
    public void Reads_the_bulk_of_a_large_file_only_if_its_headers_are_sound()
    {
        const int Bulk = 17 << 20;
        byte[] sound = new PackageEdit(Smallest.Bytes()).Set("bulk", new byte[Bulk]).Set("list", new int[1]).ToBytes();
        using CountingStream whole = new(sound);
        Assert.That(FaultOf(PackageFile.Load(whole)), Is.Null);

        Convert.FromHexString("dd77359400").CopyTo(sound.AsSpan(sound.AsSpan().LastIndexOf("list"u8) + 4));
        using CountingStream damaged = new(sound);
        Assert.That(Refusal(() => PackageFile.Load(damaged)).Fault, Is.EqualTo(PackageFault.TooLarge));
        Assert.That(damaged.BytesRead, Is.InRange(1, FrugalBytes));
    }

    /// <summary>A package with one more entry at its top level, and a good digest.</summary>
    private static byte[] WithEntry(string hex)
    {
        byte[] body = [.. Smallest.Bytes()[..^PackageEdit.SealLength], .. Convert.FromHexString(hex)];
        body[0]++;
        return PackageEdit.Seal(body);
    }

    private sealed class CountingStream(byte[] bytes) : MemoryStream(bytes)
    {
        public long BytesRead { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            BytesRead += buffer.Length;
            return base.Read(buffer);
        }
    }
}
