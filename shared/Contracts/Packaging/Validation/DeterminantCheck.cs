using Nrho.Contracts.Model;

namespace Nrho.Contracts.Packaging.Validation;

/// <summary>Motion under gravity keeps the volume of phase space (Liouville), in turning axes too.</summary>
internal static class DeterminantCheck
{
    private const int Size = 6;
    private const double Tolerance = 1e-9;

    public static void Run(FlightSection flight, Schedule schedule)
    {
        double[] matrix = new double[Size * Size];
        for (int step = 0; step < flight.Model.Transition.Count; step++)
        {
            BlockScale scale = BlockScale.Transition(schedule.StepDurationS(Math.Min(step, flight.Steps)));
            double largest = 0;
            for (int i = 0; i < matrix.Length; i++)
            {
                matrix[i] = flight.Model.Transition[step][i] * scale.Factor(i);
                largest = Math.Max(largest, Math.Abs(matrix[i]));
            }

            // A relative error ε in Φ moves its determinant by about ε |Φ| |Φ⁻¹|, and Φ⁻¹ is as large as Φ.
            double determinant = Determinant(matrix);
            if (!(Math.Abs(determinant - 1) <= Tolerance * largest * largest))
            {
                throw new PackageRefusedException(PackageFault.BadDeterminant, FormattableString.Invariant(
                    $"flight.model.transition[{step}] has the determinant {determinant:G12} in place of 1."));
            }
        }
    }

    /// <summary>Gaussian elimination with partial pivoting, in place.</summary>
    private static double Determinant(double[] a)
    {
        double product = 1;
        for (int k = 0; k < Size && product != 0; k++)
        {
            int pivot = k;
            for (int row = k + 1; row < Size; row++)
            {
                pivot = Math.Abs(a[row * Size + k]) > Math.Abs(a[pivot * Size + k]) ? row : pivot;
            }

            for (int column = k; column < Size; column++)
            {
                (a[k * Size + column], a[pivot * Size + column]) = (a[pivot * Size + column], a[k * Size + column]);
            }

            product *= pivot == k ? a[k * Size + k] : -a[k * Size + k];
            for (int row = k + 1; row < Size; row++)
            {
                double factor = a[row * Size + k] / a[k * Size + k];
                for (int column = k; column < Size; column++)
                {
                    a[row * Size + column] -= factor * a[k * Size + column];
                }
            }
        }

        return product;
    }
}
