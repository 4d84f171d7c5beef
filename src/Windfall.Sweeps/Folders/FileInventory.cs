using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Windfall.Studies;

namespace Windfall.Sweeps.Folders;

/// <summary>
/// A JSON file that lists, with their sizes and hashes, the files Windfall wrote beside it: manifest.json for a run and case.json for a
/// case. Only what an inventory lists is ever replaced. Earlier versions noted no hashes, so their files are known by size alone.
/// </summary>
internal sealed class FileInventory
{
    public const string OfRun = "manifest.json";
    public const string OfCase = "case.json";
    public const int FormatVersion = 1;

    private const int BytesPerThread = 1 << 20;
    private readonly string fileName;

    // By name, when a file was last changed that has been seen to match its hash.
    private readonly ConcurrentDictionary<string, DateTime> matched = [];

    private FileInventory(string fileName, JsonObject json) => (this.fileName, Json) = (fileName, json);

    public static string ToolVersion { get; } = typeof(FileInventory).Assembly.GetName().Version!.ToString(3);

    public JsonObject Json { get; }

    /// <summary>The names of the files that it lists.</summary>
    public IEnumerable<string> Files => Json["files"]!.AsObject().Select(file => file.Key);

    /// <summary>Null if the file is missing, or is not one of ours.</summary>
    public static FileInventory? Read(string folder, string fileName)
    {
        var path = Path.Combine(folder, fileName);
        try
        {
            return File.Exists(path)
                && JsonNode.Parse(File.ReadAllBytes(path), null, new() { AllowDuplicateProperties = false }) is JsonObject json
                && json["tool"]?.ToString() == "windfall"
                && json["files"] is JsonObject
                ? new(fileName, json)
                : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or UnauthorizedAccessException
            or FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Lists every file now in the folder, which must hold only our own.</summary>
    public static FileInventory Write(string folder, string fileName, JsonObject content, int threads = 1)
    {
        var json = new JsonObject { ["tool"] = "windfall", ["tool_version"] = ToolVersion, ["format_version"] = FormatVersion };
        foreach (var (key, value) in content)
            json[key] = value?.DeepClone();
        var (files, hashes, inventory) = (new JsonObject(), new JsonObject(), new FileInventory(fileName, json));

        // The largest go first, so that the threads end together.
        FileInfo[] own = [.. new DirectoryInfo(folder).GetFiles().OrderByDescending(file => file.Length)];
        var sums = Parallelism.Map(own, own.Sum(file => file.Length) > BytesPerThread ? threads : 1, Hash);
        foreach (var (file, sum) in own.Zip(sums).OrderBy(pair => pair.First.Name, StringComparer.Ordinal))
            (files[file.Name], hashes[file.Name], inventory.matched[file.Name]) = (file.Length, sum, file.LastWriteTimeUtc);
        (json["files"], json["sha256"]) = (files, hashes);
        WriteJson(Path.Combine(folder, fileName), json);
        return inventory;
    }

    /// <summary>Of its content, in lower-case hex. An empty file is not opened, as it may be a pipe.</summary>
    public static string Hash(FileInfo file)
    {
        using var content = file.Length == 0
            ? Stream.Null
            : new FileStream(file.FullName, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 1 << 16);
        return Convert.ToHexStringLower(SHA256.HashData(content));
    }

    public static void WriteJson(string path, JsonObject json)
    {
        using var file = new FileStream(path, FileMode.CreateNew);
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(file, options))
            json.WriteTo(writer);
        file.WriteByte((byte)'\n');
    }

    /// <summary>Empty if there is no such key.</summary>
    public string Text(string key) => Json[key]?.ToString() ?? "";

    /// <summary>Whether this is the inventory, or a file that it lists and that is empty or as we left it.</summary>
    public bool Covers(FileSystemInfo entry) =>
        entry is FileInfo { Exists: true, LinkTarget: null } file
        && (file.Name == fileName || (SizeOf(file.Name) is not null && (file.Length == 0 || IsUnchanged(file))));

    /// <summary>Whether the folder has every file that is listed, unchanged.</summary>
    public bool IsIntactIn(string folder) => Files.All(name =>
        Path.GetFileName(name) == name && new FileInfo(Path.Combine(folder, name)) is { Exists: true } file && IsUnchanged(file));

    /// <summary>For a file that exists.</summary>
    public bool IsUnchanged(FileInfo file)
    {
        if (file.Length != SizeOf(file.Name))
            return false;
        if ((Json["sha256"] as JsonObject)?[file.Name] is not { } hash || matched.GetValueOrDefault(file.Name) == file.LastWriteTimeUtc)
            return true;
        try
        {
            if (Hash(file) != hash.ToString())
                return false;
        }
        catch (IOException error)
        {
            // Another shard may have withdrawn it just now.
            if (error is FileNotFoundException or DirectoryNotFoundException)
                return false;
            FileInUseException.ThrowIfAny([file]);
            return Hash(file) == hash.ToString();
        }

        matched[file.Name] = file.LastWriteTimeUtc;
        return true;
    }

    private long? SizeOf(string name) => Json["files"]![name] is JsonValue size && size.TryGetValue(out long bytes) ? bytes : null;
}
