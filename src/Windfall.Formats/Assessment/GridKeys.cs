using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Windfall.Assessment;
using Windfall.Bidding;
using Windfall.Formats.Markets;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Formats.Assessment;

/// <summary>
/// Names a grid by all that decides its outcome. A network counts by its content, not by how the study came to it: cases that differ
/// in the size of a project have the same grid without it.
/// </summary>
internal sealed class GridKeys
{
    private const string Owners = "congestion_income";

    // Keys that do nothing but make the network, or that play no part in a market.
    private static readonly string[] Idle = ["assessment", "slurm", "network", "set", "scale", "add", "battery", "electrolyser"];
    private static readonly string[] OfContracts = ["contract", "project", "finance"];

    private readonly GridJson json;
    private readonly string inputs;

    public GridKeys(LoadedStudy study)
    {
        var times = new Digest<Snapshot[]>(time => Hash(JsonSerializer.Serialize(time, GridJson.Default.SnapshotArray)));
        json = new(new(GridJson.Default.Options) { Converters = { new Digest<Grid.Series>(Hash), times } });
        inputs = string.Concat(study.Inputs.Where(input => input.Path != Path.GetFullPath(study.Path)).Select(input => input.Sha256));
    }

    /// <returns>The key of the clearing, and that of its outcome under the case's contracts and owners.</returns>
    public (string Clearing, string Outcome) Of(LoadedCase loaded, StudyCase grid)
    {
        var content = JsonSerializer.Serialize(grid.Network, json.Network);
        string Settings(Func<string, bool> counts) =>
            string.Join('\n', loaded.Settings.Where(key => counts(key.Key)).Select(key => $"{key.Key}={key.Value?.ToJsonString()}"));

        // A contract may name a file, such as a reference profile.
        var contracts = loaded.Settings["contract"] is JsonArray { Count: > 0 } ? Settings(OfContracts.Contains) + inputs : "";
        var market = Settings(key => !Idle.Contains(key) && !OfContracts.Contains(key) && key != Owners);
        var shapeClearing = grid.Bidding.Behaviour != BehaviourKind.Full || !grid.Holdings.IsLike(Holdings.None);
        var clearing = Hash(content + market + (shapeClearing ? contracts : ""));
        return (clearing, Hash(clearing + contracts + Settings(key => key == Owners)));
    }

    public static string Hash(string text) => Hash(Encoding.UTF8.GetBytes(text));

    private static string Hash(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 16);

    private static string Hash(Grid.Series series)
    {
        List<double> values = [];
        series.Select(value =>
        {
            values.Add(value);
            return value;
        });
        return Hash(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(values)));
    }
}

[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata, IncludeFields = true,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(Network))]
[JsonSerializable(typeof(GridOutcome))]
internal sealed partial class GridJson : JsonSerializerContext;

/// <summary>Writes a long value as its hash, which is worked out once for all the grids that share the value.</summary>
file sealed class Digest<T>(Func<T, string> hash) : JsonConverter<T>
    where T : notnull
{
    private readonly Dictionary<T, string> known = [];

    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException();

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(known.TryGetValue(value, out var text) ? text : known[value] = hash(value));
}
