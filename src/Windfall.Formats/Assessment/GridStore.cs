using System.Text.Json;
using Windfall.Assessment;
using Windfall.Sweeps.Folders;

namespace Windfall.Formats.Assessment;

/// <summary>
/// Keeps each grid's outcome in the results folder, so that a run that was stopped, another shard, or a run with other costs does not
/// clear it again. Losing it costs only time.
/// </summary>
internal sealed class GridStore(string results)
{
    public const string FolderName = ".windfall-grids";

    // No other build of the engine may have made an outcome.
    private static readonly string Build = $"{typeof(GridOutcome).Module.ModuleVersionId}{typeof(GridStore).Module.ModuleVersionId}";

    /// <summary>Null if it is missing or damaged.</summary>
    public GridOutcome? Find(string key)
    {
        string[] lines = [];
        if (File.Exists(PathOf(key)))
            BestEffort.Run(() => lines = File.ReadAllLines(PathOf(key)));
        return lines is [var hash, var json] && hash == GridKeys.Hash(key + json)
            ? JsonSerializer.Deserialize(json, GridJson.Default.GridOutcome)
            : null;
    }

    // Two writers of one file write the same, and its hash tells a reader if it is not whole.
    public void Keep(string key, GridOutcome outcome) => BestEffort.Run(() =>
    {
        var json = JsonSerializer.Serialize(outcome, GridJson.Default.GridOutcome);
        Directory.CreateDirectory(Path.Combine(results, FolderName));
        File.WriteAllLines(PathOf(key), [GridKeys.Hash(key + json), json]);
    });

    private string PathOf(string key) => Path.Combine(results, FolderName, GridKeys.Hash(Build + key));
}
