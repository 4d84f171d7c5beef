using System.Text.Json.Nodes;
using Windfall.Sweeps.Folders;

namespace Windfall.Sweeps;

/// <summary>A case as a results folder knows it, whichever model it belongs to.</summary>
/// <param name="Fingerprint">Equal for equal results: see <see cref="CaseOrigins"/>.</param>
/// <param name="IsWanted">False if --case leaves it out. Then an earlier result stays in the summary, and none is missed.</param>
internal sealed record PlannedCase(string Name, string Fingerprint, bool IsWanted = true);

/// <summary>All that is needed to finish a run's results without its study: the cases in order, and what each must be made from.</summary>
/// <param name="Format">Of the tables, as --format names it.</param>
/// <param name="RunFiles">The names of the files beside summary.csv and the manifest.</param>
internal sealed record SweepPlan(Provenance Source, string Format, string[] RunFiles, PlannedCase[] Cases)
{
    public DateTime Made { get; init; } = DateTime.UtcNow;

    public string ToolVersion { get; init; } = FileInventory.ToolVersion;

    public About About { get; init; } = About.Nothing;

    /// <summary>By case, its <see cref="INamedCase.Labels"/> if it has any.</summary>
    public Dictionary<string, JsonObject> Labels { get; init; } = [];

    /// <summary>Reads what <see cref="ToJson"/> wrote, or the manifest of a complete run.</summary>
    public static SweepPlan Read(string path) => StateFile.Read(path, json => new SweepPlan(
        Provenance.FromJson(json),
        json["format"].Text(),
        [.. json["files"]!.AsObject().Select(file => file.Key).Where(name => name != "summary.csv")],
        [.. json["cases"]!.AsArray().Select(c => new PlannedCase(c!["name"].Text(), c["fingerprint"].Text(), c["idle"] is null))])
    {
        Made = (DateTime?)json["made"] ?? File.GetLastWriteTimeUtc(path),
        ToolVersion = json["tool_version"].Text(),
        About = About.FromJson(json),
        Labels = json["cases"]!.AsArray().Where(c => c!["labels"] is not null)
            .ToDictionary(c => c!["name"].Text(), c => c!["labels"]!.AsObject()),
    });

    public JsonObject ToJson()
    {
        var json = About.AddTo(Source.ToJson());
        (json["tool_version"], json["made"], json["format"]) = (ToolVersion, Made, Format);
        json["files"] = new JsonObject(RunFiles.Select(name => KeyValuePair.Create(name, (JsonNode?)null)));
        json["cases"] = new JsonArray([.. Cases.Select(planned =>
        {
            var entry = new JsonObject { ["name"] = planned.Name, ["fingerprint"] = planned.Fingerprint };
            if (!planned.IsWanted)
                entry["idle"] = true;
            if (Labels.TryGetValue(planned.Name, out var labels))
                entry["labels"] = labels.DeepClone();
            return entry;
        })]);
        return json;
    }

    /// <summary>A sentence on why a case's results are not those that this plan asks for.</summary>
    public string Mismatch(FileInventory inventory) =>
        inventory.Text("tool_version") is var own && own != ToolVersion ? $"Its results are from version {own}, not {ToolVersion}."
        : inventory.Text("format") is var format && format != Format ? $"Its results have the format {format}, not {Format}."
        : "Its results were made from other settings or input files.";
}
