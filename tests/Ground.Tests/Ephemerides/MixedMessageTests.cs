using System.Text.RegularExpressions;
using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Targets;
using Nrho.TestSupport;
using Nrho.TestSupport.Ephemerides;
using NUnit.Framework.Constraints;

namespace Nrho.Ground.Tests.Ephemerides;

/// <summary>Several messages given as one target: none may hide another object.</summary>
public sealed class MixedMessageTests : IDisposable
{
    private static readonly OemSample Ephemeris = new(Flyby.States(-300, 1500, 450));

    private readonly ScratchFolder _folder = new();
    private readonly EphemerisModel _model;

    public MixedMessageTests() => _model = new(ToySky.WriteKernel(_folder["sky.bsp"]), ToySky.Start);

    public enum Joint
    {
        Kvn,
        Xml,
        Files,
    }

    public void Dispose()
    {
        _model.Dispose();
        _folder.Dispose();
    }

    [Test]
    public void Refuses_another_objects_state_that_could_coast_to_the_window(
        [Values] Joint joint, [Values(-86_400, 0, 600, 86_400)] double epochS, [Values] bool isFirst)
    {
        foreach (string label in (string[])["GATEWAY", "2027-001A"])
        {
            string other = Opm(joint, epochS).Replace(label, "OTHER");
            Assert.That(() => Read(joint, other, isFirst), Refusal("'OTHER'").And.Message.Contains($"'{label}'"));
        }
    }

    [Test]
    public void Follows_the_ephemeris_beside_a_state_of_its_own_object_and_says_so(
        [Values] Joint joint, [Values] bool isFirst)
    {
        SourceTrajectory source = Read(joint, Opm(joint, 600), isFirst);
        Assert.That((source.Start - Flyby.Start.State).PositionM.Length, Is.LessThan(0.01));
        Assert.That(source.Warnings, Has.One.Items.And.All.Contains("single state is passed over"));
    }

    [Test]
    public void Ignores_another_objects_state_that_cannot_reach_the_window([Values] Joint joint) => Assert.That(
        Read(joint, Opm(joint, -31 * 86_400).Replace("GATEWAY", "OTHER"), isFirst: false).Warnings, Is.Empty);

    [Test]
    public void Refuses_two_objects_in_like_messages([Values(Joint.Kvn, Joint.Xml)] Joint joint, [Values] bool opm)
    {
        string one = opm ? Opm(joint, 0) : Oem(joint);
        Assert.That(() => Read(Join(joint, one, one.Replace("GATEWAY", "OTHER"))), Refusal("'OTHER' here"));
    }

    [TestCase("omm", "OBJECT_NAME", "GATEWAY")]
    [TestCase("omm", "OBJECT_ID", "2027-001A")]
    [TestCase("ocm", "OBJECT_NAME", "Gateway")]
    [TestCase("ocm", "INTERNATIONAL_DESIGNATOR", "2027-001A")]
    public void Passes_over_an_unread_orbit_only_if_it_is_the_targets(string kind, string keyword, string own)
    {
        string Message(string label) => $"<{kind}><body><segment><metadata><{keyword}>{label}</{keyword}>"
            + $"<MEAN_ELEMENT_THEORY>SGP4</MEAN_ELEMENT_THEORY></metadata></segment></body></{kind}>";
        string shown = kind.ToUpperInvariant();
        Assert.That(Read(Joint.Xml, Message(own), isFirst: true).Warnings, Has.One.Contains($"{shown} is passed over"));
        Assert.That(() => Read(Joint.Xml, Message("OTHER"), isFirst: false), Refusal($"'OTHER' in this {shown}"));
        Assert.That(() => Read(Message(own)), Refusal($"this is an {shown}"));
    }

    [Test]
    public void Passes_over_a_faulty_state_only_beside_its_own_objects_ephemeris(
        [Values("TIME_SYSTEM", "EPOCH", "Z_DOT")] string keyword, [Values] bool isFirst)
    {
        string sound = Opm(Joint.Xml, 0), faulty = Regex.Replace(sound, $"(?<=<{keyword}[^>]*>)[^<]+", "MET");

        SourceTrajectory source = Read(Joint.Xml, faulty, isFirst);

        Assert.That((source.Start - Flyby.Start.State).PositionM.Length, Is.LessThan(0.01));
        Assert.That(source.Warnings, Has.One.Items.And.All.Contains("OPM is passed over"));
        Assert.That(() => Read(Joint.Xml, faulty.Replace("GATEWAY", "OTHER"), isFirst), Refusal("'OTHER' in this OPM"));
        Assert.That(() => Read(faulty), Refusal("MET"));
        Assert.That(() => Read(Join(Joint.Xml, isFirst ? [faulty, sound] : [sound, faulty])), Refusal("MET"));
    }

    [Test]
    public void Refuses_a_state_that_follows_a_bare_header() => Assert.That(
        () => Read(Joint.Kvn, "CCSDS_OEM_VERS = 2.0\n" + Opm(Joint.Kvn, 0).Replace("GATEWAY", "OTHER"), isFirst: true),
        Refusal("'OTHER'"));

    [Test]
    public void Refuses_two_formats_in_one_file()
    {
        string[] formats = ["opm", "opm-xml", "horizons-csv", "horizons-json", "stk"];
        string[] texts = [Ephemeris.Kvn(), .. formats.Select(f => TargetTexts.Write(f, [.. Ephemeris.Segments[0]]))];
        foreach ((int i, string first) in texts.Index())
        {
            // The first two are both KVN, and may be joined.
            foreach ((int j, string second) in texts.Index().Where(t => t.Index != i && t.Index + i != 1))
            {
                Assert.That(() => Read($"{first}\n{second}"), Throws.TypeOf<InputException>(), $"{i} then {j}");
            }
        }
    }

    private static ContainsConstraint Refusal(string cause) =>
        Throws.TypeOf<InputException>().With.Message.Contains(cause);

    private static string Oem(Joint joint) => joint == Joint.Xml ? Ephemeris.Xml() : Ephemeris.Kvn();

    // Its state is the start's whatever its epoch, so a target that was taken from it would show.
    private static string Opm(Joint joint, double epochS) =>
        TargetTexts.Write(joint == Joint.Kvn ? "opm" : "opm-xml", [new TimedState(epochS, Flyby.Start.State)]);

    private static string[] Join(Joint joint, params string[] messages) => joint switch
    {
        Joint.Kvn => [string.Concat(messages)],
        Joint.Xml => [$"<ndm>{Regex.Replace(string.Concat(messages), @"<\?xml.*", "")}</ndm>"],
        _ => messages,
    };

    private SourceTrajectory Read(Joint joint, string message, bool isFirst) =>
        Read(isFirst ? Join(joint, message, Oem(joint)) : Join(joint, Oem(joint), message));

    private SourceTrajectory Read(params string[] texts)
    {
        string[] paths = [.. texts.Select((_, index) => _folder[$"target{index}"])];
        foreach ((string path, string text) in paths.Zip(texts))
        {
            File.WriteAllText(path, text);
        }

        return TargetFile.Read(paths, new(_model, 1200));
    }
}
