using System.Xml;
using Nrho.Ground.Astro.Files;

namespace Nrho.Ground.Astro.Oem;

/// <summary>
/// The syntax of OEMs or OPMs in XML (CCSDS 505.0-B), alone or inside an ndm element, in any namespace.
/// </summary>
internal sealed class OemXml(XmlReader xml, TextSource source, OemBuilder builder)
{
    private const int DeepestElement = 16;

    /// <summary>Reads the messages whose element is <paramref name="kind"/>: oem or opm.</summary>
    public static void Read(TextReader text, TextSource source, OemBuilder builder, string kind)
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
            new OemXml(xml, source, builder).Read(kind);
        }
        catch (XmlException error)
        {
            throw source.Error(
                $"the XML cannot be read: {error.Message} Export it again, whole and with no entities of its own.",
                Math.Max(error.LineNumber, source.Line));
        }
    }

    private void Read(string kind)
    {
        bool inMessage = false;
        (OpmContent Content, int Line)? opm = null;
        int? passedOver = null;
        while (xml.Read())
        {
            if (xml.NodeType != XmlNodeType.Element)
            {
                if (inMessage && Is(kind))
                {
                    opm?.Content.End(opm.Value.Line);
                    inMessage = false;
                }

                continue;
            }

            Arrive();
            if (xml.Depth == 0 && !Is("oem") && !Is("opm") && !Is("ndm"))
            {
                throw source.Error(
                    $"the root element is {TextSource.Quote(xml.Name)}, not oem or opm. Export the target as one.");
            }

            if (Is(kind))
            {
                builder.Version(xml.GetAttribute("version")?.Trim() ?? "");
                builder.BeginMetadata();
                inMessage = !xml.IsEmptyElement;
                opm = kind == "opm" ? (new(source, builder), source.Line) : null;
            }
            else if (inMessage && opm is var (content, _))
            {
                ReadParameters(content);
            }
            else if (inMessage && Is("metadata"))
            {
                ReadMetadata();
            }
            else if (inMessage && Is("stateVector"))
            {
                ReadState();
            }
            else if (Is("opm"))
            {
                passedOver ??= source.Line;
            }
        }

        if (passedOver is int line && !builder.IsEmpty)
        {
            source.Line = line;
            source.Warn("this OPM is passed over for the file's OEM. Check that the OEM is the target's.");
        }
    }

    private void ReadParameters(OpmContent content)
    {
        if (Is("metadata") || Is("stateVector") || Is("maneuverParameters"))
        {
            foreach ((string name, string value, string? units) in Children())
            {
                content.Take(name, value, units);
            }
        }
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
