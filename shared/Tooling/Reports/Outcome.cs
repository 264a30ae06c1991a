namespace Nrho.Tooling.Reports;

/// <summary>What a verdict says of its subject. A sign shows it as well as a colour.</summary>
public enum Outcome
{
    Neutral,
    Good,
    Bad,
}

public static class Outcomes
{
    public static string Sign(this Outcome outcome) => outcome switch
    {
        Outcome.Good => "✓",
        Outcome.Bad => "✗",
        _ => "•",
    };
}
