using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Ground.Products.Scenarios.Values;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>The keys of one [[leg]] table, as <see cref="Keys"/> has the others. They are named leg.NAME.KEY.</summary>
internal sealed class LegKeys
{
    public const string ListName = "leg";

    private readonly List<ScenarioKey> _rows = [];
    private readonly List<RuleSource> _sources = [];

    /// <param name="label">The leg's name, or what stands for it in messages if it has none.</param>
    public LegKeys(string label)
    {
        (Label, Table) = (label, $"{ListName}.{label}");
        Name = Required("name", new NameKind(), "\"approach\"", "The leg's name, which no other leg has.");
        Duration = Required("duration_s", new NumberKind(Limits.DurationS), "7200", "How long the leg lasts.");
        Steps = Required("steps", new NumberKind(Limits.Steps) { IsWhole = true }, "24", "How many steps it has.");
        End = Rule("end_m", new TupleKind(3, new(Limits.PositionM)), "[400, 0, 0]", "Where it ends, at any velocity.");
        EndWithin = Required(
            "end_within_m",
            new TupleKind(3, new(Limits.ExtentM)),
            "30",
            "Half the size of the box about end_m in which the leg must end.",
            new("beside end_m", s => s.Has(End)));
        HoldWithin = Rule(
            "hold_within_m",
            new TupleKind(3, new(Limits.ExtentM)),
            "40",
            "Half the size of a box to stay in, about the latest end_m, or else about the start.");
        KeepOut = Rule(
            "keep_out_m",
            new NumberKind(Limits.ExtentM) { OrZero = true },
            "200",
            "Were all thrust lost, the chaser must drift no nearer to the target than this. Zero is no rule.");
        InCorridor = Flag("in_corridor", "Whether the chaser must stay in the corridor.");
        MaxClosing = Rule(
            "max_closing_mps", new NumberKind(Limits.SpeedMps), "0.25", "The greatest speed in along corridor.axis.");
        Dock = Flag("dock", "For the last leg: whether it ends in contact, by way of the corridor.");
        EndSpeed = Add<double>(
            new(
                $"{Table}.end_speed_mps",
                new NumberKind(Limits.SpeedMps),
                "For the last leg, without dock: the greatest speed on each axis at its end.")
            {
                Default = "0.02",
                When = new("in the last leg, without dock", s => s.Legs[^1] == this && !s.IsSet(Dock)),
            });
        AddSources();
    }

    /// <summary>Stands for any leg, in advice and in a new scenario's comments.</summary>
    public static LegKeys Any { get; } = new("NAME");

    public string Label { get; }

    public string Table { get; }

    public IReadOnlyList<ScenarioKey> All => _rows;

    /// <summary>In the order in which a package has a leg's rules.</summary>
    public IReadOnlyList<RuleSource> Sources => _sources;

    public ScenarioKey<string> Name { get; }

    public ScenarioKey<double> Duration { get; }

    public ScenarioKey<double> Steps { get; }

    public ScenarioKey<double[]> End { get; }

    public ScenarioKey<double[]> EndWithin { get; }

    public ScenarioKey<double[]> HoldWithin { get; }

    public ScenarioKey<double> KeepOut { get; }

    public ScenarioKey<bool> InCorridor { get; }

    public ScenarioKey<double> MaxClosing { get; }

    public ScenarioKey<bool> Dock { get; }

    public ScenarioKey<double> EndSpeed { get; }

    /// <summary>Whether a name is the list's, or that of something in it.</summary>
    public static bool Covers(string name) =>
        name == ListName || name.StartsWith(ListName + ".", StringComparison.Ordinal);

    public ScenarioKey? Find(string name) => _rows.Find(key => key.Name == name);

    private void AddSources()
    {
        const string WiderCorridor = "Widen the corridor, or enter it further inside and more slowly.";
        Gives(
            End,
            s => new EndRule(s.Vector(End), s.Vector(EndWithin)),
            "Lengthen the leg, widen end_within_m or move end_m.");
        Gives(
            HoldWithin,
            s => new HoldRule(s.LatestEndM(this), s.Vector(HoldWithin)),
            "Widen hold_within_m, or reach the hold more slowly.");
        Gives(
            KeepOut,
            s => new KeepOutRule(s.Get(KeepOut)),
            "Lessen keep_out_m or safety.drift_s, or keep the leg further out.",
            s => s.HasSphere(this));
        Gives(InCorridor, s => new CorridorRule(s.Corridor()), WiderCorridor, s => s.IsSet(InCorridor));
        Gives(Dock, s => new CorridorRule(s.Corridor()), WiderCorridor, s => s.IsSet(Dock) && !s.IsSet(InCorridor));
        Gives(
            MaxClosing,
            s => new ClosingRule(s.Corridor().Axis, s.Get(MaxClosing)),
            "Raise max_closing_mps, or give the leg more time.");
        Gives(
            Dock,
            s => s.Contact(),
            "Widen the limits of [contact], or fit the leg's duration to its distance.",
            s => s.IsSet(Dock));
        Gives(EndSpeed, s => new EndSpeedRule(s.Get(EndSpeed)), "Raise end_speed_mps.");
    }

    private void Gives<T>(ScenarioKey key, Func<Scenario, T> make, string cure, Func<Scenario, bool>? when = null)
        where T : FlightRule => _sources.Add(new(typeof(T), key, when ?? (s => s.Has(key)), make, cure));

    private ScenarioKey<T> Required<T>(
        string name, ValueKind<T> kind, string example, string meaning, Condition? when = null)
        where T : notnull =>
        Add<T>(new($"{Table}.{name}", kind, meaning) { IsRequired = true, Example = example, When = when });

    private ScenarioKey<T> Rule<T>(string name, ValueKind<T> kind, string example, string meaning)
        where T : notnull => Add<T>(new($"{Table}.{name}", kind, meaning) { Example = example });

    private ScenarioKey<bool> Flag(string name, string meaning) =>
        Add<bool>(new($"{Table}.{name}", new FlagKind(), meaning) { Default = "false", IsDefaultUnwritten = true });

    private ScenarioKey<T> Add<T>(ScenarioKey<T> key)
        where T : notnull
    {
        _rows.Add(key);
        return key;
    }
}

/// <summary>How a key gives its leg a rule.</summary>
/// <param name="Type">The rule's.</param>
/// <param name="Key">What a message about the rule points to.</param>
/// <param name="IsGiven">Whether a scenario has the rule in this leg.</param>
/// <param name="Make">The rule, if so.</param>
/// <param name="Cure">What would help if no plan keeps it.</param>
internal sealed record RuleSource(
    Type Type, ScenarioKey Key, Func<Scenario, bool> IsGiven, Func<Scenario, FlightRule> Make, string Cure);
