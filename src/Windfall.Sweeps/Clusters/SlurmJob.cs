using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Windfall.Sweeps.Folders;

namespace Windfall.Sweeps.Clusters;

/// <summary>A sweep on Slurm, as its tasks and a later <c>collect</c> read it.</summary>
/// <param name="Name">Of all its jobs.</param>
/// <param name="Tool">The program and first arguments that start Windfall on a node.</param>
/// <param name="WorkingFolder">Where the user stood, for paths from --set.</param>
/// <param name="Due">The folders of all the cases that it is to compute.</param>
internal sealed record SlurmJob(string Name, string[] Tool, string WorkingFolder, SlurmSettings Settings, string[] Due)
{
    /// <summary>Where it was submitted, so that any later shell finds it there; empty for the local cluster.</summary>
    public string Clusters { get; init; } = Slurm.ChosenClusters;

    /// <summary>How often tasks have been submitted.</summary>
    public int Round { get; init; }

    /// <summary>The cases of each task of the last round.</summary>
    public TaskCase[][] Tasks { get; init; } = [];

    /// <summary>The size of that round's arrays.</summary>
    public int ArraySize { get; init; } = 1;

    public static SlurmJob Read(string path) => StateFile.Read(path, json => json.Deserialize(JobJson.Default.SlurmJob)!);

    public JsonObject ToJson() => JsonSerializer.SerializeToNode(this, JobJson.Default.SlurmJob)!.AsObject();
}

[JsonSourceGenerationOptions(RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(SlurmJob), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class JobJson : JsonSerializerContext;

internal sealed record TaskCase(PlannedCase Planned, string Folder);

/// <summary>The hidden folder through which a sweep and its tasks talk. A case is known in it by its folder's name.</summary>
internal sealed class SlurmFiles(string results)
{
    public string Root { get; } = Path.Combine(results, ".windfall-slurm");

    public string Job => Path.Combine(Root, "job.json");

    public string Plan => Path.Combine(Root, "plan.json");

    public string Script => Path.Combine(Root, "task.sh");

    /// <summary>It has a file for each case that is finished.</summary>
    public string Done => Path.Combine(Root, "done");

    /// <summary>It has a file for each case that failed, which says why.</summary>
    public string Failed => Path.Combine(Root, "failed");

    public string Logs => Path.Combine(Root, "logs");

    public bool HasJob => File.Exists(Job);

    /// <summary>Removes all but the logs, or those too. The job goes first: without it no task starts, and the folder is free.</summary>
    public void Clear(bool keepLogs = false)
    {
        if (!Directory.Exists(Root))
            return;
        Array.ForEach([Job, Plan, Script], File.Delete);
        foreach (var folder in (keepLogs ? [Done, Failed] : (string[])[Root]).Where(Directory.Exists))
            Directory.Delete(folder, recursive: true);
    }
}
