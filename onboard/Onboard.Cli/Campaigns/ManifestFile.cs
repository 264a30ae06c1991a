using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Nrho.Contracts;
using Nrho.Tooling.Output;

namespace Nrho.Onboard.Cli.Campaigns;

/// <summary>Reads and writes campaign.json.</summary>
internal static partial class ManifestFile
{
    private const int MaxBytes = 1 << 20;

    private static JsonTypeInfo<CampaignManifest> Contract => Format.Default.CampaignManifest;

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

    [JsonSerializable(typeof(CampaignManifest))]
    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
        Converters = [typeof(RuleConverter)],
        UseStringEnumConverter = true,
        IgnoreReadOnlyProperties = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true)]
    private sealed partial class Format : JsonSerializerContext;
}
