using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Contracts.Prediction;
using NUnit.Framework;

namespace Nrho.TestSupport;

/// <summary>
/// Packages of a few kilobytes, for tests that try very many, and the fault that one is refused with.
/// </summary>
public static class SmallPackages
{
    /// <summary>Three steps with both thruster types, so that every field that version 1 demands is there.</summary>
    public static UplinkPackage Hybrid => HybridWith();

    /// <summary>The same for version 2.</summary>
    public static UplinkPackage InLegs => ExamplePackages.Build("small-legs");

    public static UplinkPackage Smallest =>
        ExamplePackages.Build("paper-impulsive", "window.steps=1", "window.duration_s=600");

    public static UplinkPackage HybridWith(params string[] settings) => ExamplePackages.Build(
        "paper-hybrid",
        [
            "window.steps=3", "window.duration_s=5400", "electric.spline_degree=2", "electric.bound_samples=9",
            .. settings,
        ]);

    public static byte[] Bytes(this UplinkPackage package, StackForm form = StackForm.Factored) =>
        PackageWriter.Write(package, form);

    /// <summary>The stacks as a full package carries them.</summary>
    public static Stacks Stacks(this UplinkPackage package) => PackageReader.Read(package.Bytes(StackForm.Full)).Stacks;

    public static byte[] SignedBy(SigningKey key, long sequence, string spacecraft = "CHASER") =>
        key.Sign((Smallest with { Identity = new($"window-{sequence}", spacecraft, sequence) }).Bytes());

    public static PackageRefusedException Refusal(Action action) => Assert.Throws<PackageRefusedException>(action)!;

    /// <summary>Null if the validator accepts the bytes.</summary>
    public static PackageFault? FaultOf(ReadOnlyMemory<byte> bytes, TrustedKey? trust = null) =>
        FaultOf(() => PackageReader.Read(bytes, trust));

    public static PackageFault? FaultOf(Action check)
    {
        try
        {
            check();
            return null;
        }
        catch (PackageRefusedException refusal)
        {
            return refusal.Fault;
        }
    }
}
