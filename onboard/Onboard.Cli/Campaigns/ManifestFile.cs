using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Nrho.Contracts;
using Nrho.Contracts.Model.Rules;
using Nrho.Tooling.Output;

namespace Nrho.Onboard.Cli.Campaigns;

/// <summary>Reads and writes campaign.json.</summary>
internal static partial class ManifestFile
{
    private const int MaxBytes = 1 << 20;

    // These words are part of the format. Each type is also named on Format, below.
    private static readonly JsonDerivedType[] RuleKinds =
    [
        new(typeof(ArrivalRule), "arrival"),
        new(typeof(ClosingRule), "closing"),
        new(typeof(ContactRule), "contact"),
        new(typeof(CorridorRule), "corridor"),
        new(typeof(EndRule), "end"),
        new(typeof(EndSpeedRule), "end_speed"),
        new(typeof(HoldRule), "hold"),
        new(typeof(KeepOutRule), "keep_out"),
    ];

    private static readonly JsonTypeInfo<CampaignManifest> Contract = (JsonTypeInfo<CampaignManifest>)
        new JsonSerializerOptions(Format.Default.Options)
        {
            TypeInfoResolver = Format.Default.WithAddedModifier(AllowRules),
        }.GetTypeInfo(typeof(CampaignManifest));

    public static void Write(string path, CampaignManifest manifest) =>
        WholeFile.WriteText(path, Json.Format(JsonSerializer.SerializeToNode(manifest, Contract)!));

    /// <exception cref="InputException">The file is damaged, or of a newer format.</exception>
    public static CampaignManifest Read(string path)
    {
        try
        {
            using var json = JsonDocument.Parse(new FileInfo(path).Length <= MaxBytes ? File.ReadAllText(path) : "");
            int version = json.RootElement.GetProperty("format_version").GetInt32();
            if (version is < 1 or > CampaignManifest.CurrentFormat)
            {
                throw new InputException(
                    $"{path}: the campaign has format version {version}, and this tool knows versions 1 to " +
                    $"{CampaignManifest.CurrentFormat}. Use the nrho-onboard that made it.");
            }

            return json.Deserialize(Contract) is { IsSound: true } manifest
                ? manifest
                : throw new JsonException("A setting is out of range.");
        }
        catch (Exception e) when (
            e is JsonException or InvalidOperationException or KeyNotFoundException or FormatException
                or NotSupportedException)
        {
            throw new InputException(
                $"{path}: the file is damaged ({e.Message.TrimEnd('.')}). " +
                "Restore it, or fly the campaign again into another folder.",
                e);
        }
    }

    private static void AllowRules(JsonTypeInfo type)
    {
        if (type.Type == typeof(FlightRule))
        {
            type.PolymorphismOptions = new() { TypeDiscriminatorPropertyName = "rule" };
            Array.ForEach(RuleKinds, type.PolymorphismOptions.DerivedTypes.Add);
        }

        // What a constructor takes is written, even where the property has no setter.
        foreach (JsonPropertyInfo property in type.Properties.Where(one => one.AssociatedParameter is not null))
        {
            property.ShouldSerialize = (_, _) => true;
        }
    }

    [JsonSerializable(typeof(CampaignManifest))]
    [JsonSerializable(typeof(ArrivalRule))]
    [JsonSerializable(typeof(ClosingRule))]
    [JsonSerializable(typeof(ContactRule))]
    [JsonSerializable(typeof(CorridorRule))]
    [JsonSerializable(typeof(EndRule))]
    [JsonSerializable(typeof(EndSpeedRule))]
    [JsonSerializable(typeof(HoldRule))]
    [JsonSerializable(typeof(KeepOutRule))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        UseStringEnumConverter = true,
        IgnoreReadOnlyProperties = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true)]
    private sealed partial class Format : JsonSerializerContext;
}
