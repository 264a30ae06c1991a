namespace Nrho.Guidance.Solver;

/// <summary>
/// Rough counts of the solver's work, in units of about sixteen multiply-adds. Flight code has no clock, and a count
/// gives the same commands on a busy machine as on an idle one. They need only be right to a factor of two.
/// </summary>
internal static class Work
{
    private const int PerUnit = 16;

    // A sweep is a chain of small products, each of which waits for the one before.
    private const int PerSweptUnknown = 6;

    // For its changes, the active set may spend several times what a calm step needs, and a fraction of an
    // interior-point solve. Taking in a guess costs more for each stage the longer the horizon is.
    private const long ChangesPerStage = 12_000;
    private const long IntakePerStage = 4_000;
    private const long IntakePerStageAndUnknown = 15;

    /// <summary>A row's normal, its products with a band of active ones, and its row of the factor.</summary>
    public static long OfAdding(int length, int band) =>
        PerSweptUnknown * length + (long)band * (length + band) / PerUnit;

    /// <summary>The update of the factor's rows below a dropped one, which is not in SIMD.</summary>
    public static long OfDropping(int below, int band) => (long)below * Math.Min(below, band) / 2;

    /// <summary>A solve with the factor, and the passes over the multipliers that go with it.</summary>
    public static long OfSolving(int active, int band) => (long)active * (band + 8 * PerUnit) / PerUnit;

    /// <summary>A forward sweep, and a look at each row.</summary>
    public static long OfScanning(int unknowns, int rows) => 2 * PerSweptUnknown * unknowns + rows / 2;

    /// <summary>What the active set may spend in a solve.</summary>
    public static (long Intake, long Changes) BudgetOfActiveSet(int stages, int unknowns) =>
        (stages * (IntakePerStage + IntakePerStageAndUnknown * unknowns), stages * ChangesPerStage);
}
