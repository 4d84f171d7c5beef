using System.Text.Json.Nodes;
using Windfall.Sweeps.Folders;
using Windfall.Tables.Output;

namespace Windfall.Sweeps;

/// <summary>A case of summary.csv that has results.</summary>
/// <param name="IsOutdated">Whether it was made from other settings or input files than the study now has.</param>
internal sealed record ListedCase(Summary Summary, JsonNode Settings, string Folder, bool IsOutdated);

/// <summary>A file beside summary.csv that is made from all cases.</summary>
/// <param name="Write">Writes it into the folder that it is given. At least one case has results.</param>
internal sealed record RunFile(string Name, Action<string, Listing> Write)
{
    public static RunFile OfSummaries(string name, Action<string, Summary[]> write) =>
        new(name, (folder, listing) => write(folder, listing.Summaries));
}

/// <summary>What summary.csv and the manifest say of each case of a plan.</summary>
internal sealed class Listing
{
    private static readonly Column<(string Status, string? Problem)>[] Notes =
    [
        new("status", "", "", note => note.Status),
        new("problem", "", "", note => note.Problem),
    ];

    private readonly SweepPlan plan;
    private readonly List<(Summary Row, string Status, string? Problem)> rows = [];
    private readonly List<(FileInventory Inventory, ListedCase Case)> listed = [];

    /// <param name="failureOf">Why a case has no current results, if that is known.</param>
    public Listing(SweepPlan plan, FinishedCases finished, Func<PlannedCase, Unfinished?> failureOf)
    {
        this.plan = plan;
        List<Unfinished> unfinished = [];
        foreach (var planned in plan.Cases)
        {
            var (inventory, isCurrent) = (finished.Find(planned.Name), finished.IsCurrent(planned));
            if (!isCurrent && (failureOf(planned) ?? (planned.IsWanted ? finished.Shortfall(planned, plan) : null)) is { } lack)
            {
                unfinished.Add(lack);
                rows.Add((Summary.Of(planned.Name, [], 0).Labelled(LabelsOf(planned.Name)), lack.Status, lack.Problem));
            }
            else if (inventory is not null)
            {
                // Figures from other settings keep the labels that they were made with.
                var isOutdated = inventory.Text("fingerprint") != planned.Fingerprint;
                var summary = Summary.FromJson(inventory.Json["summary"]!.AsObject())
                    .Labelled(isOutdated ? inventory.Json["labels"] as JsonObject : LabelsOf(planned.Name));
                var settings = inventory.Json["settings"] ?? new JsonObject();
                listed.Add((inventory, new(summary, settings, finished.FolderOf(inventory), isOutdated)));
                rows.Add((summary, isOutdated ? "outdated" : "done", isOutdated ? plan.Mismatch(inventory) : null));
            }
        }

        (Cases, Unfinished) = ([.. listed.Select(one => one.Case)], [.. unfinished]);
    }

    public ListedCase[] Cases { get; }

    public Unfinished[] Unfinished { get; }

    public About About => plan.About;

    /// <summary>The summary's columns that tell the cases apart.</summary>
    public string[] Labels => field ??= [.. plan.Cases.SelectMany(c => LabelsOf(c.Name) ?? []).Select(label => label.Key).Distinct()];

    /// <summary>The rows of summary.csv, with those of the cases that are not finished.</summary>
    public List<Summary> Rows => rows.TrueForAll(row => row.Problem is null)
        ? rows.ConvertAll(one => one.Row)
        : rows.ConvertAll(one => one.Row.Named(one.Row.Case).With(Notes, (one.Status, one.Problem)));

    public Summary[] Summaries => Array.ConvertAll(Cases, c => c.Summary);

    /// <summary>Whether every case of the study has current results.</summary>
    public bool IsComplete => Cases.Count(c => !c.IsOutdated) == plan.Cases.Length;

    public void Write(string folder, IEnumerable<RunFile> runFiles)
    {
        Summary.WriteTable(folder, Rows, [.. Labels, .. Notes.Select(note => note.Name)]);
        foreach (var file in Cases.Length > 0 ? runFiles : [])
            file.Write(folder, this);

        var manifest = About.AddTo(plan.Source.ToJson());
        manifest["format"] = plan.Format;
        manifest["cases"] = new JsonArray([.. listed.Select(one => Entry(one.Inventory, one.Case.IsOutdated, manifest))]);
        if (Unfinished.Length > 0)
            manifest["unfinished"] = new JsonArray([.. Unfinished.Select(one => one.ToJson())]);
        FileInventory.Write(folder, FileInventory.OfRun, manifest);
    }

    private JsonObject? LabelsOf(string name) => plan.Labels.GetValueOrDefault(name);

    // A case from an earlier run also says where its origin differs from this run's.
    private JsonObject Entry(FileInventory inventory, bool isOutdated, JsonObject manifest)
    {
        var entry = new JsonObject();
        string[] origin = isOutdated ? ["command", "study", "overrides", "inputs"] : ["study", "overrides"];
        var differing = origin.Where(key => !JsonNode.DeepEquals(manifest[key], inventory.Json[key]));
        foreach (var key in (string[])["name", "folder", "fingerprint", "settings", .. differing])
            entry[key] = inventory.Json[key]?.DeepClone();
        if ((isOutdated ? inventory.Json["labels"] : LabelsOf(inventory.Json["name"].Text())) is { } labels)
            entry["labels"] = labels.DeepClone();
        return entry;
    }
}
