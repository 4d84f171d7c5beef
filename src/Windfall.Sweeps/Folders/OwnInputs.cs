using Windfall.Tables;

namespace Windfall.Sweeps.Folders;

/// <summary>The files that a run has read, known by any path that leads to them.</summary>
/// <param name="inputs">With full paths.</param>
internal sealed class OwnInputs(IEnumerable<InputFile> inputs)
{
    private const int MostLinks = 40;

    private static readonly StringComparer Names = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
    private readonly HashSet<string> paths = inputs.Select(input => Resolve(input.Path)).ToHashSet(Names);

    /// <summary>Those of a plan that another process made. A built-in study's cannot be told.</summary>
    public static OwnInputs Of(Provenance source) => new(!Path.IsPathRooted(source.Study) ? [] : source.Inputs.Select(
        input => input with { Path = Path.GetFullPath(Path.Combine(Path.GetDirectoryName(source.Study)!, input.Path)) }));

    public void RefuseAny(IEnumerable<FileSystemInfo> replaced)
    {
        var folders = new Dictionary<string, string>();
        foreach (var entry in replaced)
        {
            var folder = Path.GetDirectoryName(entry.FullName)!;
            if (paths.Contains(Path.Combine(folders.GetValueOrDefault(folder) ?? (folders[folder] = Resolve(folder)), entry.Name)))
            {
                throw new InputException(
                    new Place(entry.FullName),
                    "this run reads this file, and would replace it. Choose another --out, or copy the file out of the results first.");
            }
        }
    }

    /// <summary>A full path with every link in it followed.</summary>
    private static string Resolve(string path, int links = 0)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        var (folder, name) = (Resolve(parent, links), Path.GetFileName(path));
        var own = Path.GetFullPath(Path.Combine(folder, name));
        return links < MostLinks && new FileInfo(own).LinkTarget is { } target ? Resolve(Path.Combine(folder, target), links + 1) : own;
    }
}
