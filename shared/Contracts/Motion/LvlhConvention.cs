namespace Nrho.Contracts.Motion;

/// <summary>The axes in which a flight is stated: LVLH by either of the target's velocities, or another set.</summary>
public enum LvlhConvention
{
    /// <summary>LVLH, by the velocity seen in the frame that turns with the Earth-Moon line, as in the paper.</summary>
    Synodic,

    /// <summary>LVLH, by the inertial velocity.</summary>
    Inertial,

    /// <summary>The simulation section's own axes, which do not turn. Scenarios call this frame inertial.</summary>
    Fixed,

    /// <summary>See <see cref="LvlhFrame.TowardsSun"/>. The Sun is the second of the third bodies.</summary>
    Sun,
}

internal static class LvlhConventions
{
    /// <summary>What scenarios, packages and summaries call it.</summary>
    public static string Name(this LvlhConvention convention) => convention switch
    {
        LvlhConvention.Synodic => "lvlh-synodic",
        LvlhConvention.Inertial => "lvlh-inertial",
        LvlhConvention.Fixed => "inertial",
        _ => "sun",
    };

    public static bool IsLvlh(this LvlhConvention convention) =>
        convention is LvlhConvention.Synodic or LvlhConvention.Inertial;

    /// <summary>The index of the third body whose motion <see cref="Frame"/> needs.</summary>
    public static int GuideBody(this LvlhConvention convention) => convention == LvlhConvention.Sun ? 1 : 0;

    public static LvlhFrame Frame(this LvlhConvention convention, in Kinematics target, in Kinematics guide) =>
        convention == LvlhConvention.Sun
            ? LvlhFrame.TowardsSun(target.State, guide.State)
            : LvlhFrame.Of(convention, target, guide);
}
