namespace Nrho.Contracts.Model;

/// <summary>Everything that the ground sends up for one rendezvous window. All values are SI.</summary>
public sealed record UplinkPackage(
    PackageIdentity Identity,
    Provenance Provenance,
    FlightSection Flight,
    SimulationSection Simulation);

/// <summary>Whom a package is for. A store accepts only rising sequence numbers.</summary>
public sealed record PackageIdentity(string Name, string Spacecraft, long Sequence);

/// <summary>How a package was made, in enough detail to make it again.</summary>
/// <param name="ToolVersion">The version of nrho-ground.</param>
/// <param name="Scenario">The resolved scenario as TOML: every default and override is written out.</param>
/// <param name="Sources">The files that the scenario names.</param>
public sealed record Provenance(string ToolVersion, string Scenario, IReadOnlyList<SourceFile> Sources);

/// <summary>An input file of a build.</summary>
/// <param name="Role">The scenario key that names it: kernel, file, oem or spk.</param>
/// <param name="Path">The path as the scenario gives it.</param>
/// <param name="Sha256">The digest of its bytes, in lower-case hexadecimal.</param>
public sealed record SourceFile(string Role, string Path, string Sha256);
