namespace Nrho.Onboard.Dense;

/// <summary>
/// Minimise |C u − d|² subject to lower ≤ A u ≤ upper, where an infinite bound is none. C has full column rank. To form
/// the Hessian CᵀC would square its condition number, which a large terminal weight cannot afford.
/// </summary>
public sealed record LeastSquaresProgram(Matrix C, Matrix D, Matrix A, Matrix Lower, Matrix Upper);
