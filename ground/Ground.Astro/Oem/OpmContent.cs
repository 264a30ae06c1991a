using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Files;
using Nrho.Numerics;

namespace Nrho.Ground.Astro.Oem;

/// <summary>
/// The keywords of one Orbit Parameter Message, in either syntax. It becomes a segment of one state. Its Keplerian
/// elements, covariance and spacecraft parameters are passed over.
/// </summary>
internal sealed class OpmContent(TextSource source, OemBuilder builder)
{
    private const int MostBurns = 10_000;

    private static readonly string[] MetadataKeywords =
        ["OBJECT_NAME", "OBJECT_ID", "CENTER_NAME", "REF_FRAME", "TIME_SYSTEM"];

    private readonly StateVector _state = new(source);
    private readonly List<(int Line, string Ignition, double[] Values)> _burns = [];

    public void Take(string keyword, string value, string? units)
    {
        if (MetadataKeywords.Contains(keyword))
        {
            builder.Metadata(keyword, value);
        }
        else if (keyword == "MAN_EPOCH_IGNITION")
        {
            _burns.Add(_burns.Count < MostBurns
                ? (source.Line, value, new double[4])
                : throw source.Error($"the OPM plans over {MostBurns} manoeuvres. Export fewer."));
        }
        else if (Array.IndexOf(["MAN_DV_1", "MAN_DV_2", "MAN_DV_3", "MAN_DURATION"], keyword) is >= 0 and int index)
        {
            double[] values = _burns.Count > 0
                ? _burns[^1].Values
                : throw source.Error($"{keyword} comes before MAN_EPOCH_IGNITION. Put that first.");
            values[index] = _state.Number(keyword, value, units, index < 3 ? "km/s" : "s");
        }
        else
        {
            _state.Take(keyword, value, units);
        }
    }

    /// <summary>Hands the message, which began on <paramref name="line"/>, to the builder.</summary>
    public void End(int line)
    {
        (int lastLine, source.Line) = (source.Line, line);
        builder.EndMetadata();
        _state.AddTo(builder);
        builder.CloseSegment([.. _burns.Select(burn => Burn(burn.Line, burn.Ignition, burn.Values))]);
        source.Line = lastLine;
    }

    private PlannedBurn Burn(int line, string ignitionText, double[] values)
    {
        Epoch ignition = builder.Date(ignitionText, line);
        Vec3 deltaVMps = 1000 * Vec3.From(values);
        return values[3] is >= 0 and < 1e9 && deltaVMps.MaxAbs < 1e9
            ? new(line, ignition, values[3], deltaVMps.Length)
            : throw source.Error("this manoeuvre's duration or size cannot be real. Correct it.", line);
    }
}
