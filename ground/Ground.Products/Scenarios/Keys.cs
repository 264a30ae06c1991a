using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Orbits;
using Nrho.Ground.Products.Scenarios.Toml;
using Nrho.Ground.Products.Scenarios.Values;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>
/// Every key of a scenario, in the order in which they are written. Checks, defaults, suggestions, overrides, the
/// resolved scenario and the comments of a new one all follow from this table, and from <see cref="LegKeys"/>.
/// </summary>
internal static partial class Keys
{
    public const string Cr3bp = "cr3bp", Er3bp = "er3bp", Ephemeris = "ephemeris";

    private const double Km = 1e3, Km3 = 1e9, Degree = Math.PI / 180, Year = 365.25 * EarthMoonSystem.SecondsPerDay;

    private static readonly Interval ForceN = new(1e-9, 1e9);

    private static readonly List<ScenarioKey> Rows = [];

    private static readonly Condition
        WithEphemeris = new("with environment.model = \"ephemeris\"", s => s.IsDated),
        WithFamily = new("beside target.family", s => s.Has(Family!)),
        WithState = new("beside target.state_km", s => s.Has(State!)),
        WithImpulsive = new("in [impulsive]", s => s.HasTable("impulsive")),
        WithElectric = new("in [electric]", s => s.HasTable("electric")),
        WithoutLegs = new("without [[leg]] tables", s => !s.HasLegs()),
        WithDock = new("if the last leg has dock = true", s => s.Docks(), IsStrict: false);

    public static readonly ScenarioKey<string> Name =
        Required("name", new NameKind(), "\"approach-1\"", "The package's name.");

    public static readonly ScenarioKey<string> Spacecraft = Optional(
        "spacecraft",
        new NameKind(),
        "\"CHASER\"",
        "The chaser's name. An onboard store takes only packages with its own.");

    public static readonly ScenarioKey<double> Sequence = Optional(
        "sequence",
        Whole(Limits.Sequence),
        "1",
        "The package's number. An onboard store takes only a higher one than it has accepted.");

    public static readonly ScenarioKey<string> Model = Required(
        "environment.model",
        new ChoiceKind<string>([Cr3bp, Er3bp, Ephemeris], model => model),
        "\"er3bp\"",
        "cr3bp (the Moon on a circle), er3bp (on an ellipse) or ephemeris (Moon, Earth and Sun from a kernel).");

    public static readonly ScenarioKey<LvlhConvention> Frame = Optional(
        "environment.frame",
        new ChoiceKind<LvlhConvention>(Enum.GetValues<LvlhConvention>(), LvlhConventions.Name),
        "\"lvlh-synodic\"",
        "lvlh-synodic or lvlh-inertial (z to the Moon), inertial (fixed axes) or, for ephemeris, sun (x to the Sun).");

    public static readonly ScenarioKey<string[]> Kernel = Required(
        "environment.kernel",
        new PathsKind(),
        "\"de440s.bsp\"",
        "For ephemeris: an SPK with the Moon, Earth and Sun, a list, or a meta-kernel, from this file's folder.",
        WithEphemeris with { IsStrict = false });

    public static readonly ScenarioKey<double> MuEarth = Optional(
        "environment.mu_earth_km3ps2",
        new NumberKind(Limits.MuM3ps2, Km3),
        TomlFormat.Number(EarthMoonSystem.Default.EarthMuM3ps2 / Km3),
        "The Earth's gravitational parameter in the three-body problem.");

    public static readonly ScenarioKey<double> MuMoon = Optional(
        "environment.mu_moon_km3ps2",
        new NumberKind(Limits.MuM3ps2, Km3),
        TomlFormat.Number(EarthMoonSystem.Default.MoonMuM3ps2 / Km3),
        "The Moon's gravitational parameter in the three-body problem.");

    public static readonly ScenarioKey<double> Distance = Optional(
        "environment.distance_km",
        new NumberKind(new(1e4 * Km, 1e9 * Km), Km),
        TomlFormat.Number(EarthMoonSystem.Default.DistanceM / Km),
        "The semi-major axis of the Moon's orbit. It sets the unit of time, and so what period_days picks.");

    public static readonly ScenarioKey<double> Eccentricity = Optional(
        "environment.eccentricity",
        new NumberKind(new(0, 0.9)),
        TomlFormat.Number(EarthMoonSystem.MeanEccentricity),
        "For er3bp: the eccentricity of the Moon's orbit. The window starts at perigee.",
        new("with environment.model = \"er3bp\"", s => s.Get(Model) == Er3bp, IsStrict: false));

    public static readonly ScenarioKey<HaloFamily> Family = Alternative(
        "target.family",
        new ChoiceKind<HaloFamily>(HaloFamily.All, family => family.Name),
        "\"l2-south\"",
        "A halo family: l2-south, l2-north, l1-south or l1-north. One of the next four keys picks the orbit.");

    public static readonly ScenarioKey<double> PeriodDays = Alternative(
        "target.period_days",
        new NumberKind(new(0, 1e6)),
        "10.35",
        "The orbit's period. JPL's catalog has its days for distance_km = 389703.265.",
        WithFamily);

    public static readonly ScenarioKey<double> PeriluneRadiusKm = Alternative(
        "target.perilune_radius_km",
        new NumberKind(new(0, 1e9)),
        "3250",
        "The orbit's least distance from the Moon's centre.",
        WithFamily);

    public static readonly ScenarioKey<double> PeriluneAltitudeKm = Alternative(
        "target.perilune_altitude_km",
        new NumberKind(new(-EarthMoonSystem.MoonRadiusM / Km, 1e9)),
        "1500",
        "The orbit's least height above the Moon's surface.",
        WithFamily);

    public static readonly ScenarioKey<Resonance> Resonance = Alternative(
        "target.resonance",
        new ResonanceKind(),
        "\"9:2\"",
        "The orbit's revolutions, and the synodic months that they take.",
        WithFamily);

    public static readonly ScenarioKey<Epoch> PeriluneEpoch = Required(
        "target.perilune_epoch",
        new EpochKind(),
        "\"2028-01-15T00:00:00Z\"",
        "For ephemeris: when the family's orbit passes perilune.",
        new(WithEphemeris.Phrase + " and target.family", s => s.IsDated && s.Has(Family)));

    public static readonly ScenarioKey<string[]> File = Alternative(
        "target.file",
        new PathsKind(),
        "\"target.oem\"",
        "For ephemeris, in place of a family: an OEM, OPM, SPK, Horizons vector table or STK .e file, or a list.",
        WithEphemeris);

    public static readonly ScenarioKey<string[]> Oem =
        Alternative("target.oem", new PathsKind(), "\"target.oem\"", "The same as file.", WithEphemeris);

    public static readonly ScenarioKey<string[]> Spk = Alternative(
        "target.spk",
        new PathsKind(),
        "\"target.bsp\"",
        "The same as file, but naif_id is then required.",
        WithEphemeris);

    public static readonly ScenarioKey<double> NaifId = Alternative(
        "target.naif_id",
        Whole(new(int.MinValue, int.MaxValue)),
        "-60000",
        "The target's NAIF number, if its SPK holds several spacecraft.",
        new("beside target.spk or target.file", s => s.Has(Spk) || s.Has(File)));

    public static readonly ScenarioKey<double> MaxDeviation = Optional(
        "target.max_deviation_km",
        new NumberKind(new(0, 1e9 * Km), Km),
        "25",
        "How far the coasting target may stray from its file within the window.",
        new("beside target.file, target.oem or target.spk", s => TargetFiles.Any(s.Has), IsStrict: false));

    public static readonly ScenarioKey<double[]> State = Alternative(
        "target.state_km",
        new TupleKind(6, new(new(-1e12 * Km, 1e12 * Km), Km)) { NeedsList = true },
        "[-227.9, -1242.1, 2996.6, 1.40967, -0.92233, -0.27516]",
        "For ephemeris, in place of a file: one state in ICRF, in km and km/s, which coasts to the window.",
        WithEphemeris);

    public static readonly ScenarioKey<Epoch> StateEpoch =
        Required("target.epoch", new EpochKind(), "\"2028-03-15T12:00:00Z\"", "The date of state_km.", WithState);

    public static readonly ScenarioKey<string> Centre = Required(
        "target.center",
        new ChoiceKind<string>(
            ["moon", "earth", "earth-moon-barycenter", "sun", "solar-system-barycenter"], centre => centre),
        "\"moon\"",
        "The origin of state_km: moon, earth, earth-moon-barycenter, sun or solar-system-barycenter.",
        WithState);

    public static readonly ScenarioKey<bool> FrameBias = Add<bool>(
        new(
            "target.frame_bias",
            new FlagKind(),
            "Whether a file's EME2000, or state_km, is turned from ICRF by the frame bias of 23 milliarcseconds.")
        {
            Default = "false",
            IsDefaultUnwritten = true,
            When = new("to a target's file or state", s => s.HasOwnTarget(), IsStrict: false),
        });

    public static readonly ScenarioKey<double> AfterPerilune = Optional(
        "window.after_perilune_s",
        new NumberKind(new(-10 * Year, 10 * Year)),
        "0",
        "The window's start, from the orbit's perilune. It may be negative.",
        new("beside target.family, in place of window.start", s => s.Has(Family) && !s.Has(Start!)));

    public static readonly ScenarioKey<Epoch> Start = Alternative(
        "window.start",
        new EpochKind(),
        "\"2028-01-15T06:00:00Z\"",
        "For ephemeris, in place of after_perilune_s: the date of the window's start.",
        WithEphemeris);

    public static readonly ScenarioKey<double> Duration = Required(
        "window.duration_s",
        new NumberKind(Limits.DurationS),
        "43200",
        "Without [[leg]] tables: the time in which to reach the target.",
        WithoutLegs);

    public static readonly ScenarioKey<double> Steps = Optional(
        "window.steps",
        Whole(Limits.Steps),
        "40",
        "Without [[leg]] tables: the number of equal steps. The controller acts at the start, and after each.",
        WithoutLegs);

    public static readonly ScenarioKey<double[]> Position = Required(
        "chaser.position_m",
        Vector(Limits.PositionM),
        "[400, 200, -200]",
        "The start, from the target, in environment.frame. A single window starts within the corridor.");

    public static readonly ScenarioKey<double[]> Velocity = Required(
        "chaser.velocity_mps",
        Vector(Limits.VelocityMps),
        "[0.1, -0.1, 0.1]",
        "The velocity at the start, relative to the target, as seen in environment.frame.");

    public static readonly ScenarioKey<double> StartSigma = Extra(
        "chaser.position_sigma_m", new(Limits.PositionSigmaM), "0", "The error of position_m, on each axis.");

    public static readonly ScenarioKey<double> StartVelocitySigma = Extra(
        "chaser.velocity_sigma_mps", new(Limits.VelocitySigmaMps), "0", "The error of velocity_mps, on each axis.");

    public static readonly ScenarioKey<double> Mass = Alternative(
        "chaser.mass_kg",
        new NumberKind(Limits.MassKg),
        "26000",
        "The chaser's mass, which thrust_n and isp_s need. It counts as constant.");

    public static readonly ScenarioKey<double[]> ImpulseMax = Alternative(
        "impulsive.max_mps",
        Bounds(Limits.ImpulseBoundMps),
        "0.1",
        "The greatest impulse on each axis. One number serves for three equal ones.",
        WithImpulsive);

    public static readonly ScenarioKey<double[]> ImpulseForce = Alternative(
        "impulsive.thrust_n",
        Bounds(ForceN),
        "880",
        "The thrust on each axis, which may fire for a fifth of a step. Beside max_mps, the lesser bound holds.",
        WithImpulsive);

    public static readonly ScenarioKey<double> ImpulseIsp = Isp("impulsive", "290");

    public static readonly ScenarioKey<double[]> ImpulseBias = Optional(
        "impulsive.bias_max_mps",
        Vector(Limits.ImpulseErrorMps),
        "0",
        "The bias on each axis, constant over a flight, is uniform within ± this.",
        WithImpulsive);

    public static readonly ScenarioKey<double[]> ImpulseSigma = Optional(
        "impulsive.sigma_mps",
        Vector(Limits.ImpulseErrorMps),
        "0",
        "The random error of each impulse, on each axis.",
        WithImpulsive);

    public static readonly ScenarioKey<double> ImpulseScale = Extra(
        "impulsive.scale_sigma",
        new(Limits.ScaleSigma),
        "0",
        "The relative error of thrust, constant over a flight.",
        WithImpulsive);

    public static readonly ScenarioKey<double> ImpulseMin = Optional(
        "impulsive.min_mps",
        new NumberKind(Limits.ImpulseErrorMps),
        "0",
        "The least impulse that the jets can fire. A smaller command fires nothing.",
        WithImpulsive);

    public static readonly ScenarioKey<double[]> ThrustMax = Alternative(
        "electric.max_mps2",
        Bounds(Limits.ThrustBoundMps2),
        "1e-4",
        "The greatest acceleration on each axis.",
        WithElectric);

    public static readonly ScenarioKey<double[]> ThrustForce = Alternative(
        "electric.thrust_n",
        Bounds(ForceN),
        "0.6",
        "In place of max_mps2: the greatest thrust on each axis.",
        WithElectric);

    public static readonly ScenarioKey<double> ThrustIsp = Isp("electric", "2600");

    public static readonly ScenarioKey<double[]> ThrustBias = Optional(
        "electric.bias_max_mps2",
        Vector(Limits.ThrustErrorMps2),
        "0",
        "The bias on each axis, constant over a flight, is uniform within ± this.",
        WithElectric);

    public static readonly ScenarioKey<double[]> ThrustSigma = Optional(
        "electric.sigma_mps2",
        Vector(Limits.ThrustErrorMps2),
        "0",
        "The random error of the acceleration on each axis, drawn anew each step.",
        WithElectric);

    public static readonly ScenarioKey<double> ThrustScale = Extra(
        "electric.scale_sigma",
        new(Limits.ScaleSigma),
        "0",
        "The relative error of thrust, constant over a flight.",
        WithElectric);

    public static readonly ScenarioKey<double> SplineDegree = Optional(
        "electric.spline_degree",
        Whole(Limits.SplineDegree),
        "4",
        "The degree of the B-spline that the thrust follows, for every controller.",
        WithElectric);

    public static readonly ScenarioKey<double> BoundSamples = Add<double>(
        new(
            "electric.bound_samples",
            Whole(Limits.BoundSamples),
            "For nominal and robust: at how many times of a window the bound is kept. The default is 10 × steps.")
        {
            DerivedDefault = s => TomlFormat.Number(10 * Math.Clamp(s.Steps(), 1, FlightSection.MaxSteps)),
            Example = "400",
            When = WithElectric,
        });

    public static readonly ScenarioKey<double> PositionSigma = Optional(
        "navigation.position_sigma_m",
        new NumberKind(Limits.PositionSigmaM),
        "0",
        "The noise of a measured position, on each axis.");

    public static readonly ScenarioKey<double> PositionSigmaPerRange = Optional(
        "navigation.position_sigma_per_range",
        new NumberKind(Limits.PositionSigmaPerRange),
        "0",
        "What each metre of range adds to position_sigma_m.");

    public static readonly ScenarioKey<double> VelocitySigma = Optional(
        "navigation.velocity_sigma_mps",
        new NumberKind(Limits.VelocitySigmaMps),
        "0",
        "The noise of a measured velocity, on each axis.");

    public static readonly ScenarioKey<double> SensorScale = Extra(
        "navigation.scale_sigma",
        new(Limits.ScaleSigma),
        "0",
        "The sensor's relative error of scale, constant over a flight.");

    public static readonly ScenarioKey<double> BearingBias = Extra(
        "navigation.bearing_bias_sigma_deg",
        new(Limits.PointingSigmaRad, Degree),
        "0",
        "The sensor's misalignment about each axis, constant over a flight.");

    public static readonly ScenarioKey<double> Disturbance = Extra(
        "disturbance.acceleration_sigma_mps2",
        new(Limits.ThrustErrorMps2),
        "0",
        "An acceleration on each inertial axis, constant over a flight, as from sunlight and leaks.");

    public static readonly ScenarioKey<double[]> HalfAngle = Optional(
        "corridor.half_angle_deg",
        new TupleKind(2, new(Limits.HalfAngleRad, Degree)),
        "30",
        "The angle between the corridor's axis and its sides: one number, or a pair for y and z.");

    public static readonly ScenarioKey<double[]> HalfWidth = Optional(
        "corridor.half_width_m",
        new TupleKind(2, new(Limits.HalfWidthM)),
        "5",
        "Half the corridor's width at the target: one number, or a pair.");

    public static readonly ScenarioKey<double[]> Axis = Optional(
        "corridor.axis",
        Vector(Limits.PositionM),
        "[1, 0, 0]",
        "The direction from the target in which the corridor opens.");

    public static readonly ScenarioKey<double> ArrivalWithin = Extra(
        "arrival.within_m",
        new(Limits.ExtentM),
        TomlFormat.Number(ArrivalRule.Default.WithinM),
        "The greatest distance from the target at the window's end.",
        WithoutLegs with { IsStrict = false });

    public static readonly ScenarioKey<double> ArrivalSpeed = Extra(
        "arrival.speed_mps",
        new(Limits.SpeedMps),
        TomlFormat.Number(ArrivalRule.Default.SpeedMps),
        "The greatest speed at the window's end.",
        WithoutLegs with { IsStrict = false });

    public static readonly ScenarioKey<double> Drift = Optional(
        "safety.drift_s",
        new NumberKind(Limits.DurationS),
        TomlFormat.Number(FlightSection.DefaultDriftS),
        "Were all thrust lost, how long the chaser must drift clear of a leg's keep_out_m.",
        new("if a leg has a keep_out_m", s => s.Legs.Any(s.HasSphere), IsStrict: false));

    public static readonly ScenarioKey<double[]> ContactClosing = Optional(
        "contact.closing_mps",
        new TupleKind(2, new(Limits.SpeedMps) { OrZero = true }),
        "[0.05, 0.1]",
        "The least and the greatest closing speed at contact.",
        WithDock);

    public static readonly ScenarioKey<double> ContactLateral = Optional(
        "contact.lateral_mps",
        new NumberKind(Limits.SpeedMps),
        "0.04",
        "The greatest speed across corridor.axis at contact.",
        WithDock);

    public static readonly ScenarioKey<double> ContactOffset = Optional(
        "contact.offset_m",
        new NumberKind(Limits.ExtentM),
        "0.1",
        "The greatest distance from that axis at contact.",
        WithDock);

    public static readonly ScenarioKey<double> PointingSigma = Optional(
        "pointing.sigma_deg",
        new NumberKind(Limits.PointingSigmaRad, Degree),
        "0",
        "The random error about each axis, drawn anew each step.");

    public static readonly ScenarioKey<double> PointingBiasSigma = Optional(
        "pointing.bias_sigma_deg",
        new NumberKind(Limits.PointingSigmaRad, Degree),
        "0",
        "The misalignment to expect about each axis. The simulated one is truth.pointing_bias_deg.");

    public static readonly ScenarioKey<double> TerminalWeight = Optional(
        "controller.terminal_weight",
        new NumberKind(Limits.TerminalWeight),
        "1e6",
        "For nominal and robust: the cost of missing the target, against that of thrust.");

    public static readonly ScenarioKey<double> ImpulseWeight = Optional(
        "controller.impulse_weight",
        new NumberKind(Limits.ImpulseWeight(impulsive: false, electric: false)),
        "0.5",
        "For nominal and robust: the cost of impulses. Electric thrust costs 1 minus this.");

    public static readonly ScenarioKey<double> Probability = Optional(
        "controller.probability",
        new NumberKind(Limits.Probability),
        "0.95",
        "For robust: the chance that a disturbance lies within its margins.");

    public static readonly ScenarioKey<double> Forgetting = Optional(
        "controller.forgetting",
        new NumberKind(Limits.Forgetting),
        "0.25",
        "For robust: how fast its estimate of the disturbance forgets older steps. Zero forgets none.");

    public static readonly ScenarioKey<double> Risk = Optional(
        "controller.risk",
        new NumberKind(Limits.Risk),
        "0.001",
        "For guarded: the greatest chance that a flight leaves the corridor, or breaks a rule of a leg.");

    public static readonly ScenarioKey<double[]> PointingBias = Optional(
        "truth.pointing_bias_deg",
        Vector(Limits.PointingBiasRad, Degree),
        "0",
        "The thrusters' real misalignment, as a rotation vector.");

    public static readonly ScenarioKey<double> NoiseScale = Optional(
        "truth.noise_scale", new NumberKind(Limits.NoiseScale), "1", "A factor on every random error's sigma.");

    public static readonly ScenarioKey<int[]> MissedSteps =
        Optional("truth.missed_steps", new StepListKind(), "[]", "The steps at which no thruster fires.");
}
