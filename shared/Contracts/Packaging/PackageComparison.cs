using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging.Codec;
using Nrho.Contracts.Packaging.Comparison;
using Nrho.Contracts.Packaging.Validation;

namespace Nrho.Contracts.Packaging;

/// <summary>Compares two packages field by field, including the fields that this reader does not know.</summary>
internal static class PackageComparison
{
    /// <summary>In the order of the file. The digest, the signer and the signature are not compared.</summary>
    public static IReadOnlyList<PackageDifference> Between(ValidatedPackage first, ValidatedPackage second)
    {
        OrderedDictionary<string, Field> inFirst = FieldsOf(first), inSecond = FieldsOf(second);
        List<PackageDifference> differences = [];
        foreach (string path in inFirst.Keys.Union(inSecond.Keys))
        {
            Field? a = inFirst.GetValueOrDefault(path), b = inSecond.GetValueOrDefault(path);
            if (a is null || b is null)
            {
                differences.Add(new(path, a?.Description, b?.Description));
            }
            else if (!a.IsSameAs(b))
            {
                (double? relative, string? extent) = a.Measure(b);
                differences.Add(new(path, a.Description, b.Description, relative, extent));
            }
        }

        return differences;
    }

    private static OrderedDictionary<string, Field> FieldsOf(ValidatedPackage package)
    {
        Dictionary<Node, Field> wholes = Wholes(package);
        string form = package.Form == StackForm.Full ? "full" : "factored";
        OrderedDictionary<string, Field> fields = new() { ["flight.stacks"] = new SettingField(form) };
        foreach ((string key, Node node) in package.Root.Entries)
        {
            if (key is not ("sha256" or "signer" or "signature"))
            {
                Collect(node);
            }
        }

        return fields;

        void Collect(Node node)
        {
            if (wholes.TryGetValue(node, out Field? whole))
            {
                fields.Add(node.Path, whole);
                UnknownParts(node).ToList().ForEach(Collect);
            }
            else if (node.IsMap || node.Children.Any(item => item.IsMap || item.Children.Any()))
            {
                node.Children.ToList().ForEach(Collect);
            }
            else if (node.Value is not (null or Node[] { Length: 0 }))
            {
                fields.Add(node.Path, new SettingField(node.Value));
            }
        }
    }

    /// <summary>The entries of an array of reals, or of a track, that this version does not give it.</summary>
    private static IEnumerable<Node> UnknownParts(Node whole) => whole.Entries.SelectMany(entry => entry switch
    {
        { Key: "shape" or "data" } => [],
        { Key: "times_s" or "position_m" or "velocity_mps" or "acceleration_mps2", Value.IsMap: true } =>
            UnknownParts(entry.Value),
        _ => [entry.Value],
    });

    /// <summary>The maps that stand for one thing each.</summary>
    private static Dictionary<Node, Field> Wholes(ValidatedPackage package)
    {
        (Node root, UplinkPackage content) = (package.Root, package.Content);
        double stepS = content.Flight.StepDurationS, endS = new Schedule(content.Flight).SpanS;
        Node model = root["flight"]["model"], simulation = root["simulation"];
        Node? stacks = root["flight"]["stacks"].Optional;

        // In a package of version 1, fields of these names would be unknown ones of any type.
        Node? drift = content.Flight.Model.Drift is null ? null : model["drift"];
        Node? plan = content.Flight.Plan is null ? null : root["flight"]["plan"];
        double intervalS = content.Flight.Model.Drift?.TimesS is { } times ? (times[^1] - times[0]) / times.Count : 1;
        (Node? Array, BlockScale Scale)[] arrays =
        [
            (model["transition"], BlockScale.Transition(stepS)),
            (model["thrust"], BlockScale.Thrust(stepS)),
            (model["interior_transition"], BlockScale.InteriorTransition(stepS)),
            (model["interior_thrust"], BlockScale.Plain),
            (model["gravity_curvature"], BlockScale.Plain),
            (content.Flight.Model.Disturbance is null ? null : model["disturbance"], BlockScale.Thrust(stepS)),
            (drift?["times_s"], BlockScale.Plain),
            (drift?["transition"], BlockScale.Drift(intervalS)),
            (drift?["entry"], BlockScale.Drift(intervalS)),
            (drift?["moon_curvature"], BlockScale.Plain),
            (drift?["other_curvature"], BlockScale.Plain),
            (stacks?["transition"], BlockScale.Transition(stepS)),
            (stacks?["thrust"], BlockScale.Thrust(stepS)),
        ];

        Dictionary<Node, Field> wholes = arrays
            .Where(entry => entry.Array?.Optional is not null)
            .ToDictionary(entry => entry.Array!, Field (entry) => new BlocksField(entry.Array!, entry.Scale));
        foreach (Node part in plan is null ? [] : PlanCodec.Keys.Select(key => plan[key]))
        {
            wholes[part] = new BlocksField(part, scale: null);
        }

        wholes[simulation["target"]] = new TrackField(content.Simulation.Target, endS);
        foreach ((Node node, ThirdBody body) in simulation["bodies"].Items.Zip(content.Simulation.Bodies))
        {
            wholes[node["track"]] = new TrackField(body.Track, endS);
        }

        return wholes;
    }
}
