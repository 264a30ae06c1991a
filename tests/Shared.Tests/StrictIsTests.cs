namespace Nrho.Shared.Tests;

public class StrictIsTests
{
    [TestCase(0.5, true, true)]
    [TestCase(1, false, true)]
    [TestCase(1.5, false, false)]
    [TestCase(double.NaN, false, false)]
    public void Only_a_number_meets_a_tolerance(double error, bool isLess, bool isAtMost) => Assert.That(
        new[] { Is.LessThan(1), Is.LessThanOrEqualTo(1), Is.AtMost(1) }.Select(bound => bound.ApplyTo(error).IsSuccess),
        Is.EqualTo([isLess, isAtMost, isAtMost]));
}
