namespace Windfall.Sweeps.Folders;

/// <summary>A result cannot be replaced while another program has it open, as Excel does on Windows.</summary>
internal sealed class FileInUseException(string path) : IOException($"{path} is open in another program. Close it")
{
    private const int Tries = 5;

    private string Path => path;

    /// <summary>Throws for the first of the files that is in use. Other shards and virus scanners hold one only for a moment.</summary>
    public static void ThrowIfAny(IEnumerable<FileSystemInfo> entries)
    {
        foreach (var file in entries.OfType<FileInfo>().Where(file => file.LinkTarget is null))
        {
            for (var tries = 1; IsInUse(file); tries++)
            {
                if (tries == Tries)
                    throw new FileInUseException(file.FullName);
                Thread.Sleep(Random.Shared.Next(20, 120));
            }
        }
    }

    /// <summary>Does some work, and should it meet a file in use, tells the user what to do once that is closed.</summary>
    public static void Advising(string advice, Action work)
    {
        try
        {
            work();
        }
        catch (FileInUseException error)
        {
            throw new InputException(
                new Place(error.Path), $"this file is open in another program, such as Excel, and cannot be replaced. Close it, {advice}");
        }
    }

    private static bool IsInUse(FileInfo file)
    {
        // An empty one may be a pipe, which would never open.
        if (!file.Exists || (file.Length == 0 && !OperatingSystem.IsWindows()))
            return false;
        try
        {
            // On Windows any reader bars a rename. Elsewhere only an exclusive lock is in the way.
            File.OpenHandle(file.FullName, share: OperatingSystem.IsWindows() ? FileShare.None : FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error.GetType() == typeof(IOException);
        }
    }
}
