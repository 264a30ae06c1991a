using System.Text.Json;
using System.Text.Json.Serialization;
using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Numerics;

namespace Nrho.Onboard.Cli.Campaigns;

/// <summary>A rule in campaign.json: its kind, and its settings under their keys.</summary>
internal sealed class RuleConverter : JsonConverter<FlightRule>
{
    private const string KindKey = "rule";

    public override FlightRule Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var json = JsonElement.ParseValue(ref reader);
        return RuleKinds.Read(json.GetProperty(KindKey).GetString(), new Fields(json, options))
            ?? throw new JsonException("It has a rule that this release does not know.");
    }

    public override void Write(Utf8JsonWriter writer, FlightRule value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        writer.WriteString(KindKey, value.Kind);
        foreach (RuleSetting setting in value.Settings)
        {
            writer.WritePropertyName(setting.Key);
            JsonSerializer.Serialize(writer, setting.Value, options.GetTypeInfo(setting.Value.GetType()));
        }

        writer.WriteEndObject();
    }

    private sealed class Fields(JsonElement json, JsonSerializerOptions options) : IRuleFields
    {
        public Corridor Corridor => Get<Corridor>(RuleSetting.CorridorKey);

        public Vec3 Axis => Get<Vec3>(RuleSetting.AxisKey);

        public double Real(string key) => Get<double>(key);

        public Vec3 Vector(string key) => Get<Vec3>(key);

        private T Get<T>(string key) => json.GetProperty(key).Deserialize(options.GetTypeInfo(typeof(T))) is T value
            ? value
            : throw new JsonException($"A rule lacks its {key}.");
    }
}
