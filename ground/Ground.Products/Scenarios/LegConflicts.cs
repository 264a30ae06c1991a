using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Numerics;
using static System.FormattableString;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>
/// The contradictions that geometry alone shows. Where two legs meet, the chaser must be able to keep the rules of
/// both at once, and a bound on the closing speed must leave time for the way.
/// </summary>
internal sealed class LegConflicts(Scenario scenario)
{
    private readonly FlightSection _flight = scenario.Flight();

    private IReadOnlyList<FlightLeg> Legs => _flight.Legs;

    private Vec3 StartM => _flight.PlannedStart.PositionM;

    public IEnumerable<string> Faults()
    {
        string?[] found = [AtStart(), .. Enumerable.Range(0, Legs.Count).Select(AtEndOf), AtContact()];
        string[] faults = [.. found.OfType<string>()];
        return faults.Length == 0 && TooSlow() is { } slow ? [slow] : faults;
    }

    /// <summary>An end box may reach out of a sphere that holds its centre. That is seldom meant.</summary>
    public IEnumerable<string> Warnings() =>
        from leg in Enumerable.Range(0, Legs.Count)
        let end = Legs[leg].Find<EndRule>()
        from sphere in Around<KeepOutRule>(leg)
        where end?.CentreM.Length < sphere.Rule.RadiusM
        select About(leg, end, $"this point is inside {Sphere(sphere)}, so only the outer part of its box can serve.");

    private string? AtStart()
    {
        if (Legs[0].Find<KeepOutRule>() is { } sphere && !sphere.Holds(_flight.PlannedStart))
        {
            return About(0, sphere, Invariant($"the start is {StartM.Length:G6} m from the port, inside this sphere. ")
                + $"Move {Keys.Position.Name} out, or shrink the sphere.");
        }

        return Legs[0].Find<HoldRule>() is { } hold && !hold.Holds(_flight.PlannedStart)
            ? About(0, hold, $"the start {StartM} is outside this box about {hold.CentreM}. "
                + "Widen the box, or add a leg before this one that ends in it.")
            : null;
    }

    private string? AtEndOf(int leg)
    {
        if (Legs[leg].Find<HoldRule>() is { } hold
            && Legs[leg].Find<KeepOutRule>() is { } own
            && !own.Holds(new(hold.CentreM, Vec3.Zero)))
        {
            return About(leg, hold, $"the hold point {hold.CentreM} is inside {Sphere((leg, own))}. "
                + "Move the point out, or shrink the sphere.");
        }

        // Of two boxes that a leg has, the hold box is about the end box's centre. So the two always meet.
        (int Leg, BoxRule Rule)[] boxes =
            [.. Around<BoxRule>(leg).Where(box => box.Leg == leg || box.Rule is HoldRule)];
        if (boxes is not [var (owner, first), ..])
        {
            return null;
        }

        if (new Region(first, boxes.Select(box => box.Rule)).IsEmpty)
        {
            return About(boxes[^1].Leg, boxes[^1].Rule, $"leg {Legs[leg].Name} ends about {first.CentreM}, outside "
                + $"this box about {boxes[^1].Rule.CentreM}. Widen the box, or add a leg that ends in it.");
        }

        (int Leg, CorridorRule Rule)[] corridors = [.. Around<CorridorRule>(leg)];
        var region = new Region(first, [.. boxes.Select(box => box.Rule), .. corridors.Select(cone => cone.Rule)]);
        if (region.IsEmpty)
        {
            return About(owner, first, $"the box about {first.CentreM} is outside the corridor, which leg "
                + $"{Legs[corridors[0].Leg].Name} must keep (in_corridor). "
                + $"Move the box, widen {Keys.HalfAngle.Name}, or turn {Keys.Axis.Name} towards it.");
        }

        return Around<KeepOutRule>(leg)
            .Where(sphere => region.FarthestM < sphere.Rule.RadiusM)
            .Select(sphere => About(owner, first, Invariant(
                $"the box about {first.CentreM} lets the chaser be at most {region.FarthestM:G4} m from the port, ")
                + $"inside {Sphere(sphere)}. Move the box out, or shrink the sphere."))
            .FirstOrDefault();
    }

    private string? AtContact()
    {
        (int last, FlightLeg leg) = (Legs.Count - 1, Legs[^1]);
        if (leg.Find<ContactRule>() is not { } contact)
        {
            return null;
        }

        if (leg.Find<ClosingRule>() is { } closing && closing.MaxMps <= contact.MinClosingMps)
        {
            return About(last, closing, Invariant($"contact needs at least {contact.MinClosingMps} m/s, and this ")
                + $"leaves no room for it. Raise it, or lower {Keys.ContactClosing.Name}.");
        }

        // A drift that is shorter than the last step and the coast may end before the port.
        if (leg.Find<KeepOutRule>() is { } sphere
            && sphere.RadiusM > contact.MaxOffsetM
            && _flight.DriftS >= leg.StepDurationS + ContactRule.CoastS)
        {
            return About(last, sphere, "a leg with dock ends in contact, inside this sphere. "
                + "Delete the key, or keep the sphere in a leg before this one.");
        }

        double coastM = ContactRule.CoastS * contact.MaxClosingMps;
        return leg.Rules.OfType<BoxRule>()
            .Where(box => new Region(box).Along(contact.Axis).Min > coastM)
            .Select(box => About(last, box, $"the box about {box.CentreM} keeps the chaser from the port, and the leg "
                + "must dock. Delete the key, or move it to a leg before this one."))
            .FirstOrDefault();
    }

    /// <summary>Follows the least distance along the corridor's axis that the chaser can have reached.</summary>
    private string? TooSlow()
    {
        Vec3 axis = _flight.Corridor.Axis;
        double leastM = axis.Dot(StartM);
        foreach ((int index, FlightLeg leg) in Legs.Index())
        {
            Interval[] boxes = [.. leg.Rules.OfType<BoxRule>().Select(box => new Region(box).Along(axis))];
            double goalM = boxes.Select(box => box.Max).Append(double.PositiveInfinity).Min();
            (ClosingRule? closing, ContactRule? contact) = (leg.Find<ClosingRule>(), leg.Find<ContactRule>());
            double maxMps = closing?.MaxMps ?? double.PositiveInfinity;
            if (contact is not null)
            {
                goalM = Math.Min(goalM, ContactRule.CoastS * Math.Min(maxMps, contact.MaxClosingMps));
            }

            if (closing is not null && leastM - goalM > maxMps * leg.DurationS)
            {
                return About(index, closing, Invariant(
                    $"the leg must close by at least {leastM - goalM:G4} m in {leg.DurationS} s, which takes ")
                    + Invariant($"{(leastM - goalM) / leg.DurationS:G3} m/s. Raise this bound, or duration_s."));
            }

            leastM = boxes.Select(box => box.Min).Append(leastM - maxMps * leg.DurationS).Max();
        }

        return null;
    }

    /// <summary>The rules of a type that a leg and the next one have.</summary>
    private IEnumerable<(int Leg, T Rule)> Around<T>(int leg)
        where T : FlightRule =>
        Legs.Index().Skip(leg).Take(2).SelectMany(next => next.Item.Rules.OfType<T>().Select(r => (next.Index, r)));

    private string Sphere((int Leg, KeepOutRule Rule) sphere) =>
        Invariant($"the sphere of {sphere.Rule.RadiusM} m of leg {Legs[sphere.Leg].Name} (keep_out_m)");

    private string About(int leg, FlightRule rule, string message) =>
        scenario.About(scenario.KeyOf(leg, rule), message);
}
