using System.Globalization;
using System.Text;

namespace Windfall.Sweeps.Folders;

/// <summary>Gives each case a folder name that is legal, and its own, on Linux, macOS and Windows alike.</summary>
internal static class FolderNames
{
    private const int MaxBytes = 120;

    private static readonly string[] RunFiles =
    [
        "summary.csv", "comparison.csv", "country-comparison.csv", "design-to-strike.csv", "projects.csv", "project-countries.csv",
        "farms-by-case.csv", "countries-by-case.csv", "results.xlsx", "manifest.json", "report.html",
    ];

    /// <param name="earlier">Cases that have a folder already, which they keep.</param>
    public static Dictionary<string, string> Assign(IEnumerable<string> cases, IEnumerable<KeyValuePair<string, string>> earlier)
    {
        var folders = new Dictionary<string, string>(earlier);
        var taken = new HashSet<string>([.. RunFiles, .. folders.Values], StringComparer.OrdinalIgnoreCase);

        // Names that need no change choose first, so that "a/b" never takes the folder of "a_b".
        string[] open = [.. cases.Where(name => !folders.ContainsKey(name))];
        foreach (var name in open.Where(name => MakeSafe(name) == name && taken.Add(name)))
            folders[name] = name;
        var lastNumbers = new Dictionary<string, int>();
        foreach (var name in open.Where(name => !folders.ContainsKey(name)))
        {
            var safe = MakeSafe(name);
            var folder = safe;
            while (!taken.Add(folder))
                folder = $"{safe}-{lastNumbers[safe] = lastNumbers.GetValueOrDefault(safe, 1) + 1}";
            folders[name] = folder;
        }

        return folders;
    }

    private static string MakeSafe(string name)
    {
        var safe = new StringBuilder();
        var bytes = 0;
        foreach (var rune in name.EnumerateRunes())
        {
            if ((bytes += rune.Utf8SequenceLength) > MaxBytes)
                break;
            var illegal = Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format
                || (rune.IsAscii && "<>:\"/\\|?*".Contains((char)rune.Value));
            safe.Append(illegal ? "_" : rune.ToString());
        }

        // A leading dot hides a folder or leads out of this one, and Windows drops a trailing dot or space.
        if (safe.Length == 0)
            return "_";
        if (safe[0] is '.' or ' ')
            safe[0] = '_';
        if (safe[^1] is '.' or ' ')
            safe[^1] = '_';
        var text = safe.ToString();
        return IsWindowsDevice(text.Split('.')[0].TrimEnd().ToUpperInvariant()) ? "_" + text : text;
    }

    private static bool IsWindowsDevice(string stem) =>
        stem is "CON" or "PRN" or "AUX" or "NUL" or "CONIN$" or "CONOUT$"
        || (stem is [_, _, _, (>= '0' and <= '9') or '¹' or '²' or '³'] && stem[..3] is "COM" or "LPT");
}
