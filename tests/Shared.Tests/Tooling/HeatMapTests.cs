using System.Xml;
using System.Xml.Linq;
using Nrho.Tooling.Plots;

namespace Nrho.Shared.Tests.Tooling;

public sealed class HeatMapTests
{
    [Test]
    public void Each_finite_cell_is_drawn_once_and_the_greatest_darkest_in_its_place()
    {
        // The axis runs backwards, so the greatest value is on the left.
        double[] values = [1, double.NaN, 2, 100];
        var map = new HeatMap("t", new("x", 30, 0, 4), new("y", 5, 5, 1), (column, _) => values[column]);
        (double X, int Red)[] cells =
        [
            .. XElement.Parse(map.ToSvg(600, 300)).Elements()
                .Where(element => element.Attribute("shape-rendering") is not null)
                .Select(path => (
                    X: XmlConvert.ToDouble(((string)path.Attribute("d")!)[1..].Split(' ')[0]),
                    Red: Convert.ToInt32(((string)path.Attribute("fill")!)[1..3], 16)))
                .Where(box => box.X < 520)
                .OrderBy(box => box.X),
        ];
        Assert.That(cells, Has.Length.EqualTo(3));
        Assert.That(cells.Select(cell => cell.Red), Is.Ordered.And.Unique);
        Assert.That(cells[2].X - cells[1].X, Is.EqualTo(2 * (cells[1].X - cells[0].X)).Within(0.1));
    }

    [TestCase(double.NaN)]
    [TestCase(0)]
    [TestCase(0.3)]
    public void A_large_map_of_one_value_is_well_formed_and_small(double value)
    {
        string svg = new HeatMap("t", new("x", 0, 1, 400), new("y", 0, 1, 250), (_, _) => value).ToSvg(600, 300);
        Assert.That(XElement.Parse(svg).Name.LocalName, Is.EqualTo("svg"));
        Assert.That(svg, Does.Not.Contain("NaN").And.Length.LessThan(4_000_000));
    }
}
