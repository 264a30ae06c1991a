using Nrho.Contracts.Time;

namespace Nrho.Contracts.Motion;

/// <summary>What all the CCSDS messages that we write have in common.</summary>
internal static class Kvn
{
    /// <summary>KVN is printable ASCII.</summary>
    public static string Text(string text) => string.Concat(text.Select(c => c is >= ' ' and <= '~' ? c : '_'));

    /// <summary>The time system of a message that starts at an epoch.</summary>
    public static TimeScale ScaleFrom(Epoch start) => start.HasUtc ? TimeScale.Utc : TimeScale.Tai;
}
