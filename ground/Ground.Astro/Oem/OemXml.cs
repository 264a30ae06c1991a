using System.Xml;
using Nrho.Contracts;
using Nrho.Ground.Astro.Files;

namespace Nrho.Ground.Astro.Oem;

/// <summary>
/// The syntax of OEMs and OPMs in XML (CCSDS 505.0-B), alone or inside an ndm element, in any namespace.
/// </summary>
internal sealed class OemXml(XmlReader xml, TextSource source, OemBuilder builder)
{
    private const int DeepestElement = 16;

    public static void Read(TextReader text, TextSource source, OemBuilder builder)
    {
        // A document type is passed over. So an entity that it declares stays unknown, and nothing is fetched.
        XmlReaderSettings settings = new()
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
            IgnoreWhitespace = true,
            LineNumberOffset = source.Line - 1,
        };
        try
        {
            using XmlReader xml = XmlReader.Create(text, settings);
            new OemXml(xml, source, builder).Read();
        }
        catch (XmlException error)
        {
            throw source.Error(
                $"the XML cannot be read: {error.Message} Export it again, whole and with no entities of its own.",
                Math.Max(error.LineNumber, source.Line));
        }
    }

    private void Read()
    {
        while (xml.Read())
        {
            if (xml.NodeType != XmlNodeType.Element)
            {
                continue;
            }

            Arrive();
            if (Is("oem"))
            {
                ReadOem();
            }
            else if (Is("opm"))
            {
                ReadOpm();
            }
            else if (Is("omm") || Is("ocm"))
            {
                ReadUnusable();
            }
            else if (xml.Depth == 0 && !Is("ndm"))
            {
                throw source.Error(
                    $"the root element is {TextSource.Quote(xml.Name)}, not oem or opm. Export the target as one.");
            }
        }
    }

    private void ReadOem()
    {
        builder.Version(xml.GetAttribute("version")?.Trim() ?? "");
        builder.BeginMetadata();
        for (int depth = OpenDepth(); NextWithin(depth);)
        {
            if (Is("metadata"))
            {
                ReadMetadata();
            }
            else if (Is("stateVector"))
            {
                ReadState();
            }
        }
    }

    /// <summary>Beside an ephemeris an OPM is not needed, so its first fault waits for the file's end.</summary>
    private void ReadOpm()
    {
        builder.BeginMetadata();
        (UnusableMessage message, OpmContent content) = (new(source.Line, "OPM"), new(source, builder));
        Attempt(() => builder.Version(xml.GetAttribute("version")?.Trim() ?? ""));
        for (int depth = OpenDepth(); NextWithin(depth);)
        {
            bool isRead = Is("metadata") || Is("stateVector") || Is("maneuverParameters");
            foreach ((string name, string value, string? units) in isRead ? Children() : [])
            {
                message = message.Told(name, value);
                Attempt(() => content.Take(name, value, units));
            }
        }

        Attempt(() => content.End(message.Line));
        if (message.Fault is not null)
        {
            builder.PassOver(message);
        }

        void Attempt(Action step)
        {
            try
            {
                if (message.Fault is null)
                {
                    step();
                }
            }
            catch (InputException fault)
            {
                builder.DropSegment();
                message = message with { Fault = fault };
            }
        }
    }

    /// <summary>Of an orbit that cannot serve, only whose it is.</summary>
    private void ReadUnusable()
    {
        UnusableMessage message = new(source.Line, xml.LocalName.ToUpperInvariant());
        for (int depth = OpenDepth(); NextWithin(depth);)
        {
            foreach ((string name, string value, _) in Is("metadata") ? Children() : [])
            {
                message = message.Told(name, value);
            }
        }

        builder.PassOver(message);
    }

    private int OpenDepth() => xml.IsEmptyElement ? int.MaxValue : xml.Depth;

    /// <summary>Moves to the next element within the one that is open at a depth, or else to that one's end.</summary>
    private bool NextWithin(int depth)
    {
        while (xml.Depth >= depth && xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                Arrive();
                return true;
            }
        }

        return false;
    }

    private void ReadMetadata()
    {
        builder.BeginMetadata();
        foreach ((string name, string value, _) in Children().Where(child => child.Name != "COMMENT"))
        {
            builder.Metadata(name, value);
        }

        builder.EndMetadata();
    }

    private void ReadState()
    {
        int line = source.Line;
        StateVector state = new(source);
        foreach ((string name, string value, string? units) in Children())
        {
            state.Take(name, value, units);
        }

        source.Line = line;
        state.AddTo(builder);
    }

    /// <summary>
    /// The current element's children, which hold only text. It leaves the reader at that element's end.
    /// </summary>
    private IEnumerable<(string Name, string Value, string? Units)> Children()
    {
        if (xml.IsEmptyElement)
        {
            yield break;
        }

        xml.Read();
        while (xml.NodeType == XmlNodeType.Element)
        {
            Arrive();
            (string name, string? units) = (xml.LocalName.ToUpperInvariant(), xml.GetAttribute("units"));
            yield return (name, xml.ReadElementContentAsString().Trim(), units);
        }

        if (xml.NodeType != XmlNodeType.EndElement)
        {
            throw source.Error($"the text {TextSource.Quote(xml.Value.Trim())} stands between elements. Remove it.");
        }
    }

    private void Arrive()
    {
        source.Line = ((IXmlLineInfo)xml).LineNumber;
        if (xml.Depth > DeepestElement)
        {
            throw source.Error($"elements are nested over {DeepestElement} deep. Check that this is an OEM.");
        }
    }

    private bool Is(string name) => xml.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase);
}
