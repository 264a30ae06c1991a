using MathNet.Numerics.LinearAlgebra;
using Nrho.TestSupport.Dense;

namespace Nrho.Flight.Tests.Solver;

/// <summary>The tests' own linear program, on cases whose answer is known.</summary>
public sealed class FeasibilityTests
{
    private static readonly VectorBuilder<double> V = Vector<double>.Build;

    // Rows of unit length make the room a radius: that of the circle in a right triangle with sides 3, 4 and 5 is 1.
    [TestCase(0.5, 0.5)]
    [TestCase(-2, -2)]
    [TestCase(7, 1)]
    public void The_room_in_a_triangle_is_its_inradius(double size, double room)
    {
        Matrix<double> sides = Matrix<double>.Build.DenseOfArray(new[,] { { -1, 0 }, { 0, -1 }, { 0.8, 0.6 } });
        Vector<double> bounds = V.Dense([0, 0, 2.4 * size]) + sides * V.Dense([-30, 11]);

        Assert.That(Feasibility.Room(sides, bounds, V.Dense(3, 1)), Is.EqualTo(room).Within(1e-12));
    }

    [Test]
    public void A_two_sided_row_gives_no_room()
    {
        // |x| ≤ 1 and x ≥ 3.
        DenseQp program = new(
            Matrix<double>.Build.DenseIdentity(1),
            V.Dense(1),
            Matrix<double>.Build.Dense(2, 1, 1),
            V.Dense([-1, 3]),
            V.Dense([1, double.PositiveInfinity]));

        Assert.That(Feasibility.Room(program), Is.EqualTo(-2).Within(1e-12));
    }
}
