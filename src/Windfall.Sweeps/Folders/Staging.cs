namespace Windfall.Sweeps.Folders;

/// <summary>
/// A hidden folder in which a case, or the files beside summary.csv, are built, and the renames that put them in place.
/// Renaming "new" to "ready" commits them: a kill before it changes no result, and after it the next run finishes the renames.
/// </summary>
internal sealed class Staging(string results, string root) : IDisposable
{
    public string Root => root;

    /// <summary>Laid out like the results folder.</summary>
    public string New => Path.Combine(root, "new");

    private string Ready => Path.Combine(root, "ready");

    private string Old => Path.Combine(root, "old");

    public void Commit()
    {
        Directory.Move(New, Ready);
        Settle();
    }

    /// <summary>Puts in place what was committed and drops the rest. Safe to repeat from wherever it was cut short.</summary>
    public void Settle()
    {
        if (!Directory.Exists(root))
            return;
        if (Directory.Exists(Ready))
        {
            Directory.CreateDirectory(Old);
            foreach (var folder in new DirectoryInfo(Ready).GetDirectories())
                ReplaceCase(folder);
            foreach (var folder in new DirectoryInfo(Old).GetDirectories())
                Retire(folder);
            ReplaceRunFiles();
        }

        Directory.Delete(root, recursive: true);
    }

    /// <summary>Removes what is not committed. Of this and a commit on another thread, only the first to rename "new" succeeds.</summary>
    public void Drop()
    {
        Directory.Move(New, Path.Combine(root, "dropped"));
        Directory.Delete(root, recursive: true);
    }

    public void Dispose() => BestEffort.Run(Settle);

    /// <summary>Writes a file aside and renames it to its place, so that no reader finds half of it.</summary>
    public void Put(string path, Action<string> write)
    {
        var draft = Path.Combine(Directory.CreateDirectory(New).FullName, Path.GetFileName(path));
        write(draft);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.Move(draft, path, overwrite: true);
    }

    /// <summary>Removes summary.csv and the files made with it, and last the manifest, which says that they are ours.</summary>
    public static void Withdraw(string results)
    {
        var files = RunFilesIn(results);
        FileInUseException.ThrowIfAny(files);
        foreach (var file in files.OrderBy(file => file.Name == FileInventory.OfRun))
            file.Delete();
    }

    /// <summary>Those that <see cref="Withdraw"/> removes.</summary>
    public static FileInfo[] RunFilesIn(string results) => FileInventory.Read(results, FileInventory.OfRun) is { } manifest
        ? Array.FindAll(new DirectoryInfo(results).GetFiles(), manifest.Covers)
        : [];

    /// <summary>Whatever has this path, a broken link included.</summary>
    public static FileSystemInfo? Find(string path) =>
        Directory.Exists(path) ? new DirectoryInfo(path) : File.Exists(path) ? new FileInfo(path) : null;

    // A run refuses to start if a user's file is in its way, so this is for one that turned up since.
    private static void Keep(FileSystemInfo entry, string folder)
    {
        var path = Path.Combine(folder, entry.Name);
        while (Find(path) is not null)
            path += ".kept";
        Directory.Move(entry.FullName, path);
    }

    private void ReplaceCase(DirectoryInfo folder)
    {
        var target = Path.Combine(results, folder.Name);
        var present = Find(target);
        if (present is DirectoryInfo { LinkTarget: null } old)
        {
            FileInUseException.ThrowIfAny(old.GetFiles());
            Directory.Move(target, Path.Combine(Old, folder.Name));
        }
        else if (present is not null)
        {
            Keep(present, results);
        }

        folder.MoveTo(target);
    }

    private void Retire(DirectoryInfo old)
    {
        var inventory = FileInventory.Read(old.FullName, FileInventory.OfCase);
        foreach (var entry in old.GetFileSystemInfos().OrderBy(entry => entry.Name == FileInventory.OfCase))
        {
            if (inventory?.Covers(entry) == true)
                entry.Delete();
            else
                Keep(entry, Directory.CreateDirectory(Path.Combine(results, old.Name)).FullName);
        }

        old.Delete();
    }

    // The manifest goes last, so that it stands only beside files that it lists.
    private void ReplaceRunFiles()
    {
        var files = new DirectoryInfo(Ready).GetFiles();
        if (files.Length > 0)
            Withdraw(results);
        foreach (var file in files.OrderBy(file => file.Name == FileInventory.OfRun))
        {
            var target = Path.Combine(results, file.Name);
            if (Find(target) is { } present)
                Keep(present, results);
            file.MoveTo(target);
        }
    }
}
