using System.Xml.Linq;
using CsCheck;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Numerics;
using Nrho.TestSupport;
using Nrho.Tooling.Plots;
using Nrho.Tooling.Plots.Legs;
using Nrho.Tooling.Reports;

namespace Nrho.Shared.Tests.Tooling;

public class PlotTests
{
    [TestCase(-0.3, 12.4, 6, "0 2 4 6 8 10 12")]
    [TestCase(-0.011, 0.011, 4, "−0.010 −0.005 0 0.005 0.010")]
    [TestCase(0, 1.6e-4, 3, "0 5e−5 1e−4 1.5e−4")]
    public void Ticks_are_round_numbers(double low, double high, int count, string labels) =>
        Assert.That(
            string.Join(' ', new Extent(low, high).Ticks(count).Select(tick => tick.Label)),
            Is.EqualTo(labels));

    [Test]
    public void A_logarithmic_axis_has_its_ticks_at_the_logarithms() => Assert.That(
        new Extent(-0.1, 1.1).LogarithmicTicks(5).Select(tick => (tick.Label, Math.Pow(10, tick.Place))),
        Is.EqualTo(new[] { ("1", 1.0), ("2", 2.0), ("5", 5.0), ("10", 10.0) }).Within(1e-12));

    [Test]
    public void A_line_keeps_its_corners_and_gaps_and_drops_what_is_out_of_view()
    {
        Pixel[] line =
        [
            new(0, 0), new(5, 0.1), new(9, 0), new(9, 20), new(0, 30), new(double.NaN, 0),
            new(1, 1), new(8, 1), new(4, 1),
        ];

        Assert.That(
            Polyline.VisibleStretches(line, new(0, 0, 10, 10)),
            Is.EqualTo(new[] { new[] { line[0], line[2], new(9, 10) }, line[6..] }));
    }

    [Test]
    public void A_shape_is_cut_at_the_view_and_keeps_its_direction([Values(30, 1e7, 1e15, 1e90)] double farPx)
    {
        Box view = new(0, 0, 10, 10);
        Pixel apex = new(2, 5), upper = new(2 + farPx, 5 - farPx / 4), lower = new(2 + farPx, 5 + farPx);

        Assert.That(Clipping.Segment(upper, apex, view), Is.EqualTo((new Pixel(10, 3), apex)));
        Assert.That(
            Clipping.Polygon([upper, apex, lower], view).Select(
                corner => (Math.Round(corner.X, 9), Math.Round(corner.Y, 9))),
            Is.EquivalentTo(new[] { (10.0, 3.0), (2, 5), (7, 10), (10, 10) }));
    }

    [Test]
    public void A_legend_names_only_what_is_in_view() => Assert.That(
        new Plot("", new(""), new(""))
            .Add(new(Mark.Line, Colour.Blue, "near"), [(0, 0), (1, 1)])
            .Add(new(Mark.Area, Colour.Green, "far") { IsBackdrop = true }, [(5, 5), (6, 5), (6, 6)])
            .ToSvg(500, 400),
        Does.Contain(">near<").And.Not.Contain(">far<"));

    [Test]
    public void A_turned_corridors_caption_names_all_three_axes() => Assert.That(
        new LegPlots([new CorridorRule(new(0.2, 0.3, 1, 1, new(0, 0.6, -0.8)))], LvlhConvention.Fixed).AxesNote,
        Does.EndWith("x′ is [0, 0.6, -0.8], y′ is [-0.6, 0.64, 0.48] and z′ is [0.8, 0.48, 0.36]."));

    // The widths are those of DejaVu Sans at 13 px, a wide font, as Chromium measures them.
    [TestCase("commanded", 81.2)]
    [TestCase("navigation", 68.6)]
    public void A_legend_has_room_for_its_words(string word, double widthPx) =>
        Assert.That(Canvas.WidthPx(word), Is.InRange(widthPx, 1.2 * widthPx));

    [Test]
    public void Any_numbers_give_a_well_formed_picture()
    {
        double[] edges = [0, 1, 1 + 1e-15, double.NaN, double.MaxValue];
        Gen<double> number = Gen.OneOf(Gen.Double, Gen.Double[-1, 1], Gen.Int[0, 4].Select(i => edges[i]));
        foreach (((double, double)[] points, Mark mark, bool logarithmic, bool equal) in
            Gen.Select(Gen.Select(number, number).Array[0, 5], Gen.Enum<Mark>(), Gen.Bool, Gen.Bool).Cases(500))
        {
            var pen = new Pen(mark, Colour.Blue, "<a>");
            Figure[] figures =
            [
                new Plot("<a> & b", new("x") { Min = 0 }, new("y") { IsLogarithmic = logarithmic })
                {
                    HasEqualScales = equal && !logarithmic,
                }
                    .Add(pen, points),
                new Plot3D("<a>", "x", "y", "z")
                    .Add(pen, points.Select(p => new Vec3(p.Item1, p.Item2, 1)), castsShadow: true),
            ];
            foreach (string svg in figures.Select(figure => figure.ToSvg(500, 400)))
            {
                Assert.That(XDocument.Parse(svg).Root!.Value, Does.Contain("<a>"));
                Assert.That(svg, Does.Not.Contain("NaN").And.Not.Contain("Infinity").And.Length.LessThan(30_000));
            }
        }
    }

    [Test]
    public void A_report_takes_no_string_for_markup_and_needs_no_other_file()
    {
        const string Text = "<b x=\"&\">";
        string html = new Report(Text, Text).Verdict(Outcome.Bad, Text).KeyFigures((Text, Text)).Facts((Text, Text))
            .Section(Text).Paragraph(Text).Table([Text], [[Text]])
            .Figures(Text, new Plot(Text, new(Text), new(Text)).Add(new(Mark.Dots, Colour.Blue, Text), [(1, 1)]))
            .ToHtml();

        Assert.That(html, Does.Not.Contain("<b ").And.Contain("<td>&lt;b x=&quot;&amp;&quot;&gt;</td>"));
        Assert.That(html, Does.Not.Match(@"src=|href=|url\(|@import"));
        Assert.That(html.Split("style>")[1], Does.Contain("@media print").And.Not.Contain("&"));
    }
}
