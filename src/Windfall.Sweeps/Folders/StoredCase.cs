using System.Text.Json.Nodes;
using Windfall.Tables;
using Windfall.Tables.Output;

namespace Windfall.Sweeps.Folders;

/// <summary>A case's folder as an earlier run left it.</summary>
internal sealed class StoredCase
{
    private static readonly ITableFormat[] Formats = [CsvFormat.Instance, ParquetFormat.Instance];

    private readonly JsonObject inventory;
    private readonly FileInventory files;

    private StoredCase(string folder, FileInventory files) => (Folder, this.files, inventory) = (folder, files, files.Json);

    public string Folder { get; }

    public string Name => inventory["name"]?.ToString() ?? "";

    /// <summary>The verb that wrote it.</summary>
    public string Command => inventory["command"]?.ToString() ?? "";

    /// <summary>What an imbalance cost beyond the price, per MWh; null if the farms had none.</summary>
    public double? ImbalanceSpread => Figures() is var figures && figures.GetValueOrDefault("imbalance_mwh") is > 0 and var mwh
        ? figures.GetValueOrDefault("imbalance_cost") / mwh
        : null;

    /// <summary>The cases of a results folder in the summary's order, or the one case whose folder this is.</summary>
    /// <param name="evenIfCutShort">Whether to take the finished cases of a run that has left no summary.</param>
    public static StoredCase[] In(string path, bool evenIfCutShort = false)
    {
        if (Open(path) is { } single)
            return [single];
        if (FileInventory.Read(path, FileInventory.OfRun) is not { } manifest)
        {
            var plan = new SweepNotes(path).ReadPlan() ?? throw new InputException(
                new Place(path), "there are no Windfall results here. Name the folder that --out named in the run.");
            return evenIfCutShort ? Unpublished(path, plan) : throw new InputException(
                new Place(path), "its run has not ended. Finish it with --resume, or keep its finished cases with 'windfall merge'.");
        }

        var folders = (manifest.Json["cases"] as JsonArray ?? []).Select(entry => Path.GetFileName(entry?["folder"]?.ToString() ?? ""));
        StoredCase[] cases = [.. folders.Select(folder => Open(Path.Combine(path, folder))).OfType<StoredCase>()];
        return cases is [] ? throw new InputException(new Place(path), "the folders of its cases are gone. Run the study again.") : cases;
    }

    /// <summary>The files in a folder that may hold tables.</summary>
    public static IEnumerable<string> TablesIn(string folder) => (Directory.Exists(folder) ? Directory.GetFiles(folder) : [])
        .Where(path => Path.GetFileName(path)[0] is not ('.' or '~')
            && Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".xlsx" or ".xlsm" or ".parquet")
        .Order(StringComparer.Ordinal);

    /// <summary>The files that the run read, by full paths. None for a built-in study.</summary>
    public IEnumerable<InputFile> Inputs() =>
        from study in (string[])[inventory["study"]?.ToString() ?? ""]
        where Path.IsPathRooted(study)
        from input in inventory["inputs"] as JsonArray ?? []
        let path = Path.Combine(Path.GetDirectoryName(study)!, input?["path"]?.ToString() ?? "")
        select new InputFile(Path.GetFullPath(path), input?["sha256"]?.ToString() ?? "");

    /// <summary>The input files that now differ from what was read, or are gone.</summary>
    public string[] ChangedInputs() =>
    [
        .. Inputs().Where(input => new FileInfo(input.Path) is not { Exists: true } file || FileInventory.Hash(file) != input.Sha256)
            .Select(input => input.Path),
    ];

    /// <summary>The tables that its input folder has gained. Where the run noted none as unread, their age tells.</summary>
    public IEnumerable<string> FilesAddedTo(string folder)
    {
        var written = File.GetLastWriteTimeUtc(Path.Combine(Folder, FileInventory.OfCase));
        return TablesIn(folder).Except(Inputs().Select(input => input.Path)).Where(path => inventory["unread"] is JsonArray unread
            ? !unread.Any(name => name?.ToString() == Path.GetFileName(path))
            : File.GetLastWriteTimeUtc(path) > written);
    }

    /// <summary>The numbers of its summary; NaN for an empty cell.</summary>
    public Dictionary<string, double> Figures()
    {
        var json = inventory["summary"] as JsonObject ?? [];
        var summary = Summary.FromJson(json);
        return json.Where(cell => summary[cell.Key].Text is null).ToDictionary(cell => cell.Key, cell => summary[cell.Key].Number);
    }

    /// <summary>The names of the tables that the run wrote.</summary>
    public string[] Tables() =>
    [
        .. from file in inventory["files"]!.AsObject()
           where Array.Exists(Formats, format => Path.GetExtension(file.Key) == format.Extension)
           select Path.GetFileNameWithoutExtension(file.Key),
    ];

    /// <summary>The path of a table that is still as the run wrote it. One saved from a spreadsheet would be misread.</summary>
    public string UnchangedFile(string table)
    {
        var name = files.Files.First(file => Array.Exists(Formats, format => file == table + format.Extension));
        var file = new FileInfo(Path.Combine(Folder, name));
        return !file.Exists || files.IsUnchanged(file)
            ? file.FullName
            : throw new InputException(new Place(file.FullName), "this file has changed since the run wrote it. Run the case again.");
    }

    /// <summary>A table's header and then its rows, as text.</summary>
    public IEnumerable<string[]> Rows(string table)
    {
        var path = Path.Combine(Folder, table);
        return Array.Find(Formats, format => File.Exists(path + format.Extension)) is { } found
            ? found.Read(path + found.Extension)
            : throw new InputException(new Place(path + Formats[0].Extension), "this file is missing. Run the case again.");
    }

    /// <summary>The finished cases of a run that was killed, is under way or is in shards, in the order of its plan.</summary>
    private static StoredCase[] Unpublished(string path, SweepPlan plan)
    {
        var finished = new FinishedCases(path);
        var current = plan.Cases.Where(c => finished.Find(c.Name)?.Text("fingerprint") == c.Fingerprint);
        return current.Select(c => Open(finished.FolderOf(finished.Find(c.Name)!))).OfType<StoredCase>().ToArray() is [_, ..] cases
            ? cases
            : throw new InputException(new Place(path), "its run has finished no case yet. Wait for it, or run it again with --resume.");
    }

    private static StoredCase? Open(string folder) => FileInventory.Read(folder, FileInventory.OfCase) switch
    {
        null => null,
        var files when files.Text("format_version") != $"{FileInventory.FormatVersion}" =>
            throw new InputException(new Place(folder), "these results were written in a later format. Update Windfall to read them."),
        var files => new StoredCase(folder, files),
    };
}
