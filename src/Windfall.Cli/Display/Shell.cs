namespace Windfall.Cli.Display;

/// <summary>Writes a path so that a command can be pasted into the user's shell.</summary>
internal static class Shell
{
    public static string Word(string path) => Word(path, OperatingSystem.IsWindows());

    public static string Word(string path, bool onWindows)
    {
        // It would pass for an option.
        path = path.StartsWith('-') ? $"./{path}" : path;
        if (path.Length > 0 && path.All(c => char.IsLetterOrDigit(c) || "/._-:".Contains(c) || (onWindows && c == '\\')))
            return path;
        if (!onWindows)
            return $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";

        // Double quotes serve both cmd and PowerShell, and no path there holds one. A last backslash would escape the closing one.
        return $"\"{path}{(path.EndsWith('\\') ? "." : "")}\"";
    }
}
