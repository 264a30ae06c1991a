using Nrho.Numerics;

namespace Nrho.Guidance.Solver;

/// <summary>How closely the solver meets a row, in the rows' unit.</summary>
internal static class Accuracy
{
    /// <summary>An excess below this counts as none.</summary>
    public const double Aim = 1e-10;

    /// <summary>No solve is optimal unless the program itself finds every row within this.</summary>
    public const double Promised = 1e-9;

    /// <summary>Rounding grows with the point, so both figures do once its length passes 100.</summary>
    public static double ScaleAt(ReadOnlySpan<double> point) => Math.Max(1, Math.Sqrt(Lanes.Dot(point, point)) / 100);
}
