namespace Nrho.Guidance.Solver;

/// <summary>
/// A strictly convex quadratic program, in unknowns w that make its Hessian the identity:
/// minimise ½|w − w₀|² + ½ Σ sᵢ²/ρᵢ subject to mᵢ·w − bᵢ ≤ sᵢ, where the slack sᵢ is zero if the softness ρᵢ is.
/// The rows are never written out as a matrix, so a program is free to use its structure.
/// </summary>
internal interface ILeastDistanceProgram
{
    /// <summary>Writes w₀, the optimum without constraints, into a vector of zeros.</summary>
    void Start(Span<double> point);

    /// <summary>Sets the point at which <see cref="Excess"/> and <see cref="Scan"/> judge the rows.</summary>
    void MoveTo(ReadOnlySpan<double> point);

    /// <summary>mᵢ·w − bᵢ, which is −∞ for a row that this program leaves out.</summary>
    double Excess(int row);

    /// <summary>Offers every row that is not within the list's tolerance, NaN too, in rising order of groups.</summary>
    void Scan(ViolationList violations);

    /// <summary>Writes mᵢ and its support for up to four rows into a table's zeros, from a place on.</summary>
    void Normals(ReadOnlySpan<int> wanted, RowTable normals, int first);

    /// <summary>ρᵢ.</summary>
    double Softness(int row);
}
