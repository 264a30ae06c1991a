using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Nrho.Ground.Cli.Integrity;

/// <summary>Verdicts in the XML that CI services show as test results: a test case for each package.</summary>
internal static class JUnitReport
{
    public static void Write(Stream stream, IReadOnlyList<Verdict> verdicts)
    {
        XAttribute[] totals =
        [
            new("name", "nrho-ground verify"),
            new("tests", verdicts.Count),
            new("failures", verdicts.Count(verdict => verdict.Refusal is not null)),
            new("errors", 0),
        ];
        using XmlWriter writer = XmlWriter.Create(stream, new() { Indent = true, Encoding = new UTF8Encoding() });
        new XElement("testsuites", totals, new XElement("testsuite", totals, verdicts.Select(TestCase))).Save(writer);
        writer.Flush();
        stream.Write("\n"u8);
    }

    private static XElement TestCase(Verdict verdict) => new(
        "testcase",
        new XAttribute("classname", "packages"),
        new XAttribute("name", Legal(verdict.Path)),
        verdict.Refusal is not { } refusal ? null : new XElement(
            "failure",
            new XAttribute("type", refusal.Fault),
            new XAttribute("message", Legal($"{refusal.Fault}: {refusal.Cause}")),
            Legal(refusal.Cause)));

    /// <summary>A file's name may hold characters that XML cannot, even escaped.</summary>
    private static string Legal(string text) => string.Concat(text.EnumerateRunes().Select(
        rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune : Rune.ReplacementChar));
}
