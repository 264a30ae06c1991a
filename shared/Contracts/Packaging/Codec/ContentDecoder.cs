using Nrho.Contracts.Model;

namespace Nrho.Contracts.Packaging.Codec;

/// <summary>
/// From the fields of docs/package-format.md to the model. Each value is held to its limits as it is read, and a field
/// that nothing asks for is ignored.
/// </summary>
internal static class ContentDecoder
{
    public static UplinkPackage Decode(Node root, int version)
    {
        PackageIdentity identity = Identity(root["identity"]);
        Provenance provenance = Provenance(root["provenance"]);
        FlightSection flight = new FlightDecoder(version).Decode(root["flight"]);
        return new(identity, provenance, flight, SimulationDecoder.Decode(root["simulation"], flight, version));
    }

    private static PackageIdentity Identity(Node node) =>
        new(node["name"].Name, node["spacecraft"].Name, node["sequence"].IntegerIn(Limits.Sequence));

    private static Provenance Provenance(Node node) =>
        new(node["tool_version"].Name, node["scenario"].Text, [.. node["sources"].Items.Select(Source)]);

    private static SourceFile Source(Node node)
    {
        Node path = node["path"], digest = node["sha256"];
        if (path.Text.Length == 0 || path.Text.Any(char.IsControl))
        {
            throw path.Refuse(PackageFault.OutOfRange, "must not be empty, or have a control character");
        }

        return digest.Text.Length == 64 && digest.Text.All(char.IsAsciiHexDigitLower)
            ? new(node["role"].Name, path.Text, digest.Text)
            : throw digest.Refuse(PackageFault.OutOfRange, "must be 64 lower-case hexadecimal digits");
    }
}
