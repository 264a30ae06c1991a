using Nrho.Benchmarks;

// Measures the figures of docs/performance.md, and prints them as Markdown. Arguments name the groups to run.
Dictionary<string, Func<IEnumerable<Figure>>> groups = new()
{
    ["steps"] = StepFigures.Calm,
    ["slowest"] = StepFigures.Slowest,
    ["daqp"] = StepFigures.AgainstDaqp,
    ["release"] = StepFigures.AgainstRelease,
    ["scaling"] = StepFigures.Scaling,
    ["legs"] = StepFigures.Legs,
    ["campaign"] = ToolFigures.Campaigns,
    ["build"] = ToolFigures.Builds,
    ["survey"] = ToolFigures.Surveys,
};

if (args.FirstOrDefault(name => !groups.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no group '{unknown}'. The groups are: {string.Join(", ", groups.Keys)}.");
    return 2;
}

Console.WriteLine("| what | target | measured |\n| --- | --- | --- |");
foreach (Figure figure in (args.Length > 0 ? args : [.. groups.Keys]).SelectMany(name => groups[name]()))
{
    Console.WriteLine($"| {figure.What} | {figure.Target} | {figure.Measured} |");
}

return 0;
