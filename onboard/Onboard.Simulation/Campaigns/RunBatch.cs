using Nrho.Contracts.Model;

namespace Nrho.Onboard.Simulation.Campaigns;

/// <summary>Consecutive runs of every controller: one record of a journal, as in docs/package-format.md.</summary>
internal sealed class RunBatch(int firstRun, int controllers)
{
    /// <summary>For each controller, its flights in the order of their runs.</summary>
    public List<FlightResult>[] Flights { get; } =
        [.. Enumerable.Range(0, controllers).Select(_ => new List<FlightResult>())];

    public StepTimes[] StepTimes { get; } = [.. Enumerable.Range(0, controllers).Select(_ => new StepTimes())];

    public RunRange Runs => new(firstRun, firstRun + Flights[0].Count);

    public static RunBatch Read(BinaryReader reader, int controllers, IReadOnlyList<FlightLeg> legs)
    {
        (int first, int count) = (reader.ReadInt32(), reader.ReadInt32());
        var batch = new RunBatch(first, controllers);
        for (int c = 0; c < controllers; c++)
        {
            batch.StepTimes[c] = Campaigns.StepTimes.Read(reader);
            for (int i = 0; i < count; i++)
            {
                batch.Flights[c].Add(FlightCodec.Read(reader, first + i, legs));
            }
        }

        return batch;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Runs.First);
        writer.Write(Runs.Count);
        for (int c = 0; c < Flights.Length; c++)
        {
            StepTimes[c].Write(writer);
            Flights[c].ForEach(flight => FlightCodec.Write(writer, flight));
        }
    }
}
