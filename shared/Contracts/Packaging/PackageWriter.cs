using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging.Codec;

namespace Nrho.Contracts.Packaging;

public static class PackageWriter
{
    /// <summary>
    /// The bytes of an unsigned package, which depend on the arguments alone. It does not judge the content: that is
    /// for <see cref="PackageReader"/>.
    /// </summary>
    /// <exception cref="InputException">The package would be past <see cref="PackageFormat.MaxBytes"/>.</exception>
    public static byte[] Write(UplinkPackage package, StackForm form)
    {
        int version = PackageFormat.VersionFor(package);
        Document document = new(Envelope.Wrap(ContentEncoder.Encode(package, form, version), version));
        if (document.Length > PackageFormat.MaxBytes - Envelope.MaxSealLength)
        {
            throw new InputException(
                $"The package would take {document.Length >> 20} MiB, and the limit is {PackageFormat.MaxBytes >> 20} "
                + (form == StackForm.Full ? "MiB. Use --stacks factored, which flies the same." : "MiB."));
        }

        byte[] bytes = document.ToArray();
        Envelope.WriteDigest(bytes);
        return bytes;
    }
}
