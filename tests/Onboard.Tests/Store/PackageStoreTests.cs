using Nrho.Contracts;
using Nrho.Contracts.Packaging;
using Nrho.Onboard.Store;
using Nrho.TestSupport;
using static Nrho.TestSupport.SmallPackages;

namespace Nrho.Onboard.Tests.Store;

public class PackageStoreTests
{
    [Test]
    public void Loads_activates_and_rolls_back()
    {
        using ScratchStore scratch = new(1);
        scratch.Store.Load(scratch.Package(2));
        Assert.That(scratch.State, Is.EqualTo("active 1, pending 2, previous -, highest 2"));
        Assert.That(PackageSource.Open(scratch.Folder, null).Content.Identity.Sequence, Is.EqualTo(1));

        scratch.Store.Load(scratch.Package(5));
        scratch.Store.Activate();
        Assert.That(scratch.State, Is.EqualTo("active 5, pending -, previous 1, highest 5"));

        scratch.Store.Rollback();
        Assert.That(scratch.State, Is.EqualTo("active 1, pending -, previous -, highest 5"));
        Assert.That(Directory.GetFiles(scratch.Folder, "*.uplink"), Has.Length.EqualTo(1));
    }

    [Test]
    public void Holds_both_format_versions_at_once_and_judges_a_plan()
    {
        using ScratchStore scratch = new(1);
        byte[] legs = (InLegs with { Identity = new("legs", "CHASER", 2) }).Bytes();
        byte[] wrong = new PackageEdit(legs).Scale("flight.plan.position_m", 3.., 1.01).ToBytes();
        Assert.That(
            FaultOf(() => scratch.Store.Load(scratch.Save(scratch.Key.Sign(wrong)))), Is.EqualTo(PackageFault.BadPlan));

        scratch.Store.Load(scratch.Save(scratch.Key.Sign(legs)));
        scratch.Store.Activate();
        Assert.That(PackageSource.Open(scratch.Folder, null).Content.Flight.Legs, Has.Count.EqualTo(3));
        scratch.Store.Rollback();
        Assert.That(PackageSource.Open(scratch.Folder, null).FormatVersion, Is.EqualTo(1));
    }

    [Test]
    public void Changes_nothing_when_it_refuses()
    {
        using ScratchStore scratch = new(1, 5);
        using SigningKey stranger = SigningKey.Generate();
        scratch.Store.Rollback();
        string[] before = scratch.Files;

        Assert.That(Load(Smallest.Bytes()), Is.EqualTo(PackageFault.NotSigned));
        Assert.That(Load(SignedBy(stranger, 9)), Is.EqualTo(PackageFault.UntrustedSigner));
        Assert.That(Load(SignedBy(scratch.Key, 9, "ORION")), Is.EqualTo(PackageFault.WrongSpacecraft));
        Assert.That(Load(SignedBy(scratch.Key, 5)), Is.EqualTo(PackageFault.StaleSequence));
        Assert.That(Load(SignedBy(scratch.Key, 2)), Is.EqualTo(PackageFault.StaleSequence));
        Assert.That(Load(SignedBy(scratch.Key, 9)[..^1]), Is.EqualTo(PackageFault.Truncated));
        byte[] wrong = new PackageEdit(SignedBy(scratch.Key, 9)).Transpose("flight.model.transition", 0).ToBytes();
        Assert.That(Load(scratch.Key.Sign(wrong)), Is.EqualTo(PackageFault.PhysicsMismatch));
        Assert.That(Refusal(() => scratch.Store.Activate()).Fault, Is.EqualTo(PackageFault.NoPackage));
        Assert.That(Refusal(() => scratch.Store.Rollback()).Fault, Is.EqualTo(PackageFault.NoPackage));
        Assert.Throws<InputException>(() => scratch.Store.Initialise("CHASER", stranger.PublicKey));
        Assert.That(scratch.Files, Is.EqualTo(before));

        PackageFault Load(byte[] bytes) => Refusal(() => scratch.Store.Load(scratch.Save(bytes))).Fault;
    }

    [Test]
    public void Sweeps_only_its_own_unused_packages_however_its_folder_is_spelt([Values("//", "/./")] string ending)
    {
        using ScratchStore scratch = new(1);
        string bystander = Path.Combine(scratch.Folder, "next.uplink");
        File.Move(scratch.Package(2), bystander);
        new PackageStore(scratch.Folder + ending).Load(bystander);
        Assert.That(scratch.State, Is.EqualTo("active 1, pending 2, previous -, highest 2"));
        Assert.That(bystander, Does.Exist);
    }

    [Test]
    public void Has_nothing_to_fly_before_an_activation()
    {
        using ScratchStore scratch = new();
        scratch.Store.Load(scratch.Package(0));
        Assert.That(Refusal(() => scratch.Store.OpenActive()).Fault, Is.EqualTo(PackageFault.NoPackage));
    }

    [Test]
    public void Demands_the_callers_key_besides_its_own()
    {
        using ScratchStore scratch = new(1);
        using SigningKey other = SigningKey.Generate();
        PackageRefusedException[] refusals =
        [
            Refusal(() => PackageSource.Open(scratch.Folder, other.PublicKey)),
            Refusal(() => scratch.Store.Load(scratch.Package(2), other.PublicKey)),
        ];
        Assert.That(refusals.Select(refusal => refusal.Fault), Is.All.EqualTo(PackageFault.UntrustedSigner));
    }

    [Test]
    public void Notices_a_damaged_active_package_and_rolls_back_from_it(
        [Values("flipped", "gone", "older")] string damage)
    {
        using ScratchStore scratch = new(1, 2);
        string file = scratch.FileOf(scratch.Store.Status().Active);
        byte[] bytes = damage == "older" ? SignedBy(scratch.Key, 1) : File.ReadAllBytes(file);
        bytes[bytes.Length / 2] ^= (byte)(damage == "flipped" ? 1 : 0);
        File.WriteAllBytes(file, bytes);
        if (damage == "gone")
        {
            File.Delete(file);
        }

        Assert.That(Refusal(() => scratch.Store.OpenActive()).Fault, Is.EqualTo(PackageFault.StoreDamaged));
        Assert.That(scratch.State, Is.EqualTo("active damaged, pending -, previous 1, highest 2"));
        scratch.Store.Rollback();
        Assert.That(scratch.State, Is.EqualTo("active 1, pending -, previous -, highest 2"));
    }

    [Test]
    public void Keeps_the_last_good_package_when_it_replaces_a_damaged_one()
    {
        using ScratchStore scratch = new(1, 2);
        File.WriteAllBytes(scratch.FileOf(scratch.Store.Status().Active), []);
        scratch.Store.Load(scratch.Package(3));
        scratch.Store.Activate();
        Assert.That(scratch.State, Is.EqualTo("active 3, pending -, previous 1, highest 3"));
    }

    [Test]
    public void Switches_to_no_package_that_was_damaged_in_the_store()
    {
        using ScratchStore scratch = new(1, 2);
        scratch.Store.Load(scratch.Package(3));
        File.WriteAllBytes(scratch.FileOf(scratch.Store.Status().Pending), []);
        File.WriteAllBytes(scratch.FileOf(scratch.Store.Status().Previous), []);

        Assert.That(Refusal(() => scratch.Store.Activate()).Fault, Is.EqualTo(PackageFault.StoreDamaged));
        Assert.That(Refusal(() => scratch.Store.Rollback()).Fault, Is.EqualTo(PackageFault.StoreDamaged));
        Assert.That(scratch.State, Is.EqualTo("active 2, pending damaged, previous damaged, highest 3"));
    }

    [Test]
    public void Notices_every_single_bit_flip_in_its_record()
    {
        byte[] bytes = RecordFile.Encode(new("CHASER", "key", 7, new("a", 7, "0f"), null, null));
        Assert.That(RecordFile.Decode(bytes).HighestSequence, Is.EqualTo(7));
        for (int bit = 0; bit < 8 * bytes.Length; bit++)
        {
            byte[] flipped = [.. bytes];
            flipped[bit / 8] ^= (byte)(1 << bit % 8);
            Assert.That(
                Refusal(() => RecordFile.Decode(flipped)).Fault,
                Is.AnyOf(PackageFault.StoreDamaged, PackageFault.UnsupportedVersion));
        }
    }

    [Test]
    public void Leaves_a_store_of_a_newer_format_alone()
    {
        using ScratchStore scratch = new(1);
        string record = Path.Combine(scratch.Folder, "store.json");
        File.WriteAllText(record, """{"format": "nrho-store", "format_version": 2}""");
        string[] before = scratch.Files;
        Assert.That(
            Refusal(() => scratch.Store.Load(scratch.Package(2))).Fault, Is.EqualTo(PackageFault.UnsupportedVersion));
        Assert.That(scratch.Files, Is.EqualTo(before));
    }

    [Test]
    public void Does_not_start_afresh_when_it_has_lost_its_record()
    {
        using ScratchStore scratch = new(1);
        File.Delete(Path.Combine(scratch.Folder, "store.json"));
        Assert.That(Refusal(() => scratch.Store.Status()).Fault, Is.EqualTo(PackageFault.StoreDamaged));
        Assert.Throws<InputException>(() => scratch.Store.Initialise("CHASER", scratch.Key.PublicKey));
    }

    [Test]
    public void Leaves_a_folder_that_is_no_store_untouched()
    {
        using ScratchFolder folder = new();
        Assert.Throws<InputException>(() => new PackageStore(folder.Root).Activate());
        Assert.That(Directory.GetFileSystemEntries(folder.Root), Is.Empty);
    }

    [Test]
    [Platform("Linux")]
    public void A_lock_that_is_not_held_but_cannot_be_had_is_not_waited_for()
    {
        const int WouldBlock = 11, NoLocks = 37;
        Assert.That(() => StoreLock.ThrowUnlessHeld("lock", WouldBlock), Throws.Nothing);
        Assert.That(() => StoreLock.ThrowUnlessHeld("lock", NoLocks), Throws.Exception.Message.Contains("No locks"));
    }

    [Test]
    public void A_rename_over_an_open_file_is_tried_again()
    {
        int calls = 0;
        Disk.Retry(() => _ = ++calls < 3 ? throw new UnauthorizedAccessException() : 0, attempts: 3);
        Assert.That(
            () => Disk.Retry(() => throw new IOException($"{++calls}"), 3), Throws.Exception.Message.EqualTo("4"));
    }

    [Test]
    public void Lets_one_holder_at_a_time_have_the_lock()
    {
        using ScratchFolder folder = new();
        using (StoreLock.Take(folder["lock"], TimeSpan.Zero))
        {
            Assert.That(() => StoreLock.Take(folder["lock"], TimeSpan.Zero), Throws.TypeOf<IOException>());
        }

        Assert.That(() => StoreLock.Take(folder["lock"], TimeSpan.FromSeconds(30)).Dispose(), Throws.Nothing);
    }

    [Test]
    public async Task Always_has_a_whole_active_package_for_a_reader_while_it_changes()
    {
        using ScratchStore scratch = new(1);
        Task writer = Task.Run(() =>
        {
            for (int sequence = 2; sequence < 20; sequence++)
            {
                scratch.Store.Load(scratch.Package(sequence));
                scratch.Store.Activate();
                scratch.Store.Rollback();
            }
        });
        do
        {
            Assert.That(() => scratch.Store.OpenActive(), Throws.Nothing);
            Assert.That(scratch.State, Does.Not.Contain("damaged"));
        }
        while (!writer.IsCompleted);

        await writer;
    }
}
