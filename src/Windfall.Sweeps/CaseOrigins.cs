using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Windfall.Sweeps.Clusters;
using Windfall.Sweeps.Folders;
using Windfall.Tables;

namespace Windfall.Sweeps;

/// <summary>
/// Tells what each case of a file is made from, so that a change to one case leaves the others' results valid. A case has the input files
/// that its settings name, those in its input folder, and those that no case names. The file itself counts only through the settings.
/// </summary>
internal sealed class CaseOrigins
{
    private readonly string path;
    private readonly string folder;
    private readonly string workingFolder = Environment.CurrentDirectory;
    private readonly Dictionary<string, InputFile> byPath;
    private readonly ILookup<string, InputFile> byFolder;
    private readonly InputFile[] unnamed;
    private readonly InputFile[] studyFiles;
    private readonly Func<INamedCase, IEnumerable<(LoadedFile File, INamedCase Case)>> drawsOn;
    private readonly Dictionary<LoadedFile, CaseOrigins> others = [];

    // By input folder, the names of its tables that were not read.
    private readonly Dictionary<string, string[]> unread = [];

    /// <param name="drawsOn">The cases of other files that a case draws on.</param>
    public CaseOrigins(LoadedFile file, IEnumerable<INamedCase> cases, Func<INamedCase, IEnumerable<(LoadedFile, INamedCase)>> drawsOn)
    {
        (path, this.drawsOn) = (Path.GetFullPath(file.Path), drawsOn);
        folder = Path.GetDirectoryName(path)!;
        foreach (var study in cases.SelectMany(this.drawsOn).Select(other => other.File).Distinct())
            others[study] = new CaseOrigins(study, study.NamedCases, _ => []);
        HashSet<string> studies = [path, .. others.Values.Select(other => other.path)];
        byPath = file.Inputs.Where(input => !studies.Contains(input.Path)).ToDictionary(input => input.Path);
        byFolder = byPath.Values.ToLookup(input => Path.GetDirectoryName(input.Path)!);
        unnamed = [.. byPath.Values.Except(cases.SelectMany(Named)).Except(others.Keys.SelectMany(study => study.Inputs))];
        studyFiles = Array.FindAll(file.Inputs, input => studies.Contains(input.Path));
        foreach (var at in cases.Select(c => c.InputFolder).OfType<string>().Distinct().SelectMany(Places).Where(byFolder.Contains))
            unread[at] = [.. StoredCase.TablesIn(at).Where(table => !byPath.ContainsKey(table)).Select(table => Path.GetFileName(table))];
    }

    /// <summary>The tables in a case's input folder that were not read, to tell them from any added later; null for no folder.</summary>
    public string[]? UnreadOf(INamedCase @case) =>
        @case.InputFolder is { } inputs ? Places(inputs).Select(unread.GetValueOrDefault).FirstOrDefault(names => names is not null) : null;

    /// <summary>For the case's inventory: with the study files, and with paths from the file's folder.</summary>
    public InputFile[] InputsOf(INamedCase @case) => Provenance.Relative(path, Sorted(
        studyFiles.Concat(Own(@case)).Concat(drawsOn(@case).SelectMany(other => others[other.File].Own(other.Case)))));

    /// <summary>A hash of all that decides a case's files. It names no folder, so it holds on another machine.</summary>
    public string Fingerprint(INamedCase @case, string command, string format)
    {
        var text = new StringBuilder($"{FileInventory.ToolVersion} {FileInventory.FormatVersion} {command} {format}\n");
        Describe(@case, text);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())), 0, 16);
    }

    private static IEnumerable<InputFile> Sorted(IEnumerable<InputFile> inputs) =>
        inputs.Distinct().OrderBy(input => input.Path, StringComparer.Ordinal);

    private static void FindTexts(JsonNode? node, HashSet<string> texts)
    {
        if (node is JsonObject table)
        {
            foreach (var (_, value) in table)
                FindTexts(value, texts);
        }
        else if (node is JsonArray list)
        {
            foreach (var item in list)
                FindTexts(item, texts);
        }
        else if (node is JsonValue value && value.TryGetValue(out string? text) && text.Length > 0 && !text.Contains('\0'))
        {
            texts.Add(text);
        }
    }

    private void Describe(INamedCase @case, StringBuilder text)
    {
        text.Append(SlurmSettings.Without(@case.Settings).ToJsonString()).Append('\n');
        foreach (var input in Own(@case))
            text.Append(Path.GetFileName(input.Path)).Append('\t').Append(input.Sha256).Append('\n');
        foreach (var (study, other) in drawsOn(@case))
            others[study].Describe(other, text);
    }

    // In the order of the settings, which does not hang on where the study lies.
    private IEnumerable<InputFile> Own(INamedCase @case) => Named(@case).Union(unnamed);

    private IEnumerable<InputFile> Named(INamedCase @case)
    {
        HashSet<string> texts = [];
        FindTexts(@case.Settings, texts);
        var files = texts.SelectMany(Places).Select(byPath.GetValueOrDefault).OfType<InputFile>();
        return @case.InputFolder is { } inputs ? files.Concat(Places(inputs).SelectMany(at => byFolder[at])) : files;
    }

    // A path from --set may also be from where the user stands.
    private string[] Places(string text) => Array.ConvertAll(
        [folder, workingFolder], from => Path.TrimEndingDirectorySeparator(Path.GetFullPath(text.Replace('\\', '/'), from)));
}
