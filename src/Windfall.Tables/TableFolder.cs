namespace Windfall.Tables;

/// <summary>A folder with a file for each table.</summary>
internal sealed class TableFolder : ITableSource
{
    private static readonly string[] Usual = [".csv", ".tsv", ".xlsx", ".xlsm"];
    private static readonly string[] Readable = [.. Usual, ".txt", ".tab", ".dat", ".parquet", ".pq", ".gz", ".zip"];

    private readonly Dictionary<string, string> files = [];
    private readonly List<string> unread = [];
    private readonly string folder;
    private readonly InputLog log;

    /// <param name="isTable">Whether a table has this name. Only then is a file read that does not end in one usual extension.</param>
    public TableFolder(string folder, Func<string, bool> isTable, InputLog log)
    {
        (this.folder, this.log) = (folder, log);
        bool IsUsual(string file) => HasExtension(file, Usual) && !HasExtension(Path.GetFileNameWithoutExtension(file), Readable);
        foreach (var file in List(folder).OrderByDescending(IsUsual))
        {
            var name = NameOf(file);
            if (!IsUsual(file) && !isTable(name))
                unread.Add(file);
            else if (files.TryAdd(name, file))
                continue;
            else if (IsUsual(file) || !IsUsual(files[name]))
                throw new InputException(new Place(file), $"This is the same table as {files[name]}. Remove one of the two.");
            else
                log.Warn(new Place(file), $"Not read, since {Path.GetFileName(files[name])} is the same table. Remove one of the two.");
        }

        unread.AddRange(Below(folder));
    }

    public IReadOnlyCollection<string> Names => files.Keys;

    public IReadOnlyCollection<string> OtherFiles => unread;

    public Place PlaceOf(string name) => new(files.GetValueOrDefault(name) ?? Path.Combine(folder, $"{name}.csv"));

    public Table Read(string name, ColumnChoice choose) => TableFile.Read(files[name], choose, log);

    // With a log of its own, since a look does not make the file an input.
    public Table Peek(string name, ColumnChoice choose) => TableFile.Read(files[name], choose, new InputLog());

    // Windows hides extensions, so a file that is saved as "loads.csv" may well be loads.csv.txt.
    private static string NameOf(string file)
    {
        var name = Path.GetFileName(file).Trim();
        while (HasExtension(name, Readable))
            name = Path.GetFileNameWithoutExtension(name).Trim();
        return name.ToLowerInvariant();
    }

    private static bool HasExtension(string file, string[] extensions) =>
        extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase);

    // A subfolder with buses is a network of its own.
    private static IEnumerable<string> Below(string folder)
    {
        var visible = new EnumerationOptions();
        return Directory.GetDirectories(folder, "*", visible).Select(inner => Directory.GetFiles(inner, "*", visible))
            .Where(inside => !Array.Exists(inside, file => NameOf(file) == "buses")).SelectMany(inside => inside)
            .Where(file => HasExtension(file, Readable));
    }

    private static string[] List(string folder)
    {
        try
        {
            // Editors and archivers leave files named like these beside the real ones.
            var visible = Directory.GetFiles(folder).Where(file => Path.GetFileName(file)[0] is not ('.' or '~'));
            return [.. visible.Order(StringComparer.Ordinal)];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(new Place(folder), $"The folder cannot be read: {e.Message}");
        }
    }
}
