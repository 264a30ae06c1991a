using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Numerics;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>The positions that keep a box and some more rules, with their tolerance: a convex polyhedron.</summary>
internal sealed class Region
{
    // Far below the rules' tolerance, and above the rounding of a corner at the greatest range.
    private const double RoundingM = 1e-6;

    private readonly List<Vec3> _corners = [];

    /// <param name="box">It bounds the region, which therefore has a corner unless it is empty.</param>
    /// <param name="others">Boxes and corridors.</param>
    public Region(BoxRule box, params IEnumerable<FlightRule> others)
    {
        CorridorFace[] faces = [.. others.Prepend(box).SelectMany(Faces)];
        for (int i = 0; i < faces.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                _corners.AddRange(faces[..j]
                    .Select(third => Meet(faces[i], faces[j], third))
                    .Where(point => point.IsFinite && faces.All(face => face.ExcessM(point) <= RoundingM)));
            }
        }
    }

    public bool IsEmpty => _corners.Count == 0;

    /// <summary>The greatest range of any of its points.</summary>
    public double FarthestM => _corners.Max(corner => corner.Length);

    /// <summary>How far its points lie along a unit vector.</summary>
    public Interval Along(Vec3 axis) => new(_corners.Min(axis.Dot), _corners.Max(axis.Dot));

    /// <summary>With normals of unit length.</summary>
    private static IEnumerable<CorridorFace> Faces(FlightRule rule)
    {
        IEnumerable<CorridorFace> faces = rule is BoxRule box
            ? Enumerable.Range(0, 3).SelectMany(axis => new CorridorFace[]
            {
                new(Mat3.Identity[axis], box.WithinM[axis] + box.CentreM[axis]),
                new(-Mat3.Identity[axis], box.WithinM[axis] - box.CentreM[axis]),
            })
            : ((CorridorRule)rule).Corridor.Faces();
        return faces.Select(face =>
            new CorridorFace(face.Normal.Normalized(), (face.OffsetM + FlightRule.ToleranceM) / face.Normal.Length));
    }

    /// <summary>The point on three planes, by Cramer's rule. It is not finite if two are parallel.</summary>
    private static Vec3 Meet(CorridorFace a, CorridorFace b, CorridorFace c) =>
        (a.OffsetM * b.Normal.Cross(c.Normal) + b.OffsetM * c.Normal.Cross(a.Normal)
            + c.OffsetM * a.Normal.Cross(b.Normal)) / a.Normal.Dot(b.Normal.Cross(c.Normal));
}
