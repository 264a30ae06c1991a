using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Numerics;

namespace Nrho.Guidance.Rules;

/// <summary>The corridor is five walls in each step, the last of which is its base.</summary>
internal static class CorridorRows
{
    public static void Add(CorridorRule rule, LegRows rows)
    {
        CorridorFace[] faces = rule.Corridor.Faces();
        foreach (int step in rows.Steps)
        {
            foreach (CorridorFace face in faces)
            {
                rows.Add(LegRows.Tenths(step), new(face.Normal, Vec3.Zero, face.OffsetM));
            }
        }
    }
}
