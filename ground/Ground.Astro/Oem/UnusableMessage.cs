using Nrho.Contracts;
using Nrho.Ground.Astro.Files;

namespace Nrho.Ground.Astro.Oem;

/// <summary>
/// An OMM, an OCM or a faulty OPM. Its orbit is not read, but it may be that of the object which the user meant.
/// </summary>
internal sealed record UnusableMessage(int Line, string Kind)
{
    public string ObjectName { get; init; } = "";

    public string ObjectId { get; init; } = "";

    /// <summary>What is wrong with an OPM.</summary>
    public InputException? Fault { get; init; }

    /// <summary>With what a keyword says of its object.</summary>
    public UnusableMessage Told(string keyword, string value) => keyword switch
    {
        "OBJECT_NAME" => this with { ObjectName = value },
        "OBJECT_ID" or "INTERNATIONAL_DESIGNATOR" => this with { ObjectId = value },
        _ => this,
    };

    public InputException Refusal(TextSource source) => Fault ?? source.Error(
        $"this is an {Kind}, {(Kind == "OMM" ? "whose mean elements are no state" : "which is not read")}. "
            + "Export the target alone, as an OEM or an OPM.",
        Line);

    /// <summary>Refuses it unless it is of an object that the file's segments have too, and then warns.</summary>
    public void JudgeBeside(IReadOnlyList<OemSegment> segments, TextSource source)
    {
        if (Fault is not null && segments.All(segment => segment.IsOpm))
        {
            throw Fault;
        }

        source.Line = Line;
        Demand(ObjectName, "object", segments.Select(segment => segment.ObjectName));
        Demand(Naming.KnownId(ObjectId), "object's id", segments.Select(segment => Naming.KnownId(segment.ObjectId)));
        source.Warn($"this {Kind} is passed over, since "
            + (Fault is null ? "only OEMs and OPMs are read." : "it cannot be read and the file has an ephemeris."));

        void Demand(string own, string what, IEnumerable<string> labels)
        {
            string[] others = [.. labels.Where(label => label != "")];
            if (own != "" && others is [string other, ..] && !others.Contains(own, StringComparer.OrdinalIgnoreCase))
            {
                throw source.Error($"the {what} is {TextSource.Quote(own)} in this {Kind}, but "
                    + $"{TextSource.Quote(other)} in the file's states. Export the target alone.");
            }
        }
    }
}
