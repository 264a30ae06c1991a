using System.Text.Json;
using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Checks;
using Nrho.Numerics;

namespace Nrho.Contracts.Packaging.Codec;

/// <summary>A parsed value that knows its place. Asking it for what it is not refuses the package.</summary>
/// <param name="parent">The map or array that holds it. Null for the root.</param>
/// <param name="key">Its key in a map, or its index in an array.</param>
/// <param name="offset">See <see cref="Offset"/>.</param>
internal sealed class Node(Node? parent, object key, int offset)
{
    /// <summary>Where its entry starts in the file: at the key, if it has one.</summary>
    public int Offset { get; } = offset;

    /// <summary>Null, a bool, long, double, string or ReadOnlyMemory of bytes, a Node[], or a dictionary.</summary>
    public object? Value { get; set; }

    /// <summary>As in simulation.bodies[0].name. An odd key is quoted, so that no two nodes have one path.</summary>
    public string Path => parent is null ? "" : (parent.Path + key switch
    {
        string name when name.Length > 0 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_') =>
            "." + name,
        string name => $"[\"{JsonEncodedText.Encode(name)}\"]",
        _ => $"[{key}]",
    }).TrimStart('.');

    public Place Place => new(parent is null ? "the package" : Path);

    /// <summary>The values in a map or an array. Empty for a scalar.</summary>
    public IEnumerable<Node> Children =>
        (Value as OrderedDictionary<string, Node>)?.Values ?? Value as IEnumerable<Node> ?? [];

    public bool IsMap => Value is OrderedDictionary<string, Node>;

    public OrderedDictionary<string, Node> Entries =>
        Value as OrderedDictionary<string, Node> ?? throw Expected("a map");

    public Node[] Items => Value as Node[] ?? throw Expected("an array");

    public string Text => Value as string ?? throw Expected("a string");

    public ReadOnlyMemory<byte> Bytes => Value as ReadOnlyMemory<byte>? ?? throw Expected("a bin");

    public long Integer => Value as long? ?? throw Expected("an integer");

    /// <summary>A finite number. An integer serves too, since some libraries write whole numbers as such.</summary>
    public double Real => (Value as double? ?? Value as long? ?? throw Expected("a number")) is var real
        && double.IsFinite(real) ? real : throw Refuse(PackageFault.NotFinite, "is not a finite number");

    public Vec3 Vector => Items is [var x, var y, var z]
        ? new(x.Real, y.Real, z.Real)
        : throw Refuse(PackageFault.WrongDimension, $"has {Items.Length} entries in place of 3");

    /// <summary>Null in place of nil.</summary>
    public Node? Optional => Value is null ? null : this;

    public string Name => Limits.IsName(Text) ? Text : throw Refuse(
        PackageFault.OutOfRange, $"must have 1 to {Limits.NameLength} characters, and no control character");

    public Node this[string name] =>
        Entries.GetValueOrDefault(name) ?? throw Refuse(PackageFault.MissingField, $"lacks the field {name}");

    /// <summary>A field that may be absent or nil, and is then null.</summary>
    public Node? Find(string name) => Entries.GetValueOrDefault(name)?.Optional;

    /// <summary>A field that is there with something, and nil without it.</summary>
    public Node? ExactlyWith(bool isThere, string what) => (Optional, isThere) switch
    {
        (null, true) => throw Refuse(PackageFault.MissingField, $"is nil, and a flight with {what} needs it"),
        (not null, false) => throw Refuse(PackageFault.WrongDimension, $"must be nil without {what}"),
        _ => Optional,
    };

    public long IntegerIn(Interval limits)
    {
        Place.Within(Integer, limits);
        return Integer;
    }

    public double RealIn(Interval limits)
    {
        Place.Within(Real, limits);
        return Real;
    }

    public Vec3 VectorIn(Interval limits)
    {
        Place.Within(Vector, limits);
        return Vector;
    }

    /// <summary>A refusal whose cause is this node's path followed by <paramref name="predicate"/>.</summary>
    public PackageRefusedException Refuse(PackageFault fault, string predicate) => Place.Refuse(fault, predicate);

    private PackageRefusedException Expected(string type) => Refuse(PackageFault.Malformed, $"must be {type}");
}
