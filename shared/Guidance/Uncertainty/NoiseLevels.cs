namespace Nrho.Guidance.Uncertainty;

internal enum NoiseSource
{
    Thrust,
    Pointing,
    Navigation,
}

/// <summary>
/// How many times its stated variance each source of noise has, and never less than once. This is Förstner's estimate
/// of variance components: with y = S⁻¹ν for an innovation ν, a source that adds C to S should give yᵀCy = tr(S⁻¹C)
/// on average. A source that has hardly acted yet, such as pointing before a large burn, takes the level of the rest.
/// </summary>
internal sealed class NoiseLevels(double typicalQuantile)
{
    public const int Sources = 3;

    // How many degrees of freedom of evidence the stated figures count as, and how much evidence outlives a step.
    private const double PriorEvidence = 4;
    private const double Memory = 0.98;

    // A step's six degrees of freedom, less what the estimate's own error usually takes of them.
    private const double EvidencePerStep = 4;

    // What all six of each step add up to, as the older ones fade.
    private const double MostEvidence = 6 / (1 - Memory);

    // A source's own estimate starts from the pooled one, which counts as this much evidence for it.
    private const double PooledEvidence = 2 * PriorEvidence;

    // Ten thousand times the stated σ. Beyond that the filter's arithmetic would lose the stated errors in rounding.
    private const double GreatestLevel = 1e8;

    // A variance estimated from ν degrees of freedom has a long upper tail, which 1 + this/ν roughly bounds.
    private const double DoubtScale = 8;

    // A level that warrants an alert: some 1.6 times the stated σ, which the margins no longer absorb.
    private const double NotableLevel = 2.5;

    // tr(S⁻¹C) lies between 0 and 6. Only rounding in a nearly singular S takes it beyond these.
    private const double LeastTrace = -1e-6;
    private const double GreatestTrace = 7;

    private readonly double[] _observed = new double[Sources];
    private readonly double[] _expected = new double[Sources];
    private readonly double[] _levels = [1, 1, 1];
    private double _evidence = PriorEvidence;
    private double _pooled = 1;

    /// <summary>
    /// A further factor on variances in margins, because the levels are only estimates. Student's quantile for ν
    /// degrees of freedom is about z (1 + (z² + 1)/4ν). Noise that has been below the stated level uses up some of the
    /// factor.
    /// </summary>
    public double Caution => Math.Max(1, Math.Min(_pooled, 1) * StudentFactor(_evidence));

    /// <summary>The margins' usual size, in standard deviations.</summary>
    public double TypicalQuantile => typicalQuantile;

    /// <summary>The factor on a variance that chance alone seldom passes, with the evidence so far.</summary>
    public double Doubt => 1 + DoubtScale / _evidence;

    /// <summary>Whether some source is larger than stated by more than chance explains.</summary>
    public bool AreRaised => Math.Max(_levels[0], Math.Max(_levels[1], _levels[2])) > NotableLevel * Doubt;

    public double this[NoiseSource source] => _levels[(int)source];

    /// <summary>The caution to expect after so many more measurements.</summary>
    public double CautionAfter(int steps) =>
        Math.Min(Caution, StudentFactor(Math.Min(_evidence + EvidencePerStep * steps, MostEvidence)));

    public void Reset()
    {
        Array.Clear(_observed);
        Array.Clear(_expected);
        Array.Fill(_levels, 1);
        (_evidence, _pooled) = (PriorEvidence, 1);
    }

    /// <summary>Takes in yᵀCy and tr(S⁻¹C) of each source, for an innovation formed at the present levels.</summary>
    public void TakeIn(ReadOnlySpan<double> observed, ReadOnlySpan<double> expected)
    {
        for (int source = 0; source < Sources; source++)
        {
            if (!(double.IsFinite(observed[source]) && expected[source] is > LeastTrace and < GreatestTrace))
            {
                return;
            }
        }

        double total = PriorEvidence;
        _evidence = PriorEvidence;
        for (int source = 0; source < Sources; source++)
        {
            total += _observed[source] = Memory * _observed[source] + _levels[source] * observed[source];
            _evidence += _expected[source] = Memory * _expected[source] + expected[source];
        }

        _pooled = total / _evidence;
        for (int source = 0; source < Sources; source++)
        {
            double own = (_observed[source] + PooledEvidence * _pooled) / (_expected[source] + PooledEvidence);
            _levels[source] = Math.Clamp(Math.Max(own, _pooled), 1, GreatestLevel);
        }
    }

    private double StudentFactor(double evidence) => 1 + (typicalQuantile * typicalQuantile + 1) / (2 * evidence);
}
