using System.Text.Json.Nodes;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Simulation;

/// <summary>The independent implementation's values for an example in legs.</summary>
internal static class ReferenceLegs
{
    public static JsonNode Read(string name) =>
        JsonNode.Parse(File.ReadAllText(Folders.Reference(name + ".legs.json")))!;

    public static double[] Numbers(JsonNode? list) => [.. list!.AsArray().GetValues<double>()];

    /// <summary>The impulses of its least plan, which has no margins, to five decimals.</summary>
    public static Command[] LeastPlan(string name)
    {
        JsonArray impulses = Read(name)["impulses"]!.AsArray();
        var commands = new Command[(int)impulses[^1]!["node"]! + 1];
        foreach (JsonNode? impulse in impulses)
        {
            commands[(int)impulse!["node"]!] = new() { ImpulseMps = Vec3.From(Numbers(impulse["impulse_mps"])) };
        }

        return commands;
    }
}
