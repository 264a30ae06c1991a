using System.CommandLine.Parsing;
using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Onboard.Flight;

namespace Nrho.Onboard.Cli.Settings;

/// <summary>The controllers as the user writes them.</summary>
internal static class ControllerNames
{
    public const ControllerKind Default = ControllerKind.Guarded;

    private static readonly Dictionary<string, ControllerKind> Kinds =
        Enum.GetValues<ControllerKind>().ToDictionary(Name, StringComparer.OrdinalIgnoreCase);

    public static string Choices => string.Join(", ", Kinds.Keys);

    public static string Name(this ControllerKind kind) => kind.ToString().ToLowerInvariant();

    /// <exception cref="InputException">The controller cannot fly this flight.</exception>
    public static ControllerKind For(this ControllerKind kind, FlightSection flight) =>
        !flight.HasLegs || kind == ControllerKind.Guarded
            ? kind
            : throw new InputException(
                $"--controller {kind.Name()}: this package has legs, and {kind.Name()} flies a single window only. " +
                "Use --controller guarded, which is the default.");

    /// <summary>The controller of a name. An unknown name becomes an error of the command line.</summary>
    public static ControllerKind Parse(string name, ArgumentResult result)
    {
        if (!Kinds.TryGetValue(name.Trim(), out ControllerKind kind))
        {
            result.AddError($"--controller: '{name}' is not a controller. Use one of {Choices}.");
        }

        return kind;
    }
}
